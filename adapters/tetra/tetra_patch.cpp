#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/tetra_patch.hpp>

#include "cover/maybe_empty.hpp"
#include "cover/shells.hpp"
#include "tetra/bernstein.hpp"
#include "tetra/biquadratic_shape.hpp"

namespace cubica::occt {
namespace {

using tetra::Index;

template <class Test>
bool all_weights(const TetraPatch& patch, Test test) {
  return std::ranges::all_of(TetraPatch::indices(patch.degree()),
                             [&](const Index& index) { return test(index, patch[index]); });
}

bool holds_face(const TetraPatch& patch, int apex) {
  return all_weights(patch,
                     [&](const Index& index, double weight) { return index[apex] > 0 || weight == 0; });
}

/// Divides f by the apex's coordinate, which takes the opposite face out of the surface.
TetraPatch without_face(const TetraPatch& patch, int apex) {
  TetraPatch rest(patch.corners(), std::max(patch.degree() - 1, 1));
  for (const Index& index : TetraPatch::indices(rest.degree())) {
    rest[index] = patch.degree() == 1
                      ? patch[tetra::raised({}, apex)]
                      : patch[tetra::raised(index, apex)] * patch.degree() / (index[apex] + 1);
  }
  return rest;
}

/// At their true degrees, and with a face that two patches hold left to the first.
std::vector<TetraPatch> prepared(std::span<const TetraPatch> patches) {
  std::vector<TetraPatch> result;
  for (const TetraPatch& patch : patches) {
    const std::string name = "patch " + std::to_string(result.size() + 1);
    if (tetra::largest_weight(patch) == 0)
      throw InputError(name + " has no surface: all its weights are zero");
    result.push_back(tetra::reduced(patch));
    if (result.back().degree() > 3) {
      throw InputError(name + " has degree " + std::to_string(result.back().degree()) +
                       "; only patches of degree one to three, or elevated from those, give faces");
    }
  }
  for (const Joint& joint : joints(patches)) {
    if (!holds_face(result[joint.patches[0]], joint.apexes[0])) continue;
    TetraPatch& second = result[joint.patches[1]];
    while (holds_face(second, joint.apexes[1])) second = without_face(second, joint.apexes[1]);
  }
  return result;
}

bool keeps_sign(const TetraPatch& patch, double sign) {
  return all_weights(patch, [&](const Index& /*index*/, double weight) { return sign * weight >= 0; });
}

/// The shape is null if the patch gives no face.
ImplicitShape convert_one(const TetraPatch& patch, const ConvertOptions& options) {
  const bool on_boundary =
      std::ranges::any_of(std::array{0, 1, 2, 3}, [&](int apex) { return holds_face(patch, apex); });
  if (keeps_sign(patch, 1) && (options.solid || !on_boundary)) return {};
  ExactPolynomial f = patch.polynomial();
  if (keeps_sign(patch, -1) && !on_boundary) {
    if (!options.solid) return {};
    // The whole tetrahedron: any equation that is negative on it will do, and a distant plane is the
    // simplest.
    const auto [low, high] = std::ranges::minmax(patch.corners(), {}, &Vec3::x);
    f = ExactPolynomial::variable(0) - Rational::from_double(2 * high.x - low.x);
  }
  return convert_maybe_empty(f, TetrahedronDomain{patch.corners()}, options);
}

}  // namespace

PatchShape convert(std::span<const TetraPatch> patches, const ConvertOptions& options) {
  if (patches.empty()) throw InputError("there are no patches to convert");
  if (options.solid && patches.size() > 1)
    throw InputError("a solid takes one patch, and there are " + std::to_string(patches.size()));
  PatchShape result;
  std::vector<TopoDS_Shape> shapes;
  double size = 0;
  for (const TetraPatch& patch : patches) {
    for (const Vec3& corner : patch.corners()) size = std::max(size, norm(corner - patch.corners()[0]));
  }
  if (size < 1e-5) throw InputError("the tetrahedra are smaller than 1e-5; change the unit");
  const double tolerance = options.tolerance == 0 ? 2e-7 * size : options.tolerance;
  if (!(tolerance > 0.999e-10 * size && tolerance < 1.001e-3 * size))
    throw InputError("the tolerance must be from 1e-10 to 1e-3 of the tetrahedra's size");
  const ConvertOptions each{.solid = options.solid, .tolerance = options.tolerance};
  for (const TetraPatch& patch : prepared(patches)) {
    if (options.progress) options.progress(result.methods.size(), patches.size());
    ImplicitShape made;
    if (const auto net = tetra::biquadratic(patch)) made.shape = biquadratic_shape(*net, options.solid);
    PatchMethod method = PatchMethod::biquadratic;
    if (made.shape.IsNull()) {
      const std::string name = "patch " + std::to_string(result.methods.size() + 1) + ": ";
      try {
        made = convert_one(patch, each);
      } catch (const InputError& error) {
        throw InputError(name + error.what());
      } catch (const GeometryError& error) {
        throw GeometryError(name + error.what());
      }
      method = made.shape.IsNull() ? PatchMethod::empty : PatchMethod::converter;
    }
    result.methods.push_back(method);
    if (method != PatchMethod::empty) shapes.push_back(made.shape);
    result.exact = result.exact && made.exact;
    result.deviation = std::max(result.deviation, made.deviation);
  }
  if (shapes.empty()) {
    throw GeometryError(options.solid ? "the result is empty: f is not negative anywhere in the tetrahedron"
                                      : "the result is empty: f changes sign in no tetrahedron; give a patch "
                                        "weights of both signs, or move its corners");
  }
  result.shape = patches.size() == 1 ? shapes[0] : sewn(together(shapes), 2 * tolerance).shape;
  if (result.shape.IsNull())
    throw GeometryError("the patches' faces do not sew into valid shells; convert the patches one at a time");
  return result;
}

}  // namespace cubica::occt
