add_test(NAME Install.MovedTreeBuildsAndRunsTheSamples
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/moved_tree.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
add_test(NAME Install.DebianPackageIsComplete
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/debian_package.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
# Both write the build's install manifest.
set_tests_properties(Install.MovedTreeBuildsAndRunsTheSamples Install.DebianPackageIsComplete PROPERTIES
  RESOURCE_LOCK install_manifest SKIP_RETURN_CODE 77 TIMEOUT 900
  ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")

if(TARGET cubica_python)
  # Tells the two tests above to expect the Python package and the FreeCAD add-on.
  set_property(TEST Install.MovedTreeBuildsAndRunsTheSamples Install.DebianPackageIsComplete APPEND PROPERTY
               ENVIRONMENT CUBICA_PYTHON=${cubica_interpreter} CUBICA_PYTHONDIR=${CUBICA_INSTALL_PYTHONDIR})
  add_test(NAME Install.PipInstallsFromWheelAndGit
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/pip_install.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}
                   ${cubica_interpreter})
  set_tests_properties(Install.PipInstallsFromWheelAndGit PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 3600)
endif()

# Never built: it puts the samples in compile_commands.json, for editors and clang-tidy.
file(GLOB samples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/samples/cpp/*.cpp)
add_library(cpp_samples OBJECT EXCLUDE_FROM_ALL ${samples})
target_link_libraries(cpp_samples PRIVATE cubica::adapters)
