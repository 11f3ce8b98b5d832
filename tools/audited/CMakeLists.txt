# lockstep-audited is the command with every step program compiled under the audit.
if(NOT TARGET lockstep_audit)
  return()
endif()
set(CGAL_DATA_DIR "${CMAKE_CURRENT_SOURCE_DIR}") # Unused, but CGAL warns if it is not set.
find_package(CGAL REQUIRED)
include("${PROJECT_SOURCE_DIR}/cmake/lockstep-geographiclib.cmake")
include("${PROJECT_SOURCE_DIR}/cmake/lockstep-gmp.cmake")

lockstep_sources(geometry "${PROJECT_SOURCE_DIR}/geometry")
add_executable(lockstep-audited EXCLUDE_FROM_ALL ${geometry} ${programs})
lockstep_configure(lockstep-audited)
set_target_properties(lockstep-audited PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(lockstep-audited PRIVATE -O1)
lockstep_precompile_headers(lockstep-audited)
# The inputs and twins do without the hooks, which would slow them down.
target_link_libraries(lockstep-audited PRIVATE lockstep_cli lockstep_twins lockstep_audit CGAL::CGAL
                                               lockstep::geographiclib lockstep::gmp)
