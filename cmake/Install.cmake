# Installs the libraries, their headers and the CMake package, and describes the .deb. The front ends install
# themselves from plugin/.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/cubica)

install(TARGETS cubica_algorithms cubica_adapters EXPORT cubicaTargets)
install(DIRECTORY algorithms/include/ adapters/include/ TYPE INCLUDE)
install(EXPORT cubicaTargets NAMESPACE cubica:: DESTINATION ${package_dir})

configure_file(cmake/cubicaConfig.cmake.in package/cubicaConfig.cmake @ONLY)
write_basic_package_version_file(package/cubicaConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/package/cubicaConfig.cmake
              ${PROJECT_BINARY_DIR}/package/cubicaConfigVersion.cmake cmake/FindFLINT.cmake
        DESTINATION ${package_dir})
install(FILES LICENSE TYPE DOC RENAME copyright)

# dpkg-shlibdeps finds the libraries. It cannot see that the headers need OCCT's, or that the plugin needs DRAW.
file(STRINGS scripts/packages.txt occt_packages REGEX "^occt: ")
list(TRANSFORM occt_packages REPLACE "^occt: " "")
string(REGEX REPLACE "[ ;]+" ", " CPACK_DEBIAN_PACKAGE_DEPENDS "${occt_packages}")

if(TARGET cubica_python)
  include(InstallPython)
  include(InstallFreeCAD)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Cubica authors")
set(CPACK_PACKAGE_DESCRIPTION "Libraries, headers, the cubica program, a plugin for DRAW, a Python package
and a workbench for FreeCAD.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
