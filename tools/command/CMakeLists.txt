find_package(CLI11 REQUIRED)

lockstep_sources(sources .)
lockstep_library(command ${sources})
lockstep_optimise_lightly(lockstep_command)
lockstep_join_files(lockstep_command)
target_compile_definitions(lockstep_command PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
# CLI11 is all headers, so the installed library does without.
target_link_libraries(lockstep_command
  PUBLIC lockstep_algorithms
  PRIVATE lockstep_trace $<BUILD_INTERFACE:CLI11::CLI11>)
