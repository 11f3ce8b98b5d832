if(NOT LOCKSTEP_TESTS)
  return()
endif()
# `ninja tools/benchmarks/all` builds them.
set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)

find_package(OpenMP REQUIRED)
add_executable(speed_benchmark speed_benchmark.cpp)
lockstep_configure(speed_benchmark)
target_link_libraries(speed_benchmark PRIVATE lockstep_twins OpenMP::OpenMP_CXX)

find_library(LOCKSTEP_GEOS geos_c)
if(LOCKSTEP_GEOS)
  add_executable(small_pairs_benchmark small_pairs_benchmark.cpp)
  lockstep_configure(small_pairs_benchmark)
  target_include_directories(small_pairs_benchmark PRIVATE "${PROJECT_SOURCE_DIR}/tools")
  target_link_libraries(small_pairs_benchmark PRIVATE lockstep_geometry "${LOCKSTEP_GEOS}")
endif()

find_package(Boost REQUIRED)
add_executable(voronoi_benchmark voronoi_benchmark.cpp)
lockstep_configure(voronoi_benchmark)
target_link_libraries(voronoi_benchmark PRIVATE lockstep_geometry Boost::headers)

add_executable(verdict_errors verdict_errors.cpp)
lockstep_configure(verdict_errors)
target_link_libraries(verdict_errors PRIVATE lockstep_pram)
