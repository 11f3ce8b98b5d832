# The readers are an archive of their own, so that their tests and fuzz targets need no CGAL.
find_package(EXPAT REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
include("${PROJECT_SOURCE_DIR}/cmake/lockstep-utf8proc.cmake")
if(NOT TARGET lockstep::utf8proc)
  message(FATAL_ERROR "Lockstep's readers need utf8proc: add its prefix to CMAKE_PREFIX_PATH")
endif()

lockstep_sources(sources .)
lockstep_library(formats ${sources})
target_link_libraries(lockstep_formats
  PUBLIC lockstep_pram
  PRIVATE EXPAT::EXPAT $<BUILD_INTERFACE:FastFloat::fast_float> simdjson::simdjson ZLIB::ZLIB
          lockstep::geographiclib lockstep::utf8proc ${CMAKE_DL_LIBS})

list(FILTER sources INCLUDE REGEX "/(wkt|text|rows|times|mask|contours)\\.cpp$")
lockstep_optimise_lightly(lockstep_formats ${sources})
lockstep_join_files(lockstep_formats)

# The version in the name keeps a program from loading the module of another release.
set(module_name "lockstep-gdal-${PROJECT_VERSION}")
file(RELATIVE_PATH module_folder
     "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/lockstep")
set_property(SOURCE gis/gdal.cpp PROPERTY COMPILE_DEFINITIONS
  LOCKSTEP_MODULE_FOLDER="${module_folder}"
  LOCKSTEP_GDAL_MODULE="${module_name}${CMAKE_SHARED_MODULE_SUFFIX}")

if(LOCKSTEP_GDAL)
  find_package(GDAL 3.4 QUIET)
endif()
if(LOCKSTEP_GDAL AND GDAL_FOUND)
  add_subdirectory(gis/module)
else()
  message(STATUS "Lockstep: building without GDAL, so without GIS formats and named projections")
endif()
