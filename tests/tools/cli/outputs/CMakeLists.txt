if(LOCKSTEP_GEOMETRY AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_test(NAME outputs COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/outputs_test.py"
                                $<TARGET_FILE:lockstep> "${PROJECT_SOURCE_DIR}/traces/sort.jsonl")
endif()
