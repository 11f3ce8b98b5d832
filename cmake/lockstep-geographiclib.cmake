# Defines lockstep::geographiclib if GeographicLib is found. Both the build and the installed package
# read this. Debian ships no CMake package for it.
find_library(GeographicLib_LIBRARY GeographicLib)
find_path(GeographicLib_INCLUDE_DIR GeographicLib/Geodesic.hpp)

if(GeographicLib_LIBRARY AND GeographicLib_INCLUDE_DIR AND NOT TARGET lockstep::geographiclib)
  add_library(lockstep::geographiclib INTERFACE IMPORTED)
  target_link_libraries(lockstep::geographiclib INTERFACE "${GeographicLib_LIBRARY}")
  target_include_directories(lockstep::geographiclib INTERFACE "${GeographicLib_INCLUDE_DIR}")
endif()
