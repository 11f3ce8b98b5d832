# The page is the same under the sanitizers. tools/viewer/install provides what this test needs.
if(LOCKSTEP_GEOMETRY AND NOT LOCKSTEP_SANITIZE)
  foreach(name viewer course)
    add_test(NAME ${name}_pages COMMAND node "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.mjs")
    set_tests_properties(${name}_pages PROPERTIES
      LABELS integration ENVIRONMENT "LOCKSTEP=$<TARGET_FILE:lockstep>" TIMEOUT 600)
  endforeach()
endif()
