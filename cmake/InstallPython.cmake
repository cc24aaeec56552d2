# Installs the Python package, and adds what it needs to the .deb.
set(CUBICA_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING
    "Where the Python package is installed, relative to the prefix")
set(python_package ${CUBICA_INSTALL_PYTHONDIR}/cubica)

# In a wheel the libraries lie beside the module; elsewhere they are in the prefix's library folder.
file(RELATIVE_PATH library_from_package ${CMAKE_INSTALL_PREFIX}/${python_package} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(cubica_python PROPERTIES INSTALL_RPATH "$ORIGIN;$ORIGIN/${library_from_package}")

# The remaining arguments go to each install().
function(cubica_install_python_package destination)
  install(TARGETS cubica_python LIBRARY DESTINATION ${destination} ${ARGN})
  install(DIRECTORY ${PROJECT_BINARY_DIR}/python/cubica/ DESTINATION ${destination} ${ARGN}
          PATTERN __pycache__ EXCLUDE PATTERN *.so EXCLUDE)
endfunction()

cubica_install_python_package(${python_package})

# scripts/build_backend.py packs this component.
cubica_install_python_package(cubica COMPONENT wheel EXCLUDE_FROM_ALL)
install(TARGETS cubica_operations LIBRARY DESTINATION cubica NAMELINK_SKIP COMPONENT wheel EXCLUDE_FROM_ALL)
if(BUILD_SHARED_LIBS)
  install(TARGETS cubica_algorithms cubica_adapters
          LIBRARY DESTINATION cubica NAMELINK_SKIP COMPONENT wheel EXCLUDE_FROM_ALL)
endif()

# The module loads only in the minor version of Python that it was built for.
get_directory_property(cubica_interpreter DIRECTORY plugin/python DEFINITION Python3_EXECUTABLE)
get_directory_property(python_minor DIRECTORY plugin/python DEFINITION Python3_VERSION_MINOR)
math(EXPR next_minor "${python_minor} + 1")
string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
       ", python3 (>= 3.${python_minor}), python3 (<< 3.${next_minor}), python3-numpy")
