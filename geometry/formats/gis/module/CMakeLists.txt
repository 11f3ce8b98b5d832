# The module that ../gdal.cpp loads on demand. The readers' build file sets its name and folder.
find_package(Threads REQUIRED)

lockstep_sources(sources .)
add_library(lockstep_gdal MODULE ${sources})
lockstep_configure(lockstep_gdal)
lockstep_join_files(lockstep_gdal)
target_compile_options(lockstep_gdal PRIVATE $<$<CONFIG:Release>:-O1>) # GDAL does the work.
target_compile_features(lockstep_gdal PRIVATE cxx_std_20)
target_include_directories(lockstep_gdal PRIVATE "${LOCKSTEP_INCLUDE_DIR}")
target_link_libraries(lockstep_gdal PRIVATE GDAL::GDAL fmt::fmt Threads::Threads)

cmake_path(SET folder NORMALIZE "${PROJECT_BINARY_DIR}/bin/${module_folder}")
set_target_properties(lockstep_gdal PROPERTIES
  PREFIX "" OUTPUT_NAME "${module_name}" LIBRARY_OUTPUT_DIRECTORY "${folder}"
  CXX_VISIBILITY_PRESET hidden)
add_dependencies(lockstep_formats lockstep_gdal)

# CMake puts these folders into the run path of other projects' programs.
target_link_directories(lockstep_formats INTERFACE
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}/lockstep>")
if(NOT PROJECT_IS_TOP_LEVEL)
  target_link_directories(lockstep_formats INTERFACE "$<BUILD_INTERFACE:${folder}>")
endif()
