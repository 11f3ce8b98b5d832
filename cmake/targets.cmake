# Settings that all of the project's targets share.

# Headers live beside their sources but are included as <lockstep/FOLDER/...>, as when installed.
set(LOCKSTEP_INCLUDE_DIR "${PROJECT_BINARY_DIR}/include")
file(MAKE_DIRECTORY "${LOCKSTEP_INCLUDE_DIR}/lockstep")
foreach(folder pram algorithms geometry tools)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${LOCKSTEP_INCLUDE_DIR}/lockstep/${folder}"
       SYMBOLIC)
endforeach()

# The source of a target that only precompiles headers for others.
set(LOCKSTEP_NO_SOURCE "${PROJECT_BINARY_DIR}/nothing.cpp")
file(CONFIGURE OUTPUT "${LOCKSTEP_NO_SOURCE}" CONTENT "")

include("${CMAKE_CURRENT_LIST_DIR}/strict_arithmetic.cmake")

function(lockstep_configure target)
  lockstep_keep_arithmetic_strict(${target})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    $<$<BOOL:${LOCKSTEP_WERROR}>:-Werror>
    # Reports and traces name source files relative to the project.
    "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/="
    "-fmacro-prefix-map=${LOCKSTEP_INCLUDE_DIR}/lockstep/=")
  if(LOCKSTEP_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
  if(LOCKSTEP_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
endfunction()

# It may end up in a shared library; the flag keeps that from costing any inlining.
function(lockstep_add_library target)
  add_library(${target} ${ARGN})
  lockstep_configure(${target})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
endfunction()

# Adds the archive lockstep_NAME, which other projects know as lockstep::NAME.
function(lockstep_library name)
  lockstep_add_library(lockstep_${name} STATIC ${ARGN})
  add_library(lockstep::${name} ALIAS lockstep_${name})
  set_target_properties(lockstep_${name} PROPERTIES EXPORT_NAME ${name})
endfunction()

# Each file would spend a second on these. GCC takes the options of optimisation from a precompiled
# header, so there is one for each set of them.
function(lockstep_precompile_headers target)
  target_precompile_headers(${target} PRIVATE <algorithm> <array> <atomic> <chrono> <cmath>
    <functional> <map> <memory> <optional> <ranges> <span> <string> <variant> <vector> <fmt/core.h>
    ${ARGN})
endfunction()

# Clang refuses a header that was compiled with other options, which a dependency may bring.
function(lockstep_share_headers target owner)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    target_precompile_headers(${target} REUSE_FROM ${owner})
  else()
    target_precompile_headers(${target} PRIVATE "$<TARGET_PROPERTY:${owner},PRECOMPILE_HEADERS>")
  endif()
endfunction()

# Compiles the files of each folder as one, and so what they all instantiate only once. Their local
# names must differ. With CMAKE_UNITY_BUILD=OFF, as for the linter, each stands alone.
function(lockstep_join_files target)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    if(source MATCHES "([^/]+)/[^/]+\\.cpp$")
      set_property(SOURCE "${source}" PROPERTY UNITY_GROUP ${CMAKE_MATCH_1})
    endif()
  endforeach()
endfunction()

function(lockstep_optimise_files level)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:${level}>)
  set_property(SOURCE ${ARGN} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Full optimisation takes most of the build's time, and only the inner loops repay it. Those are in
# the files that follow the target.
function(lockstep_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  lockstep_share_headers(${target} lockstep_headers)
  lockstep_optimise_files(-O3 ${ARGN})
endfunction()

# Sets `variable` to all .cpp files in and below `folder`, but for folders with their own build file.
function(lockstep_sources variable folder)
  get_filename_component(folder "${folder}" ABSOLUTE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  file(GLOB_RECURSE build_files CONFIGURE_DEPENDS "${folder}/CMakeLists.txt")
  list(REMOVE_ITEM build_files "${folder}/CMakeLists.txt")
  foreach(build_file IN LISTS build_files)
    cmake_path(GET build_file PARENT_PATH apart)
    file(GLOB_RECURSE theirs "${apart}/*.cpp")
    list(REMOVE_ITEM sources ${theirs})
  endforeach()
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()
