if(NOT LOCKSTEP_TESTS)
  return()
endif()

find_package(OpenMP REQUIRED)
add_executable(speed_benchmark speed_benchmark.cpp)
lockstep_configure(speed_benchmark)
target_link_libraries(speed_benchmark PRIVATE lockstep_geometry OpenMP::OpenMP_CXX)
