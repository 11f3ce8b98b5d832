# Read by find_package(Lockstep). The components, each with the target lockstep::NAME, are:
#   algorithms  the machines and the step programs
#   audit       the compiler's hooks, for programs that `verify` is to see whole
#   command     `run` and `verify` for programs of your own
#   geometry    the Hausdorff distance and the shape readers, on top of that; also lockstep::requests
# If none is named, all are loaded that are installed with their dependencies.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/algorithms-targets.cmake")

set(_lockstep "${CMAKE_FIND_PACKAGE_NAME}")
set(_lockstep_hint "its components are algorithms and, if they were built, audit, command and geometry")
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/command-targets.cmake"
   AND (NOT ${_lockstep}_FIND_COMPONENTS OR "command" IN_LIST ${_lockstep}_FIND_COMPONENTS))
  find_package(simdjson QUIET)
  if(simdjson_FOUND)
    include("${CMAKE_CURRENT_LIST_DIR}/command-targets.cmake")
  else()
    set(_lockstep_hint "command needs the development files of simdjson")
  endif()
endif()
if(EXISTS "${CMAKE_CURRENT_LIST_DIR}/geometry-targets.cmake"
   AND (NOT ${_lockstep}_FIND_COMPONENTS OR "geometry" IN_LIST ${_lockstep}_FIND_COMPONENTS))
  find_package(EXPAT QUIET)
  find_package(simdjson QUIET)
  find_package(ZLIB QUIET)
  include("${CMAKE_CURRENT_LIST_DIR}/lockstep-geographiclib.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/lockstep-gmp.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/lockstep-utf8proc.cmake")
  if(EXPAT_FOUND AND simdjson_FOUND AND ZLIB_FOUND AND TARGET lockstep::geographiclib
     AND TARGET lockstep::gmp AND TARGET lockstep::utf8proc)
    include("${CMAKE_CURRENT_LIST_DIR}/geometry-targets.cmake")
  else()
    set(_lockstep_hint
        "geometry needs the development files of Expat, GeographicLib, GMP, MPFR, simdjson, utf8proc and zlib")
  endif()
endif()

foreach(_lockstep_component IN LISTS ${_lockstep}_FIND_COMPONENTS)
  if(TARGET lockstep::${_lockstep_component})
    set(${_lockstep}_${_lockstep_component}_FOUND TRUE)
  elseif(${_lockstep}_FIND_REQUIRED_${_lockstep_component})
    set(${_lockstep}_FOUND FALSE)
    set(${_lockstep}_NOT_FOUND_MESSAGE "Lockstep lacks ${_lockstep_component}: ${_lockstep_hint}")
  endif()
endforeach()
unset(_lockstep)
unset(_lockstep_hint)
