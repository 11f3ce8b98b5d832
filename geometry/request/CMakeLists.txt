# An archive of its own, as it holds no step program and repays no full optimisation.
lockstep_sources(sources .)
lockstep_library(requests ${sources})
lockstep_optimise_lightly(lockstep_requests)
lockstep_join_files(lockstep_requests)
file(GLOB questions *.cpp) # Each has its own `answer` and `draw`.
set_property(SOURCE ${questions} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(lockstep_requests PUBLIC lockstep_geometry)
