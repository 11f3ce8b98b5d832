if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

lockstep_test_program(trace . lockstep_trace)
lockstep_share_headers(trace_tests test_headers)
add_dependencies(trace_tests lockstep)
target_compile_definitions(trace_tests PRIVATE LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
