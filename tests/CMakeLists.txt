find_package(GTest CONFIG REQUIRED)
find_package(PNG REQUIRED)
include(GoogleTest)

set(CUBICA_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Folder of public parts and reference data; tests that need it skip when it is absent")

# Defines the test program <name>_tests from the folder <name>, linked with the remaining arguments.
function(cubica_tests name)
  cubica_sources(sources ${name})
  add_executable(${name}_tests ${sources})
  target_include_directories(${name}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name}_tests PRIVATE CUBICA_SHARED_DIR="${CUBICA_SHARED_DIR}")
  # Test code is not what takes the time, and compiles much faster unoptimised.
  target_compile_options(${name}_tests PRIVATE -O1)
  target_link_libraries(${name}_tests PRIVATE GTest::gtest_main GTest::gmock nlohmann_json::nlohmann_json
                        ${ARGN})
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)
endfunction()

cubica_tests(algorithms cubica::algorithms Eigen3::Eigen Boost::headers)
cubica_tests(adapters cubica::adapters ${CUBICA_OCCT_EXCHANGE} TKOffset TKFillet Boost::headers PNG::PNG)
target_include_directories(adapters_tests PRIVATE ${PROJECT_SOURCE_DIR}/adapters ${PROJECT_SOURCE_DIR}/algorithms)

add_subdirectory(benchmarks)
add_subdirectory(freecad)
add_subdirectory(install)
include(plugin/tests.cmake)
include(python/tests.cmake)
