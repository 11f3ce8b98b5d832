find_package(CLI11 REQUIRED)

# Programs and commands register themselves, so their objects must not sit in an archive.
lockstep_sources(sources programs)
add_library(lockstep_programs OBJECT ${sources})
lockstep_configure(lockstep_programs)
target_include_directories(lockstep_programs PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_programs PUBLIC lockstep_geometry)

lockstep_sources(sources cli)
add_library(lockstep_cli OBJECT ${sources})
lockstep_configure(lockstep_cli)
lockstep_optimise_lightly(${sources})
target_compile_definitions(lockstep_cli PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_include_directories(lockstep_cli PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_cli PUBLIC lockstep_geometry lockstep_trace PRIVATE CLI11::CLI11)

add_executable(lockstep)
lockstep_configure(lockstep)
target_link_libraries(lockstep PRIVATE lockstep_cli lockstep_programs)

# Each further tool is a folder with its own build file.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool ${tools})
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
