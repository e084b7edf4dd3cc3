# What `cmake --install`, CPack and a Python wheel hold.
function(pf_install_examples folder)
  install(DIRECTORY cases examples DESTINATION ${folder} PATTERN __pycache__ EXCLUDE
          PATTERN out EXCLUDE)
endfunction()

if(SKBUILD)
  install(TARGETS pf_shared LIBRARY DESTINATION pebbleflow)
  if(PF_PROGRAM)
    install(TARGETS pebbleflow RUNTIME DESTINATION pebbleflow/bin)
  endif()
  pf_install_examples(pebbleflow/share)
  install(DIRECTORY docs DESTINATION pebbleflow/share)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(PF_PROGRAM)
  install(TARGETS pebbleflow)
endif()
install(TARGETS pf_shared EXPORT pebbleflow INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/pebbleflow.h TYPE INCLUDE)
pf_install_examples(${CMAKE_INSTALL_DATADIR}/pebbleflow)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/pebbleflow)
install(EXPORT pebbleflow NAMESPACE pebbleflow:: FILE pebbleflowConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(pebbleflowConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/pebbleflowConfigVersion.cmake DESTINATION ${package_folder})

# Relative to the file itself, so that --prefix may be chosen when installing.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/pebbleflow.pc.in pebbleflow.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pebbleflow.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The pebbleflow project" CACHE STRING "Maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "A lattice Boltzmann and metaball DEM solver: the program, the C library and ready cases.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
