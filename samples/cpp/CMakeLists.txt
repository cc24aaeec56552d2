# A project of its own, which uses an installed Cubica:
#   cmake -S samples/cpp -B build-samples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build-samples
cmake_minimum_required(VERSION 3.22)
project(cubica_samples LANGUAGES CXX)

find_package(cubica 0.1 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE cubica::adapters)
endforeach()
