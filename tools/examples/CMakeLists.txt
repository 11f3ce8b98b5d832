if(NOT LOCKSTEP_TESTS)
  return()
endif()

add_executable(verify_example verify_claim.cpp)
lockstep_configure(verify_example)
target_link_libraries(verify_example PRIVATE lockstep_pram)

# Never built here: it only tells the linter how to compile it. The tutorial's test builds it.
add_library(starter_sources OBJECT EXCLUDE_FROM_ALL starter/homework.cpp)
target_link_libraries(starter_sources PRIVATE lockstep_command)
