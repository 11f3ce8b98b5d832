find_package(CLI11 REQUIRED)

# Programs and commands register themselves, so their objects must not sit in an archive.
lockstep_sources(sources programs)
add_library(lockstep_programs OBJECT ${sources})
lockstep_configure(lockstep_programs)
target_include_directories(lockstep_programs PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(lockstep_programs PUBLIC lockstep_geometry)

lockstep_sources(sources cli)
add_executable(lockstep ${sources})
lockstep_configure(lockstep)
lockstep_optimise_lightly(${sources})
target_compile_definitions(lockstep PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(lockstep PRIVATE lockstep_programs CLI11::CLI11)

# Each further tool is a folder with its own build file.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool ${tools})
  cmake_path(GET tool PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
