# Compiles shared/simd/loops.c for one instruction set, as the symbol simd_NAME.
function(icx_add_loops name lanes)
  add_library(icx_loops_${name} OBJECT ${PROJECT_SOURCE_DIR}/host/shared/simd/loops.c)
  target_link_libraries(icx_loops_${name} PRIVATE icx_dependencies)
  target_compile_definitions(icx_loops_${name} PRIVATE
    LOOPS_SYMBOL=simd_${name} LOOPS_NAME="${name}" LANES_HEADER="shared/simd/lanes_${lanes}.h")
  target_compile_options(icx_loops_${name} PRIVATE ${ARGN})
endfunction()

icx_add_loops(portable portable)
set(objects $<TARGET_OBJECTS:icx_kernels> $<TARGET_OBJECTS:icx_loops_portable>)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  icx_add_loops(avx2 avx2 -mavx2 -mbmi2 -mlzcnt)
  icx_add_loops(avx512 avx512 -mavx512bw -mavx512vbmi -mbmi2 -mlzcnt)
  list(APPEND objects $<TARGET_OBJECTS:icx_loops_avx2> $<TARGET_OBJECTS:icx_loops_avx512>)
endif()

file(GLOB library_sources CONFIGURE_DEPENDS */*/*.c)
list(FILTER library_sources EXCLUDE REGEX "/host/(cli/[^/]*/[^/]*|shared/simd/loops.c)$")
add_library(icx_host OBJECT ${library_sources})
target_link_libraries(icx_host PRIVATE icx_dependencies)
target_compile_definitions(icx_host PRIVATE ICX_VERSION="${PROJECT_VERSION}")
set_source_files_properties(exact/table/cpu_products.c PROPERTIES
  COMPILE_OPTIONS $<$<C_COMPILER_ID:GNU>:-fno-split-paths>)
list(APPEND objects $<TARGET_OBJECTS:icx_host>)

# Everything but the CUDA runtime. The inner headers come apart, with icx_dependencies.
add_library(icx_core STATIC ${objects})
target_link_libraries(icx_core PUBLIC icx_system)

add_library(icx SHARED ${objects})
target_link_libraries(icx PRIVATE icx_dependencies icx_runtime)
target_link_options(icx PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:--no-undefined)
set_target_properties(icx PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The command may include only icx.h, its own headers and the plain utilities. So it is compiled
# against a view of host/ that holds nothing else.
set(cli_view ${CMAKE_CURRENT_BINARY_DIR}/view)
file(MAKE_DIRECTORY ${cli_view}/shared)
foreach(folder cli shared/util shared/lists)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${cli_view}/${folder} SYMBOLIC)
endforeach()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c cli/*/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/(main|cluster_[a-z]*).c$")
add_library(icx_cli STATIC ${cli_sources})
target_include_directories(icx_cli PUBLIC ${cli_view})
target_link_libraries(icx_cli PUBLIC icx_core)

# The program, alone or under MPI, on the CUDA runtime that follows.
function(icx_add_program name cluster)
  set(cli ${PROJECT_SOURCE_DIR}/host/cli)
  add_executable(${name} ${cli}/main.c ${cli}/cluster_${cluster}.c)
  target_link_libraries(${name} PRIVATE icx_cli ${ARGN})
  if(ICX_HAS_CUDA)
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
  endif()
endfunction()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
icx_add_program(icx-gpu alone icx_runtime)
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET icx-gpu POST_BUILD
    COMMAND icx-gpu --manual > ${PROJECT_BINARY_DIR}/icx-gpu.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/icx-gpu.1)
endif()
if(MPI_C_FOUND)
  icx_add_program(icx-gpu-mpi mpi icx_runtime MPI::MPI_C)
endif()
