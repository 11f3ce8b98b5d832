if(LOCKSTEP_GEOMETRY AND NOT LOCKSTEP_SANITIZE)
  add_executable(icons_tests icons_test.cpp)
  lockstep_configure(icons_tests)
  target_compile_options(icons_tests PRIVATE -O0)
  target_compile_definitions(icons_tests PRIVATE
    LOCKSTEP_ICONS="${CMAKE_CURRENT_SOURCE_DIR}/node_modules/simple-icons/icons")
  target_link_libraries(icons_tests PRIVATE lockstep_geometry GTest::gtest_main)
  add_test(NAME icons COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run" $<TARGET_FILE:icons_tests>)
endif()
