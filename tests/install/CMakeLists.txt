if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

# Never built here: it only tells the linter how to compile these.
add_library(consumer_sources OBJECT EXCLUDE_FROM_ALL consumer/steps.cpp consumer/distance.cpp)
target_link_libraries(consumer_sources PRIVATE lockstep_geometry)

if(LOCKSTEP_INSTALL AND TARGET lockstep_gdal AND NOT LOCKSTEP_SANITIZE)
  foreach(way package git)
    add_test(NAME install_${way} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" ${way} "${PROJECT_BINARY_DIR}")
  endforeach()
  # The longest test starts first.
  set_tests_properties(install_git PROPERTIES COST 1000)
endif()
