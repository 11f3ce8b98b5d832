if(TARGET lockstep_audit AND TARGET lockstep_command)
  add_executable(marked_homework homework.cpp)
  lockstep_configure(marked_homework)
  target_compile_options(marked_homework PRIVATE -O1)
  target_link_libraries(marked_homework PRIVATE lockstep_command lockstep_audit)
  add_test(NAME marking COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/marking_test.py"
           $<TARGET_FILE:marked_homework>)
  add_test(NAME forgotten_return COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/forgotten_return_test.py"
           "${CMAKE_CXX_COMPILER}" "${LOCKSTEP_INCLUDE_DIR}")
endif()
