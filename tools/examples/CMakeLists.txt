if(NOT LOCKSTEP_TESTS)
  return()
endif()

add_executable(verify_example verify_claim.cpp)
lockstep_configure(verify_example)
target_link_libraries(verify_example PRIVATE lockstep_pram)
