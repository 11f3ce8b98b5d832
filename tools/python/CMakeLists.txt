if(NOT LOCKSTEP_PYTHON)
  return()
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

lockstep_sources(sources binding)
nanobind_add_module(lockstep_python NB_SUPPRESS_WARNINGS ${sources})
lockstep_configure(lockstep_python)
set_target_properties(lockstep_python PROPERTIES OUTPUT_NAME _core)
target_compile_definitions(lockstep_python PRIVATE LOCKSTEP_VERSION="${PROJECT_VERSION}")
target_link_libraries(lockstep_python PRIVATE lockstep_requests)
# Another extension may hold another release of these libraries.
target_link_options(lockstep_python PRIVATE LINKER:--exclude-libs,ALL)

set(in_package COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS lockstep_python DESTINATION lockstep ${in_package})
install(TARGETS lockstep DESTINATION lockstep/bin ${in_package})
install(DIRECTORY lockstep DESTINATION . ${in_package} PATTERN __pycache__ EXCLUDE)
