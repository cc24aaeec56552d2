cmake_minimum_required(VERSION 3.22)
project(cubica VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Exact implicit and B-spline forms of low-degree surfaces for Open CASCADE")

option(BUILD_SHARED_LIBS "Build shared libraries" ON)
option(CUBICA_BUILD_TESTS "Build the tests" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Settings)
include(Dependencies)

add_subdirectory(algorithms)
add_subdirectory(adapters)
add_subdirectory(plugin)

# The program and the DRAW plugin, without the tests.
add_custom_target(front_ends)
cubica_depend_on_folder(front_ends plugin)

add_subdirectory(plugin/python)

include(Install)

if(CUBICA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
