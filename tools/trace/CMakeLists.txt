find_package(simdjson REQUIRED)

# The viewer is compiled in, so that an installed command needs no other file.
set(viewer "${PROJECT_SOURCE_DIR}/tools/viewer")
file(GLOB viewer_files CONFIGURE_DEPENDS "${viewer}/page/*")
add_custom_command(
  OUTPUT page_template.cpp
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${viewer}/page" -DOUTPUT=page_template.cpp
          -P "${viewer}/embed.cmake"
  DEPENDS ${viewer_files} "${viewer}/embed.cmake"
  VERBATIM)
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp"
                            PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

lockstep_sources(sources .)
lockstep_library(trace ${sources} "${CMAKE_CURRENT_BINARY_DIR}/page_template.cpp")
lockstep_optimise_lightly(lockstep_trace)
lockstep_join_files(lockstep_trace)
target_include_directories(lockstep_trace PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tools>")
target_link_libraries(lockstep_trace PUBLIC lockstep_pram PRIVATE simdjson::simdjson)
