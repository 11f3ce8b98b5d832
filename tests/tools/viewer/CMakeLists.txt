# The page is the same under the sanitizers. tools/viewer/install provides what this test needs.
if(LOCKSTEP_GEOMETRY AND NOT LOCKSTEP_SANITIZE)
  function(add_page_test name browser)
    add_test(NAME ${name}_pages_${browser}
             COMMAND node "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.mjs")
    set_tests_properties(${name}_pages_${browser} PROPERTIES LABELS integration TIMEOUT 600
      ENVIRONMENT "LOCKSTEP=$<TARGET_FILE:lockstep>;VIEWER_BROWSER=${browser}")
  endfunction()
  foreach(name viewer course)
    add_page_test(${name} chromium)
  endforeach()
  foreach(name log navigation)
    add_page_test(${name} chromium)
    add_page_test(${name} firefox)
  endforeach()
endif()
