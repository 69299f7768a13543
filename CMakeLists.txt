cmake_minimum_required(VERSION 3.22)
project(icx VERSION 1.0.0 DESCRIPTION "Integer complexity on GPUs and CPUs" LANGUAGES C CXX)

set(ICX_CUDA AUTO CACHE STRING "Build the CUDA kernels: ON, OFF, or AUTO for wherever nvcc is")
option(ICX_MPI "Build icx-gpu-mpi where MPI is found" ON)
option(ICX_TESTS "Build the tests, the simulator and the benchmarks" OFF)
option(ICX_WERROR "Treat warnings as errors" OFF)
option(ICX_SANITIZE "Build the host code with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT CMAKE_SIZEOF_VOID_P EQUAL 8 OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "icx needs 64-bit Linux")
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(
  "$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-fno-semantic-interposition>"
  "$<$<AND:$<COMPILE_LANGUAGE:C,CXX>,$<BOOL:${ICX_WERROR}>>:-Werror>")
if(ICX_SANITIZE)
  add_compile_options(
    "$<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=address,undefined;-fno-sanitize-recover=all>")
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Cuda.cmake)
add_subdirectory(kernels)
add_subdirectory(host)
#include(cmake/Install.cmake)

if(ICX_TESTS)
  enable_testing()
  add_subdirectory(tests)
  #add_subdirectory(bench)
endif()
