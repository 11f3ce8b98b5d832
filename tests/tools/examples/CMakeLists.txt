if(LOCKSTEP_GEOMETRY)
  add_test(NAME verify_example COMMAND verify_example)
endif()
