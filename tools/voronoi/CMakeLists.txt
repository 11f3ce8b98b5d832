# CGAL's diagram compiles slowly and is not ours to sanitize.
if(NOT LOCKSTEP_TESTS OR LOCKSTEP_SANITIZE)
  return()
endif()
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
find_package(CGAL REQUIRED)
find_package(benchmark REQUIRED)

add_library(cgal_diagram STATIC cgal_diagram.cpp)
lockstep_configure(cgal_diagram)
target_include_directories(cgal_diagram PUBLIC ..)
target_link_libraries(cgal_diagram PUBLIC lockstep_algorithms PRIVATE CGAL::CGAL)

add_executable(voronoi_benchmark benchmark.cpp)
lockstep_configure(voronoi_benchmark)
target_link_libraries(voronoi_benchmark PRIVATE cgal_diagram lockstep_geometry benchmark::benchmark)
