# Leaves the package `cubica` in python/ of the build folder.

# FreeCAD uses the system's Python, which a version manager such as pyenv hides on the PATH.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python that the module is built for")
endif()
find_package(Python3 3.9 QUIET COMPONENTS Interpreter Development.Module)
if(Python3_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  message(STATUS "pybind11 or Python's headers were not found, so the Python module will not be built")
  return()
endif()

set(CUBICA_PYTHON ${Python3_EXECUTABLE} PARENT_SCOPE)

set(package ${PROJECT_BINARY_DIR}/python/cubica)
file(GLOB files CONFIGURE_DEPENDS cubica/*.py cubica/*.pyi cubica/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS files)
  configure_file(${file} ${package} COPYONLY)
endforeach()

Python3_add_library(cubica_python MODULE WITH_SOABI module.cpp owner.cpp)
target_link_libraries(cubica_python PRIVATE cubica_operations pybind11::headers)
target_compile_definitions(cubica_python PRIVATE CUBICA_VERSION="${PROJECT_VERSION}")
# The binding does none of the work, and compiles much faster unoptimised.
target_compile_options(cubica_python PRIVATE -O1)
set_target_properties(cubica_python PROPERTIES OUTPUT_NAME _cubica LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden LINK_DEPENDS "${files}")

# The stub comes from the table of operations, as the functions do.
add_custom_command(TARGET cubica_python POST_BUILD VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
                           ${Python3_EXECUTABLE} -B -m cubica._stub ${package}/__init__.pyi)
