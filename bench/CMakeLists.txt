find_package(benchmark REQUIRED)
add_executable(icx-bench engines.cpp baselines.cpp)
target_link_libraries(icx-bench PRIVATE icx_core icx_dependencies icx_runtime benchmark::benchmark_main)
