# The page is the same under the sanitizers. tools/viewer/install provides what this test needs.
if(LOCKSTEP_GEOMETRY AND NOT LOCKSTEP_SANITIZE)
  add_test(NAME viewer COMMAND node "${CMAKE_CURRENT_SOURCE_DIR}/viewer_test.mjs")
  set_tests_properties(viewer PROPERTIES
    LABELS integration ENVIRONMENT "LOCKSTEP=$<TARGET_FILE:lockstep>" TIMEOUT 600)
endif()
