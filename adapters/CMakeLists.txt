find_package(PNG REQUIRED)

cubica_layer(adapters)
# OCCT's targets carry no include path.
target_include_directories(cubica_adapters SYSTEM PUBLIC $<BUILD_INTERFACE:${OpenCASCADE_INCLUDE_DIR}>)
target_include_directories(cubica_adapters PRIVATE ${PROJECT_SOURCE_DIR}/algorithms)
target_link_libraries(cubica_adapters PUBLIC cubica::algorithms ${CUBICA_OCCT_MODELING}
                      PRIVATE ${CUBICA_OCCT_EXCHANGE} Eigen3::Eigen Boost::headers PNG::PNG Threads::Threads)
