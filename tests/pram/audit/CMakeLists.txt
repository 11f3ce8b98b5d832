if(TARGET lockstep_audit)
  lockstep_test_program(audit . lockstep_audit lockstep_algorithms unaudited_steps)
endif()
