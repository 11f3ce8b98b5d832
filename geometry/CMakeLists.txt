include("${PROJECT_SOURCE_DIR}/cmake/lockstep-geographiclib.cmake")
if(NOT TARGET lockstep::geographiclib)
  message(FATAL_ERROR "Lockstep's geometry needs GeographicLib: add its prefix to "
                      "CMAKE_PREFIX_PATH, or set LOCKSTEP_GEOMETRY to OFF")
endif()
add_subdirectory(formats)

set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE CACHE INTERNAL "") # Read at the top level.
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
include("${PROJECT_SOURCE_DIR}/cmake/lockstep-gmp.cmake")
if(NOT TARGET lockstep::gmp)
  message(FATAL_ERROR "Lockstep's geometry needs GMP with gmpxx, and MPFR: add their prefix to "
                      "CMAKE_PREFIX_PATH, or set LOCKSTEP_GEOMETRY to OFF")
endif()
find_package(CGAL REQUIRED)

lockstep_sources(sources .)
lockstep_library(geometry ${sources})
lockstep_precompile_headers(lockstep_geometry)
lockstep_optimise_files(-O1 curves/squares.cpp voronoi/voronoi.cpp index/filling.cpp
  hausdorff/filled/directions.cpp hausdorff/filled/filled_hausdorff.cpp medial_axis/medial_axis.cpp)
# CGAL and its Boost are all headers, and only the optional cgal.hpp includes them, so the installed
# library does without.
target_link_libraries(lockstep_geometry
  PUBLIC lockstep_algorithms lockstep_formats
  PRIVATE $<BUILD_INTERFACE:CGAL::CGAL> lockstep::geographiclib lockstep::gmp)
# The predicates are in headers, so their users must round every operation too. SHELL keeps CMake
# from dropping the option as a repeat of one that a later option has undone.
target_compile_options(lockstep_geometry INTERFACE "SHELL:-ffp-contract=off")

add_subdirectory(request)
