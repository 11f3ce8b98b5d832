if(NOT LOCKSTEP_TESTS)
  return()
endif()

add_executable(verify_example example.cpp)
lockstep_configure(verify_example)
target_link_libraries(verify_example PRIVATE lockstep_pram)

find_package(benchmark REQUIRED)
add_executable(simulator_benchmark simulator_benchmark.cpp)
lockstep_configure(simulator_benchmark)
target_link_libraries(simulator_benchmark PRIVATE lockstep_algorithms benchmark::benchmark)
target_compile_definitions(simulator_benchmark PRIVATE LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
add_dependencies(simulator_benchmark lockstep)
