cmake_minimum_required(VERSION 3.21)
project(Lockstep VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A PRAM simulator, and the Hausdorff distance between sets of line segments")

option(LOCKSTEP_GEOMETRY "Build the geometry library and the command, which need CGAL" ON)
option(LOCKSTEP_TESTS "Build the tests, examples and benchmarks" OFF)
option(LOCKSTEP_WERROR "Treat warnings as errors" OFF)
option(LOCKSTEP_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

include(cmake/targets.cmake)

add_subdirectory(pram)
add_subdirectory(algorithms)
if(LOCKSTEP_GEOMETRY)
  add_subdirectory(geometry)
  add_subdirectory(tools)
endif()
if(LOCKSTEP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
