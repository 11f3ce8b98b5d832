# lockstep-planted is the command with a few programs, built from copies that have slips in them.
if(NOT TARGET lockstep)
  return()
endif()
set(planted "${CMAKE_CURRENT_BINARY_DIR}/lockstep")
set(sources cascaded_search first_last sort voronoi)
list(TRANSFORM sources REPLACE ".+" "${planted}/tools/programs/\\0.cpp")
list(APPEND sources "${planted}/geometry/voronoi/build.cpp")
file(GLOB_RECURSE originals CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/algorithms/*.hpp"
     "${PROJECT_SOURCE_DIR}/geometry/voronoi/*pp" "${PROJECT_SOURCE_DIR}/tools/programs/*pp")
add_custom_command(
  OUTPUT ${sources}
  COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/slips.py" "${PROJECT_SOURCE_DIR}" "${planted}"
  DEPENDS slips.py ${originals}
  VERBATIM)

add_executable(lockstep-planted EXCLUDE_FROM_ALL ${sources})
lockstep_configure(lockstep-planted)
set_target_properties(lockstep-planted PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(lockstep-planted PRIVATE -O1 -Wno-misleading-indentation -include "${planted}/switch.hpp"
                       "-fmacro-prefix-map=${planted}/=")
target_include_directories(lockstep-planted BEFORE PRIVATE "${CMAKE_CURRENT_BINARY_DIR}"
                           "${planted}/tools" "${PROJECT_SOURCE_DIR}/tools")
target_link_libraries(lockstep-planted PRIVATE lockstep_cli lockstep_twins)
add_test(NAME slips COMMAND python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/slips_test.py"
         $<TARGET_FILE:lockstep-planted> $<TARGET_FILE:lockstep>)
set_tests_properties(slips PROPERTIES LABELS integration COST 1000)
