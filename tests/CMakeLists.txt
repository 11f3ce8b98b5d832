find_package(GTest REQUIRED)

# One test program for each folder, named FOLDER_tests.
function(lockstep_test_folder folder)
  lockstep_sources(sources ${folder})
  add_executable(${folder}_tests ${sources})
  lockstep_configure(${folder}_tests)
  # Tests are small, so the time goes into compiling them.
  target_compile_options(${folder}_tests PRIVATE $<$<NOT:$<BOOL:${LOCKSTEP_SANITIZE}>>:-O1>)
  target_include_directories(${folder}_tests PRIVATE .)
  target_compile_definitions(${folder}_tests PRIVATE LOCKSTEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_tests PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  add_test(NAME ${folder} COMMAND ${folder}_tests --gtest_brief=1)
endfunction()

lockstep_test_folder(pram lockstep_pram)
lockstep_test_folder(algorithms lockstep_algorithms)
if(LOCKSTEP_GEOMETRY)
  lockstep_test_folder(geometry lockstep_programs)
  lockstep_test_folder(tools lockstep_programs)
  add_dependencies(tools_tests lockstep)
  target_compile_definitions(tools_tests PRIVATE LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
endif()

# Tests that need more than GoogleTest are folders with their own build file.
file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
