# The sanitizers cannot start under a cap on memory, nor after another preloaded library.
if(NOT LOCKSTEP_GEOMETRY OR LOCKSTEP_SANITIZE OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  return()
endif()

add_library(refuse_threads MODULE refuse_threads.cpp)
lockstep_configure(refuse_threads)
target_link_libraries(refuse_threads PRIVATE ${CMAKE_DL_LIBS})

set(suites Threads)
if(TARGET lockstep_gdal)
  list(APPEND suites Gis)
endif()
add_test(NAME refused_threads
         COMMAND python3 "${CMAKE_CURRENT_SOURCE_DIR}/refused_threads_test.py"
                 $<TARGET_FILE:lockstep> $<TARGET_FILE:refuse_threads> ${suites})
