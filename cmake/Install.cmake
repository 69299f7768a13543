# A wheel holds the library inside the Python package, and the program among its scripts.
if(SKBUILD)
  install(FILES $<TARGET_FILE:icx> DESTINATION icx RENAME libicx.so)
  install(TARGETS icx-gpu DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/icx)

target_include_directories(icx INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
install(TARGETS icx EXPORT icx)
install(TARGETS icx-gpu)
if(TARGET icx-gpu-mpi)
  # Apart, so that the plain package does not depend on MPI.
  install(TARGETS icx-gpu-mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
install(FILES include/icx.h TYPE INCLUDE)
if(NOT CMAKE_CROSSCOMPILING)
  install(FILES ${PROJECT_BINARY_DIR}/icx-gpu.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
install(FILES packaging/icx-gpu.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME icx-gpu)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(EXPORT icx NAMESPACE icx:: FILE icxConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(icxConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/icxConfigVersion.cmake DESTINATION ${package_dir})

# Relative to itself, so that it holds under `cmake --install --prefix`.
file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/icx.pc.in icx.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/icx.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The icx developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
