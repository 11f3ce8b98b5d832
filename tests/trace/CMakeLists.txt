if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

lockstep_test_program(recordings . lockstep_pram)
add_dependencies(recordings_tests lockstep)
target_compile_definitions(recordings_tests PRIVATE LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
lockstep_share_headers(recordings_tests test_headers)

# These stand for the files that users hold, so they are never recorded again.
foreach(version 1 2)
  add_test(NAME format_${version}_is_untouched
           COMMAND sha256sum --check --quiet ../format-${version}.sha256
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/format-${version}")
endforeach()
