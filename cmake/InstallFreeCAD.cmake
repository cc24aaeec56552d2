# Installs the FreeCAD add-on, beside the Python package of InstallPython.cmake.

# Both paths are relative to the prefix, and so is the link, so that the tree can be moved.
function(cubica_install_link link target)
  cmake_path(GET link PARENT_PATH folder)
  cmake_path(GET link FILENAME name)
  cmake_path(RELATIVE_PATH target BASE_DIRECTORY ${folder})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/package/links)
  file(CREATE_LINK ${target} ${PROJECT_BINARY_DIR}/package/links/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/package/links/${name} DESTINATION ${folder})
endfunction()

set(addon share/cubica/freecad/Cubica)
install(DIRECTORY plugin/freecad/ DESTINATION ${addon} PATTERN __pycache__ EXCLUDE)
cubica_install_link(${addon}/cubica ${python_package})
# With the prefix /usr, as in the .deb, this is where Debian's FreeCAD looks.
cubica_install_link(share/freecad/Mod/Cubica ${addon})

set(CPACK_DEBIAN_PACKAGE_SUGGESTS freecad)
