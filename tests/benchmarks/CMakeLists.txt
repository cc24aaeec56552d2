# One program for each NAME_benchmark.cpp, built only on request; run.sh does that.
find_package(benchmark CONFIG QUIET)
if(NOT benchmark_FOUND)
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name} PRIVATE CUBICA_SHARED_DIR="${CUBICA_SHARED_DIR}")
  target_link_libraries(${name} PRIVATE benchmark::benchmark_main cubica::adapters ${CUBICA_OCCT_EXCHANGE}
                        TKOffset Boost::headers FLINT::FLINT)
endforeach()
