# CGAL compiles slowly and is not ours to sanitize.
if(LOCKSTEP_SANITIZE OR NOT LOCKSTEP_GEOMETRY)
  return()
endif()
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
find_package(CGAL REQUIRED)

lockstep_test_program(cgal . lockstep_programs CGAL::CGAL)
set_target_properties(cgal_tests PROPERTIES EXCLUDE_FROM_ALL ON)
set_tests_properties(cgal PROPERTIES LABELS integration)
