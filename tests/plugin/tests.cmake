# Operations that exist only to try the front ends, preloaded into them by the tests.
add_library(probe_operations MODULE support/probe_operations.cpp)
target_link_libraries(probe_operations PRIVATE cubica_operations Threads::Threads)
target_compile_options(probe_operations PRIVATE -O1)

cubica_tests(plugin cubica_operations)
add_dependencies(plugin_tests cubica probe_operations)
target_compile_definitions(plugin_tests PRIVATE CUBICA_PROGRAM="$<TARGET_FILE:cubica>"
                           CUBICA_PROBE="$<TARGET_FILE:probe_operations>" CUBICA_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")

file(GLOB samples CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/samples/draw/*.tcl ${PROJECT_SOURCE_DIR}/samples/cli/*.sh)
foreach(sample IN LISTS samples)
  add_test(NAME ${sample} COMMAND ${CMAKE_CURRENT_LIST_DIR}/run_sample.sh $<TARGET_FILE_DIR:cubica>
                                  ${PROJECT_SOURCE_DIR}/${sample})
  set_tests_properties(${sample} PROPERTIES TIMEOUT 900 LABELS samples)
  if(sample MATCHES "\\.tcl$")
    # DRAW's checks print their verdict and raise nothing.
    set_tests_properties(${sample} PROPERTIES FAIL_REGULAR_EXPRESSION "Error|Faulty")
  endif()
endforeach()
