if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

# Never built here: it only tells the linter how to compile these.
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/steps.cpp consumer/distance.cpp)
target_link_libraries(consumer_sources PRIVATE lockstep_geometry)

add_executable(strict_results EXCLUDE_FROM_ALL consumer/results.cpp)
lockstep_configure(strict_results)
target_link_libraries(strict_results PRIVATE lockstep_geometry)

if(LOCKSTEP_INSTALL AND TARGET lockstep_gdal AND NOT LOCKSTEP_SANITIZE)
  foreach(way package git fast_math later_version)
    add_test(NAME install_${way} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" ${way} "${PROJECT_BINARY_DIR}")
    set_tests_properties(install_${way} PROPERTIES LABELS install)
  endforeach()
  if(LOCKSTEP_PYTHON)
    add_test(NAME install_wheel COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/wheel" "${Python_EXECUTABLE}")
    set_tests_properties(install_wheel PROPERTIES LABELS install COST 2000)
  endif()
  # The longest tests start first.
  set_tests_properties(install_git install_fast_math PROPERTIES COST 1000)
endif()
