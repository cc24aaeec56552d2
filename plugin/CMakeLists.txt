# Always shared: operations register themselves, and a static link would drop them as unused.
cubica_sources(operation_sources operations)
add_library(cubica_operations SHARED ${operation_sources})
target_include_directories(cubica_operations PUBLIC operations)
target_link_libraries(cubica_operations PUBLIC cubica::adapters PRIVATE Threads::Threads nlohmann_json::nlohmann_json)
set_target_properties(cubica_operations PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})

find_program(CUBICA_DRAW_PROGRAM NAMES occt-draw DRAWEXE HINTS ${OpenCASCADE_BINARY_DIR})
file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

cubica_sources(cli_sources cli)
add_executable(cubica ${cli_sources})
target_link_libraries(cubica PRIVATE cubica_operations)
target_compile_definitions(cubica PRIVATE CUBICA_VERSION="${PROJECT_VERSION}"
                           CUBICA_LIBRARY_FROM_PROGRAM="${library_from_program}"
                           CUBICA_DRAW_PROGRAM="${CUBICA_DRAW_PROGRAM}")

install(TARGETS cubica cubica_operations RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR}
        LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} NAMELINK_SKIP)

find_file(CUBICA_OCCT_DRAW_PLUGINS DrawPlugin HINTS ${OpenCASCADE_RESOURCE_DIR} PATH_SUFFIXES DrawResources)
if(NOT TARGET TKDraw OR NOT CUBICA_OCCT_DRAW_PLUGINS)
  message(WARNING "Open CASCADE's DRAW was not found, so the DRAW plugin will not be built")
  return()
endif()

cubica_sources(draw_sources draw)
add_library(CubicaDraw MODULE ${draw_sources})
target_link_libraries(CubicaDraw PRIVATE cubica_operations TKDraw)
# As in OCCT's own build: a crash inside a command then becomes a Tcl error.
target_compile_definitions(CubicaDraw PRIVATE OCC_CONVERT_SIGNALS)
add_dependencies(cubica CubicaDraw)

# Plain `pload` reads one list of plugins, so ours holds OCCT's too. `pload -CubicaPlugin` reads the other.
set(resources ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/cubica)
file(READ ${CUBICA_OCCT_DRAW_PLUGINS} occt_plugins)
file(WRITE ${resources}/DrawPlugin "${occt_plugins}\nCUBICA : CubicaDraw\n")
file(WRITE ${resources}/CubicaPlugin "DEFAULT : CUBICA\nCUBICA : CubicaDraw\n")

install(TARGETS CubicaDraw LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${resources}/DrawPlugin ${resources}/CubicaPlugin DESTINATION ${CMAKE_INSTALL_LIBDIR}/cubica)
