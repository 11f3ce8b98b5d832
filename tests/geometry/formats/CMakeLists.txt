if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

lockstep_test_program(formats . lockstep_formats)
target_compile_options(formats_tests PRIVATE -O0) # All the work is in the library.
lockstep_join_files(formats_tests)

set(suites Text)
set(builds WithoutGdal)
# The sanitizers cannot start under a cap on memory, and would report on GDAL.
if(NOT LOCKSTEP_SANITIZE)
  list(APPEND suites Limits)
  if(TARGET lockstep_gdal)
    list(APPEND suites Gis)
    list(APPEND builds WithGdal)
    add_test(NAME reference_systems
             COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/reference_systems_test.py" $<TARGET_FILE:lockstep>)
    if(LOCKSTEP_PYTHON AND Python_EXECUTABLE)
      add_test(NAME formats_advice_frames
               COMMAND "${Python_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/advice_test.py" $<TARGET_FILE:lockstep> Frames)
    endif()
  endif()
endif()
set(advised ${suites})
list(TRANSFORM advised REPLACE Limits Converters)
add_test(NAME formats_advice
         COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/advice_test.py" $<TARGET_FILE:lockstep> ${advised})
add_test(NAME formats_command
         COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/command_test.py" $<TARGET_FILE:lockstep> ${suites})
list(REMOVE_ITEM suites Limits)
add_test(NAME formats_masks
         COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/masks_test.py" $<TARGET_FILE:lockstep> ${suites})
add_test(NAME metres_advice
         COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/metres_advice_test.py" $<TARGET_FILE:lockstep> ${builds})
