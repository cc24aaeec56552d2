cubica_layer(algorithms)
target_link_libraries(cubica_algorithms PRIVATE Eigen3::Eigen Boost::headers FLINT::FLINT Threads::Threads)
