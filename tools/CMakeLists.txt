# The programs' inputs and twins, which the tests and the other builds of the command share.
file(GLOB sources CONFIGURE_DEPENDS programs/inputs/*.cpp programs/twins/*.cpp)
lockstep_add_library(lockstep_twins STATIC ${sources})
lockstep_optimise_lightly(lockstep_twins programs/twins/brute_force.cpp programs/twins/graphs.cpp
                          programs/twins/sweeps_and_trees.cpp programs/twins/areas.cpp)
target_include_directories(lockstep_twins PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_twins PUBLIC lockstep_geometry lockstep_command)

# Programs and commands register themselves, so their objects must not sit in an archive.
file(GLOB programs CONFIGURE_DEPENDS programs/*.cpp)
# Natively, these run faster by a sixth or more when fully optimised. The others gain little.
set(fast "/(choosing|convex_hull|expressions|graphs|interval_tree|lists|matrices|merges|narrow_intervals|radix_sort|scans|segment_tree|sequences|sort|trees)\\.cpp$")
set(sources ${programs})
list(FILTER sources INCLUDE REGEX "${fast}")
lockstep_add_library(lockstep_fast_programs OBJECT ${sources})
lockstep_precompile_headers(lockstep_fast_programs)
target_link_libraries(lockstep_fast_programs PRIVATE lockstep_twins)

set(sources ${programs})
list(FILTER sources EXCLUDE REGEX "${fast}")
lockstep_add_library(lockstep_programs OBJECT ${sources})
lockstep_optimise_lightly(lockstep_programs)
target_sources(lockstep_programs INTERFACE $<TARGET_OBJECTS:lockstep_fast_programs>)
target_link_libraries(lockstep_programs PUBLIC lockstep_twins)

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
lockstep_add_library(lockstep_cli OBJECT ${sources})
lockstep_optimise_lightly(lockstep_cli)
target_include_directories(lockstep_cli PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_cli PUBLIC lockstep_requests lockstep_command)

# The linker keeps the first copy of each inline function, so the fully optimised ones go first.
add_executable(lockstep $<TARGET_OBJECTS:lockstep_geometry> $<TARGET_OBJECTS:lockstep_fast_programs>)
lockstep_configure(lockstep)
target_link_libraries(lockstep PRIVATE lockstep_cli lockstep_programs)

# Each further tool is a folder with its own build file.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER tools EXCLUDE REGEX "/(command|trace)/CMakeLists.txt$") # These need no geometry.
foreach(tool ${tools})
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
