# The error bounds of the geometric filters assume that every operation is rounded as IEEE 754 says.
# A target's options follow those of the project around it, so these undo whatever that one sets.
include(CheckCXXCompilerFlag)

# Contraction is turned off first as well, or Clang would warn that the next option changes it.
set(LOCKSTEP_STRICT_OPTIONS "-ffp-contract=off -fno-fast-math -ffp-contract=off -fno-math-errno")

# Options that only GCC knows would trouble Clang's tools, so a plain build does without them.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND (NOT PROJECT_IS_TOP_LEVEL OR
   "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" MATCHES "-Ofast|-fallow|-fsingle|-mfpmath"))
  # -Ofast also lets the compiler invent stores, which would race with other tasks.
  string(APPEND LOCKSTEP_STRICT_OPTIONS " -fno-allow-store-data-races -fno-single-precision-constant")
  check_cxx_compiler_flag("-msse2 -mfpmath=sse" LOCKSTEP_HAS_SSE_MATH)
  if(LOCKSTEP_HAS_SSE_MATH)
    string(APPEND LOCKSTEP_STRICT_OPTIONS " -msse2 -mfpmath=sse")
  endif()
endif()

function(lockstep_keep_arithmetic_strict target)
  # As one group, or CMake would drop those that also stand before the option to undo.
  target_compile_options(${target} PRIVATE "SHELL:${LOCKSTEP_STRICT_OPTIONS}")
  # Linking with fast math adds code that makes the process flush tiny numbers to zero, even to a
  # module. Only another level undoes -Ofast.
  target_link_options(${target} PRIVATE "SHELL:-fno-fast-math -fno-unsafe-math-optimizations -O3")
endfunction()
