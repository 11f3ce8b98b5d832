# A project that uses Lockstep: fetched from the git URL LOCKSTEP_URL if that is set, else installed.
cmake_minimum_required(VERSION 3.21)
project(Consumer CXX)

add_compile_options(${CONSUMER_OPTIONS})
add_link_options(${CONSUMER_OPTIONS})

if(LOCKSTEP_URL)
  include(FetchContent)
  FetchContent_Declare(Lockstep GIT_REPOSITORY "${LOCKSTEP_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(Lockstep)
else()
  find_package(Lockstep 0.1 REQUIRED)
endif()

add_executable(steps steps.cpp)
target_link_libraries(steps PRIVATE lockstep::algorithms)

if(TARGET lockstep::geometry)
  add_executable(distance distance.cpp)
  target_link_libraries(distance PRIVATE lockstep::geometry)
  add_executable(results results.cpp)
  target_link_libraries(results PRIVATE lockstep::geometry)
endif()
