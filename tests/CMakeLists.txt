find_package(GTest REQUIRED)
find_library(ICX_GMPXX_LIBRARY gmpxx REQUIRED)

# Tests spend their time in the library, so their own code is compiled for a quick build.
function(icx_add_test_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PUBLIC
    icx_core icx_dependencies GTest::gtest_main ${ICX_GMPXX_LIBRARY})
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE -Og)
endfunction()

function(icx_add_test name)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE icx_test_support ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
endfunction()

icx_add_test_objects(icx_test_support support.cpp)
file(GLOB host_cases CONFIGURE_DEPENDS host/*.cpp)
icx_add_test_objects(icx_host_cases ${host_cases})
icx_add_test(host-tests icx_host_cases icx_runtime)

find_path(ICX_SIMDE_INCLUDE simde/x86/avx512.h)
if(ICX_SIMDE_INCLUDE AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  icx_add_loops(emulated avx512 -O1 -Wno-psabi -Wno-unused-parameter)
  target_compile_definitions(icx_loops_emulated PRIVATE
    SIMDE_ENABLE_NATIVE_ALIASES INTRINSICS_HEADER="emulated_avx512.h")
  target_include_directories(icx_loops_emulated PRIVATE host)
  target_compile_definitions(icx_host_cases PRIVATE ICX_EMULATES_AVX512)
  target_link_libraries(host-tests PRIVATE icx_loops_emulated)
endif()

if(ICX_HAS_CUDA)
  file(GLOB simulator_sources CONFIGURE_DEPENDS sim/*.cpp)
  add_library(icx_simulator OBJECT ${simulator_sources})
  target_include_directories(icx_simulator SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
  icx_add_program(icx-gpu-sim alone icx_simulator)

  icx_add_test_objects(icx_kernel_cases kernels/kernels_test.cpp)
  icx_add_test_objects(icx_failure_cases kernels/failures_test.cpp)
  target_include_directories(icx_failure_cases SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  add_library(icx_fault_cases OBJECT sim/faults_test.cu)
  target_link_libraries(icx_fault_cases PRIVATE GTest::gtest)
  target_compile_options(icx_fault_cases PRIVATE ${ICX_CUDA_FLAGS})
  set_target_properties(icx_fault_cases PROPERTIES CUDA_ARCHITECTURES 75-virtual)

  icx_add_test(gpu-tests icx_kernel_cases icx_runtime)
  set_tests_properties(gpu-tests PROPERTIES SKIP_REGULAR_EXPRESSION "PASSED  . 0 tests.\n.  SKIPPED")
  icx_add_test(simulator-tests icx_kernel_cases icx_failure_cases icx_fault_cases icx_simulator)
  # The simulator has one thread for each device, so its tests run as two halves.
  add_test(NAME simulator-tests-staged COMMAND simulator-tests --gtest_brief=1 --gtest_filter=Staged.*)
  set_tests_properties(simulator-tests PROPERTIES ENVIRONMENT "ICX_REQUIRE_GPU=1;GTEST_FILTER=-Staged.*")
endif()
