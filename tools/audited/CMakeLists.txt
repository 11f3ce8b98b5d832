# lockstep-audited is the command with every step program compiled under the audit.
if(NOT TARGET lockstep_audit)
  return()
endif()
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
find_package(CGAL REQUIRED)
include("${PROJECT_SOURCE_DIR}/cmake/lockstep-gmp.cmake")

lockstep_sources(geometry "${PROJECT_SOURCE_DIR}/geometry")
lockstep_sources(programs "${PROJECT_SOURCE_DIR}/tools/programs")

# These only make inputs and check answers, which the hooks would slow down. They go last, since the
# linker keeps the first copy of each inline function.
set(on_host ${programs})
list(FILTER on_host INCLUDE REGEX "/programs/(inputs|twins)/[^/]*$")
list(REMOVE_ITEM programs ${on_host})
set_source_files_properties(${on_host} PROPERTIES SKIP_PRECOMPILE_HEADERS ON
  COMPILE_OPTIONS "-fno-sanitize=thread;-fno-sanitize-coverage=trace-pc")

add_executable(lockstep-audited EXCLUDE_FROM_ALL ${geometry} ${programs} ${on_host})
lockstep_configure(lockstep-audited)
set_target_properties(lockstep-audited PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(lockstep-audited PRIVATE -O1)
lockstep_precompile_headers(lockstep-audited)
target_include_directories(lockstep-audited PRIVATE "${PROJECT_SOURCE_DIR}/tools")
target_link_libraries(lockstep-audited PRIVATE lockstep_cli lockstep_audit CGAL::CGAL lockstep::gmp)
