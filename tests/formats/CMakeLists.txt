if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

lockstep_test_program(formats . lockstep_formats)
target_compile_options(formats_tests PRIVATE -O0) # All the work is in the library.
