# The library, its headers and a CMake package that holds no absolute path.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/survsel)
install(TARGETS survsel EXPORT survsel_targets FILE_SET HEADERS)
install(EXPORT survsel_targets NAMESPACE survsel:: FILE survsel-targets.cmake DESTINATION ${package_folder})

get_target_property(SURVSEL_TYPE survsel TYPE)
configure_file(cmake/survsel-config.cmake.in survsel-config.cmake @ONLY)
# Later releases accept every program that earlier ones do.
write_basic_package_version_file(survsel-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/survsel-config.cmake ${PROJECT_BINARY_DIR}/survsel-config-version.cmake
  DESTINATION ${package_folder})
install(FILES LICENSE third_party/EIGEN-NOTICE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/survsel)
