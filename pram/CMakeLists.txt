find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)

lockstep_sources(sources .)
lockstep_library(pram ${sources})
target_compile_features(lockstep_pram PUBLIC cxx_std_20)
target_include_directories(lockstep_pram PUBLIC "$<BUILD_INTERFACE:${LOCKSTEP_INCLUDE_DIR}>")
target_link_libraries(lockstep_pram PUBLIC fmt::fmt PRIVATE OpenMP::OpenMP_CXX)
