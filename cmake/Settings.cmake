include(GNUInstallDirs)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Installed programs and libraries find each other by relative path, so that the tree can be moved.
file(RELATIVE_PATH CUBICA_BIN_TO_LIB ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH $ORIGIN $ORIGIN/${CUBICA_BIN_TO_LIB})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)  # For an OCCT outside the system's folders.

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # GCC 12 reports a false -Wrestrict on "text" + std::to_string(n).
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                      $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                      $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
endif()

# Sets `result` to every source file under the given folders of the current one.
function(cubica_sources result)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Defines cubica::<name> from the current folder. Its public headers are in include/; the headers beside
# its sources are private, and are included by their path from the current folder.
function(cubica_layer name)
  cubica_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
  add_library(cubica_${name} ${sources})
  add_library(cubica::${name} ALIAS cubica_${name})
  target_compile_features(cubica_${name} PUBLIC cxx_std_20)
  target_include_directories(cubica_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  set_target_properties(cubica_${name} PROPERTIES EXPORT_NAME ${name} VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endfunction()

# Makes `target` depend on all that `folder` and its subfolders build.
function(cubica_depend_on_folder target folder)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  get_directory_property(subfolders DIRECTORY ${folder} SUBDIRECTORIES)
  foreach(dependency IN LISTS targets)
    add_dependencies(${target} ${dependency})
  endforeach()
  foreach(subfolder IN LISTS subfolders)
    cubica_depend_on_folder(${target} ${subfolder})
  endforeach()
endfunction()
