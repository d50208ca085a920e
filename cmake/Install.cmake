include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/spancover)
install(TARGETS spancover spancover_device EXPORT spancover-targets)
install(EXPORT spancover-targets NAMESPACE spancover:: DESTINATION ${package_dir})
install(DIRECTORY include/ TYPE INCLUDE)
install(DIRECTORY cuda DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/spancover FILES_MATCHING PATTERN *.hpp)
install(FILES LICENSE TYPE DOC)
if(SPANCOVER_CLI)
  install(TARGETS spancover_cli)
endif()

write_basic_package_version_file(spancover-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/spancover-config.cmake ${PROJECT_BINARY_DIR}/spancover-config-version.cmake
        DESTINATION ${package_dir})
