if(TARGET lockstep-audited)
  add_test(NAME audited_programs
           COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/audited_test.py" $<TARGET_FILE:lockstep-audited> $<TARGET_FILE:lockstep>)
  set_tests_properties(audited_programs PROPERTIES LABELS audit)
endif()
