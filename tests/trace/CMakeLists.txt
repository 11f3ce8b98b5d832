if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

lockstep_sources(sources .)
add_executable(trace_tests ${sources})
lockstep_configure(trace_tests)
target_compile_options(trace_tests PRIVATE $<$<NOT:$<BOOL:${LOCKSTEP_SANITIZE}>>:-O1>)
target_include_directories(trace_tests PRIVATE ..)
target_compile_definitions(trace_tests PRIVATE LOCKSTEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
target_link_libraries(trace_tests PRIVATE lockstep_trace GTest::gmock GTest::gtest_main)
add_dependencies(trace_tests lockstep)
add_test(NAME trace COMMAND trace_tests --gtest_brief=1)

# The page is the same under the sanitizers. tools/viewer/install provides what this test needs.
if(NOT LOCKSTEP_SANITIZE)
  add_test(NAME viewer COMMAND node "${CMAKE_CURRENT_SOURCE_DIR}/viewer_test.mjs")
  set_tests_properties(viewer PROPERTIES ENVIRONMENT "LOCKSTEP=$<TARGET_FILE:lockstep>" TIMEOUT 600)
endif()
