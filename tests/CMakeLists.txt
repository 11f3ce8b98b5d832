# A test is a unit test unless it has the label `integration`, `audit` or `install`; see tools/test.
set(LOCKSTEP_GTEST_SOURCE "" CACHE PATH "GoogleTest's source, to build in place of an installed one")
if(LOCKSTEP_GTEST_SOURCE)
  set(INSTALL_GTEST OFF CACHE BOOL "")
  add_subdirectory("${LOCKSTEP_GTEST_SOURCE}" googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()
find_package(OpenMP REQUIRED)

# Tests are small, so the time goes into compiling them.
add_library(test_headers OBJECT EXCLUDE_FROM_ALL "${LOCKSTEP_NO_SOURCE}")
lockstep_configure(test_headers)
lockstep_precompile_headers(test_headers <filesystem> <random> <gmock/gmock.h>)
target_compile_options(test_headers PUBLIC $<$<NOT:$<BOOL:${LOCKSTEP_SANITIZE}>>:-O1>)
target_include_directories(test_headers PUBLIC .)
target_link_libraries(test_headers PUBLIC lockstep_pram GTest::gmock)

# Adds the test NAME: the program NAME_tests, from the sources in `folder` and the given libraries.
function(lockstep_test_program name folder)
  lockstep_sources(sources ${folder})
  add_executable(${name}_tests ${sources})
  lockstep_configure(${name}_tests)
  target_compile_definitions(${name}_tests PRIVATE LOCKSTEP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_tests PRIVATE ${ARGN} test_headers GTest::gtest_main)
  add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1)
endfunction()

function(lockstep_test_folder folder)
  lockstep_test_program(${folder} ${folder} ${ARGN})
  lockstep_share_headers(${folder}_tests test_headers)
endfunction()

lockstep_test_program(pram pram OpenMP::OpenMP_CXX)
lockstep_precompile_headers(pram_tests <random> <gmock/gmock.h>)
lockstep_test_folder(algorithms lockstep_algorithms)
if(LOCKSTEP_GEOMETRY)
  lockstep_test_folder(geometry lockstep_programs lockstep_requests)
  # The tests of growth take as long as all others together, and so get a process of their own.
  # They reach no code that the small runs miss, so the sanitizers do without them.
  set_tests_properties(geometry PROPERTIES ENVIRONMENT GTEST_FILTER=-Growth.* COST 500)
  if(NOT LOCKSTEP_SANITIZE)
    add_test(NAME growth COMMAND geometry_tests --gtest_brief=1 --gtest_filter=Growth.*)
    set_tests_properties(growth PROPERTIES COST 1000)
  endif()
  lockstep_test_folder(tools lockstep_programs)
  add_dependencies(tools_tests lockstep)
  target_compile_definitions(tools_tests PRIVATE LOCKSTEP_COMMAND="$<TARGET_FILE:lockstep>")
endif()

# Tests that need more than GoogleTest are folders with their own build file.
file(GLOB_RECURSE suites CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "^CMakeLists|^install/consumer/|node_modules")
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
