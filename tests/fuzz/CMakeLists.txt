# tools/fuzz builds these with libFuzzer. Any other build replays the seeds and past findings.
if(NOT LOCKSTEP_GEOMETRY)
  return()
endif()

add_library(fuzz_replay OBJECT replay.cpp)
lockstep_configure(fuzz_replay)
target_compile_features(fuzz_replay PRIVATE cxx_std_20)

function(lockstep_fuzzer name library)
  add_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  lockstep_configure(${name}_fuzzer)
  target_link_libraries(${name}_fuzzer PRIVATE ${library})
  if(LOCKSTEP_FUZZ)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    target_link_libraries(${name}_fuzzer PRIVATE fuzz_replay)
    add_test(NAME fuzz_${name} COMMAND ${name}_fuzzer ${ARGN})
  endif()
endfunction()

lockstep_fuzzer(shape lockstep_formats "${CMAKE_CURRENT_SOURCE_DIR}/shapes")
lockstep_fuzzer(trace lockstep_trace "${PROJECT_SOURCE_DIR}/traces")
