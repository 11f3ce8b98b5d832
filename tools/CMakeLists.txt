# Programs and commands register themselves, so their objects must not sit in an archive.
lockstep_sources(sources programs)
add_library(lockstep_programs OBJECT ${sources})
lockstep_configure(lockstep_programs)
target_include_directories(lockstep_programs PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_programs PUBLIC lockstep_geometry lockstep_command)
# Only these are timed, or check large answers.
list(FILTER sources INCLUDE REGEX "/(brute_force|radix_sort|scans|sort)\\.cpp$")
lockstep_optimise_lightly(lockstep_programs ${sources})

file(GLOB_RECURSE shown CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
     ../algorithms/*pp ../geometry/*pp programs/*pp)
list(FILTER shown EXCLUDE REGEX "^geometry/(formats/|request)")
list(APPEND shown pram/machine.hpp pram/matrix.hpp)
list(TRANSFORM shown PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE shown_files)
add_custom_command(
  OUTPUT sources.cpp
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DFILES=${shown}" -DOUTPUT=sources.cpp
          -P "${CMAKE_CURRENT_SOURCE_DIR}/cli/embed_sources.cmake"
  DEPENDS ${shown_files} cli/embed_sources.cmake
  VERBATIM)

lockstep_sources(sources cli)
list(APPEND sources "${CMAKE_CURRENT_BINARY_DIR}/sources.cpp")
add_library(lockstep_cli OBJECT ${sources})
lockstep_configure(lockstep_cli)
lockstep_optimise_lightly(lockstep_cli)
target_include_directories(lockstep_cli PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_cli PUBLIC lockstep_requests lockstep_command)

add_executable(lockstep)
lockstep_configure(lockstep)
target_link_libraries(lockstep PRIVATE lockstep_cli lockstep_programs)

# Each further tool is a folder with its own build file.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER tools EXCLUDE REGEX "/(command|trace)/CMakeLists.txt$") # These need no geometry.
foreach(tool ${tools})
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
