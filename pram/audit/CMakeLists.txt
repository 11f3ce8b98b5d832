# Whoever links lockstep::audit is compiled with the hooks that this archive defines.
lockstep_sources(sources .)
lockstep_library(audit ${sources})
target_link_libraries(lockstep_audit PUBLIC lockstep_pram)
# It goes into programs only, and its thread's variables are read at every load and store.
target_compile_options(lockstep_audit PRIVATE -O2 -ftls-model=initial-exec)

set(wrapped memcpy memmove memset memcmp memchr strlen)
list(TRANSFORM wrapped PREPEND -fno-builtin- OUTPUT_VARIABLE real_calls)
list(APPEND wrapped __cxa_guard_acquire __cxa_guard_release __cxa_guard_abort)
list(TRANSFORM wrapped PREPEND LINKER:--wrap= OUTPUT_VARIABLE wraps)

target_compile_definitions(lockstep_audit INTERFACE LOCKSTEP_AUDIT)
target_compile_options(lockstep_audit INTERFACE
  -fsanitize=thread ${real_calls} -U_FORTIFY_SOURCE -fno-lto
  $<IF:$<CXX_COMPILER_ID:GNU>,-fsanitize-coverage=trace-pc,-fsanitize-coverage=trace-pc$<COMMA>no-prune>
  $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
# Libraries that come later on the command line also call the wrappers.
target_link_options(lockstep_audit INTERFACE ${wraps} LINKER:--undefined=__wrap_memcpy)
