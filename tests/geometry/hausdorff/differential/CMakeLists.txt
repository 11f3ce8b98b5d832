if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

# `differential_tests FIRST COUNT` runs any range of seeds.
add_executable(differential_tests differential_test.cpp)
lockstep_configure(differential_tests)
target_compile_options(differential_tests PRIVATE $<$<NOT:$<BOOL:${LOCKSTEP_SANITIZE}>>:-O1>)
target_include_directories(differential_tests PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(differential_tests PRIVATE lockstep_programs)
add_test(NAME differential COMMAND differential_tests 0 $<IF:$<BOOL:${LOCKSTEP_SANITIZE}>,180,3600>)
