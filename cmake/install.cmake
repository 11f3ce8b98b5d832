# What `cmake --install` copies, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/lockstep")
set(header_folder "${CMAKE_INSTALL_INCLUDEDIR}/lockstep")

# Each component has its own file of targets, so that one loads without the other's dependencies.
function(lockstep_install_component component)
  install(TARGETS ${ARGN} EXPORT lockstep-${component} INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT lockstep-${component} NAMESPACE lockstep:: DESTINATION "${package_folder}"
          FILE ${component}-targets.cmake)
endfunction()

if(TARGET lockstep_audit)
  set(audit_target lockstep_audit)
endif()
lockstep_install_component(algorithms lockstep_pram lockstep_algorithms ${audit_target})
install(DIRECTORY pram algorithms DESTINATION "${header_folder}" FILES_MATCHING PATTERN *.hpp
        REGEX "/pram/(audit|trace_records|verdicts)$" EXCLUDE)
# The archives are static, so those who link them need what they link.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfmt-dev")

if(LOCKSTEP_GEOMETRY)
  lockstep_install_component(geometry lockstep_formats lockstep_geometry lockstep_requests)
  install(DIRECTORY geometry DESTINATION "${header_folder}" FILES_MATCHING PATTERN *.hpp
          REGEX "/geometry/(formats|globe|request)$" EXCLUDE)
  install(FILES geometry/formats/feature_table.hpp DESTINATION "${header_folder}/geometry/formats")
  install(FILES cmake/lockstep-geographiclib.cmake cmake/lockstep-gmp.cmake
          cmake/lockstep-utf8proc.cmake DESTINATION "${package_folder}")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
         ", libexpat1-dev, libgeographiclib-dev, libgmp-dev, libmpfr-dev, libsimdjson-dev"
         ", libutf8proc-dev, zlib1g-dev")
endif()
if(TARGET lockstep_command)
  lockstep_install_component(command lockstep_trace lockstep_command)
  install(FILES tools/command.hpp tools/shown.hpp tools/values.hpp DESTINATION "${header_folder}/tools")
  if(NOT LOCKSTEP_GEOMETRY)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libsimdjson-dev")
  endif()
endif()
if(TARGET lockstep_gdal)
  install(TARGETS lockstep_gdal DESTINATION "${CMAKE_INSTALL_LIBDIR}/lockstep")
endif()
if(TARGET lockstep)
  install(TARGETS lockstep)
endif()
# The pages, with the files that they link to and that their examples read.
set(doc_folder "${CMAKE_INSTALL_DATAROOTDIR}/doc/lockstep")
install(FILES README.md DESTINATION "${doc_folder}")
install(DIRECTORY docs traces DESTINATION "${doc_folder}" PATTERN record EXCLUDE)
install(DIRECTORY tools/examples tools/samples DESTINATION "${doc_folder}/tools"
        REGEX "/(examples|samples)/CMakeLists.txt$" EXCLUDE)

# A program written against one release keeps working with all later ones.
write_basic_package_version_file(lockstep-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/lockstep-config.cmake "${PROJECT_BINARY_DIR}/lockstep-config-version.cmake"
        DESTINATION "${package_folder}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME lockstep)
  set(CPACK_PACKAGE_CONTACT "The Lockstep project")
  set(CPACK_PACKAGE_DESCRIPTION
      "The lockstep command, and the C++ headers, libraries and CMake package.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
