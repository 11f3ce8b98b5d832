# Copy this folder, and put your own program into homework.cpp.
cmake_minimum_required(VERSION 3.21)
project(Homework CXX)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(Lockstep 0.1 REQUIRED COMPONENTS command audit)

# The audit finds work that escapes the counts. Mark with this one.
add_executable(homework homework.cpp)
target_link_libraries(homework PRIVATE lockstep::command lockstep::audit)

# The audit is slow, so this one is for native runs and large sizes.
add_executable(homework-fast homework.cpp)
target_link_libraries(homework-fast PRIVATE lockstep::command)
