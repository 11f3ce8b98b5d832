set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
find_package(CGAL REQUIRED)

lockstep_sources(sources .)
add_library(lockstep_geometry STATIC ${sources})
lockstep_configure(lockstep_geometry)
target_link_libraries(lockstep_geometry PUBLIC lockstep_algorithms PRIVATE CGAL::CGAL gmpxx gmp)
