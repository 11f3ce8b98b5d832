find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)
find_package(Threads REQUIRED)

# A system's fmt is built for the system's standard library. With another, its headers must do.
set(fmt_target fmt::fmt)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang AND TARGET fmt::fmt-header-only)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LIBRARIES fmt::fmt)
  check_cxx_source_compiles([[
    #include <fmt/core.h>
    int main() { return fmt::format("{}", 1).empty(); }]] LOCKSTEP_FMT_LINKS)
  if(NOT LOCKSTEP_FMT_LINKS)
    set(fmt_target fmt::fmt-header-only)
  endif()
endif()

lockstep_add_library(lockstep_headers OBJECT EXCLUDE_FROM_ALL "${LOCKSTEP_NO_SOURCE}")
lockstep_precompile_headers(lockstep_headers)
target_compile_options(lockstep_headers PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_features(lockstep_headers PUBLIC cxx_std_20)
target_include_directories(lockstep_headers PUBLIC "${LOCKSTEP_INCLUDE_DIR}")
target_link_libraries(lockstep_headers PUBLIC ${fmt_target})

lockstep_sources(verdicts verdicts)
lockstep_add_library(lockstep_verdicts OBJECT ${verdicts})
lockstep_optimise_lightly(lockstep_verdicts)
lockstep_join_files(lockstep_verdicts)
target_link_libraries(lockstep_verdicts PRIVATE lockstep_headers)

lockstep_sources(sources .)
list(REMOVE_ITEM sources ${verdicts})
lockstep_library(pram ${sources} $<TARGET_OBJECTS:lockstep_verdicts>)
lockstep_join_files(lockstep_pram)
target_compile_features(lockstep_pram PUBLIC cxx_std_20)
target_include_directories(lockstep_pram PUBLIC "$<BUILD_INTERFACE:${LOCKSTEP_INCLUDE_DIR}>")
target_link_libraries(lockstep_pram PUBLIC ${fmt_target} PRIVATE OpenMP::OpenMP_CXX Threads::Threads)

# The audit replaces glibc's allocator functions, and so does the address sanitizer.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__GLIBC__ features.h LOCKSTEP_HAS_GLIBC)
if(LOCKSTEP_HAS_GLIBC AND NOT LOCKSTEP_SANITIZE AND NOT LOCKSTEP_FUZZ)
  add_subdirectory(audit)
endif()
