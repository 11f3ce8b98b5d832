# Stands for a library that was compiled without the audit.
add_library(unaudited_steps STATIC EXCLUDE_FROM_ALL steps.cpp)
lockstep_configure(unaudited_steps)
target_link_libraries(unaudited_steps PRIVATE lockstep_pram)
