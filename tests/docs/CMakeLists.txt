if(NOT LOCKSTEP_GEOMETRY OR LOCKSTEP_SANITIZE)
  return()
endif()

add_test(NAME docs_links COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/links_test.py")
if(LOCKSTEP_INSTALL AND TARGET lockstep_gdal)
  add_test(NAME docs_examples
           COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/examples_test.py" "${PROJECT_BINARY_DIR}")
  set_tests_properties(docs_examples PROPERTIES LABELS install COST 500)
endif()
