if(NOT LOCKSTEP_SANITIZE)
  add_test(NAME wrong_cells COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/wrong_cells_test.py"
           "${CMAKE_CXX_COMPILER}" "${LOCKSTEP_INCLUDE_DIR}")
endif()
