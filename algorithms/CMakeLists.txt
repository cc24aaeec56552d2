cubica_layer(algorithms)
target_link_libraries(cubica_algorithms PRIVATE Eigen3::Eigen Boost::headers FLINT::FLINT Threads::Threads)

# Loops over rays become vector instructions only if both sides of a choice may be computed. Without fused
# multiplications, every instruction set rounds alike.
set_source_files_properties(
  classify/solid/convex.cpp classify/solid/convex_rays.cpp
  classify/solid/face_stream.cpp classify/solid/ray_stream.cpp classify/solid/ray_tree_stream.cpp
  PROPERTIES COMPILE_OPTIONS "-fno-trapping-math;-ffp-contract=off")
