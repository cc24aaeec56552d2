# The Python module's tests and samples, which import it from the build folder.
if(NOT TARGET cubica_python)
  return()
endif()

set(python_environment PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
    CUBICA_PROGRAM=$<TARGET_FILE:cubica>)
add_test(NAME python/module COMMAND ${CUBICA_PYTHON} ${CMAKE_CURRENT_LIST_DIR}/test_module.py)
set_tests_properties(python/module PROPERTIES TIMEOUT 900 ENVIRONMENT "${python_environment}")

set(scratch ${CMAKE_CURRENT_BINARY_DIR}/python_samples)
file(MAKE_DIRECTORY ${scratch})
file(GLOB samples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/samples/python/*.py)
foreach(sample IN LISTS samples)
  add_test(NAME ${sample} COMMAND ${CUBICA_PYTHON} ${PROJECT_SOURCE_DIR}/${sample} WORKING_DIRECTORY ${scratch})
  set_tests_properties(${sample} PROPERTIES TIMEOUT 900 LABELS samples ENVIRONMENT "${python_environment}")
endforeach()

add_executable(python_peer EXCLUDE_FROM_ALL benchmarks/python_peer.cpp)
target_link_libraries(python_peer PRIVATE cubica::adapters)
