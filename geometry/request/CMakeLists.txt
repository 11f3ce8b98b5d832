# An archive of its own, as it holds no step program and repays no full optimisation.
lockstep_sources(sources .)
lockstep_library(requests ${sources})
lockstep_optimise_lightly(lockstep_requests)
target_link_libraries(lockstep_requests PUBLIC lockstep_geometry)
