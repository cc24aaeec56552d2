if(NOT TARGET cubica_python)
  return()
endif()
find_program(FREECADCMD_PROGRAM freecadcmd)
if(NOT FREECADCMD_PROGRAM)
  message(WARNING "FreeCAD is not installed, so the workbench's tests are left out")
  return()
endif()

foreach(mode IN ITEMS headless window)
  add_test(NAME freecad/${mode} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${PROJECT_BINARY_DIR}/python/cubica
                                        ${mode})
  set_tests_properties(freecad/${mode} PROPERTIES TIMEOUT 400 LABELS freecad)
endforeach()
