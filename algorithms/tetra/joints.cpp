// The C1 conditions between patches that share a face.
#include <algorithm>
#include <cubica/error.hpp>
#include <map>
#include <numeric>

#include "tetra/bernstein.hpp"

namespace cubica {
namespace {

using tetra::Index;
using tetra::raised;

/// The indices of that degree on the common face, as each of the two patches writes them.
std::vector<std::array<Index, 2>> face_indices(const TetraPatch& a, const TetraPatch& b, int apex,
                                               int degree) {
  std::vector<std::array<Index, 2>> pairs;
  for (const Index& index : TetraPatch::indices(degree)) {
    if (index[apex] > 0) continue;
    Index other{};
    for (int k = 0; k < 4; ++k) {
      if (k != apex) other[std::ranges::find(b.corners(), a.corners()[k]) - b.corners().begin()] = index[k];
    }
    pairs.push_back({index, other});
  }
  return pairs;
}

void measure(const TetraPatch& first, const TetraPatch& second, Joint& joint) {
  const int degree = std::max(first.degree(), second.degree());
  const TetraPatch a = first.elevated(degree);
  const TetraPatch b = second.elevated(degree);
  const double largest = std::max(tetra::largest_weight(a), tetra::largest_weight(b));
  if (largest == 0) return;
  for (const auto& [in_a, in_b] : face_indices(a, b, joint.apexes[0], degree))
    joint.c0 = std::max(joint.c0, std::abs(a[in_a] - b[in_b]) / largest);

  const auto slopes_a = tetra::slopes(a.corners());
  const auto slopes_b = tetra::slopes(b.corners());
  const auto of_a = [&](const Index& index) { return tetra::gradient_weight(a, slopes_a, index) / largest; };
  const auto of_b = [&](const Index& index) { return tetra::gradient_weight(b, slopes_b, index) / largest; };
  double steepest = 0;
  for (const Index& index : TetraPatch::indices(degree - 1))
    steepest = std::max({steepest, norm(of_a(index)), norm(of_b(index))});
  if (steepest == 0) return;
  for (const auto& [in_a, in_b] : face_indices(a, b, joint.apexes[0], degree - 1))
    joint.c1 = std::max(joint.c1, norm(of_a(in_a) - of_b(in_b)) / steepest);
}

/// Σ factor·weight = 0, over all patches' weights in one list.
struct Term {
  std::size_t weight = 0;
  double factor = 0;
};
using Condition = std::vector<Term>;

std::vector<Condition> conditions_of(std::span<const TetraPatch> patches) {
  std::vector<Condition> conditions;
  const int degree = patches[0].degree();
  const std::size_t count = TetraPatch::indices(degree).size();
  for (const Joint& joint : joints(patches)) {
    const TetraPatch& a = patches[joint.patches[0]];
    const TetraPatch& b = patches[joint.patches[1]];
    const auto place = [&](int side, const Index& index) {
      return joint.patches[side] * count + tetra::position(index);
    };
    for (const auto& [in_a, in_b] : face_indices(a, b, joint.apexes[0], degree))
      conditions.push_back({{place(0, in_a), 1}, {place(1, in_b), -1}});
    // The two small tetrahedra on each small triangle of the face carry one linear function.
    const std::array<double, 4> apex = a.barycentric(b.corners()[joint.apexes[1]]);
    const double length = std::sqrt(std::inner_product(apex.begin(), apex.end(), apex.begin(), 1.0));
    for (const auto& [in_a, in_b] : face_indices(a, b, joint.apexes[0], degree - 1)) {
      Condition& condition = conditions.emplace_back();
      condition.push_back({place(1, raised(in_b, joint.apexes[1])), -1 / length});
      for (int k = 0; k < 4; ++k) condition.push_back({place(0, raised(in_a, k)), apex[k] / length});
    }
  }
  return conditions;
}

double squared(const std::vector<double>& v) {
  return std::inner_product(v.begin(), v.end(), v.begin(), 0.0);
}

/// Conjugate gradients on the normal equations, whose steps add up to the least change. The weights are at
/// most 1 in size, and the first `held` stay.
void project(const std::vector<Condition>& conditions, std::size_t held, std::vector<double>& weights) {
  const auto apply = [&](const std::vector<double>& v) {
    std::vector<double> image(conditions.size());
    for (std::size_t i = 0; i < image.size(); ++i) {
      for (const Term& term : conditions[i]) image[i] += term.factor * v[term.weight];
    }
    return image;
  };
  std::vector<double> residual = apply(weights);
  std::vector<double> direction(weights.size());
  double before = 1;
  for (int iteration = 0; iteration < 20000; ++iteration) {
    if (std::ranges::all_of(residual, [](double entry) { return std::abs(entry) < 2e-15; })) return;
    std::vector<double> descent(weights.size());
    for (std::size_t i = 0; i < residual.size(); ++i) {
      for (const Term& term : conditions[i]) {
        if (term.weight >= held) descent[term.weight] -= term.factor * residual[i];
      }
    }
    const double now = squared(descent);
    // Conditions that repeat each other disagree by rounding, which further steps would only magnify.
    if (now <= 1e-14 * squared(residual)) return;
    for (std::size_t j = 0; j < direction.size(); ++j)
      direction[j] = descent[j] + now / before * direction[j];
    before = now;
    const std::vector<double> image = apply(direction);
    const double step = now / squared(image);
    for (std::size_t j = 0; j < weights.size(); ++j) weights[j] += step * direction[j];
    for (std::size_t i = 0; i < residual.size(); ++i) residual[i] += step * image[i];
  }
}

}  // namespace

std::vector<Joint> joints(std::span<const TetraPatch> patches) {
  struct Side {
    std::size_t patch = 0;
    int apex = 0;
  };
  using Face = std::array<std::array<double, 3>, 3>;
  std::map<Face, std::vector<Side>> sides;
  std::vector<Joint> found;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    const TetraPatch::Corners& corners = patches[i].corners();
    for (int apex = 0; apex < 4; ++apex) {
      Face face{};
      for (int k = 0; k < 9; ++k) face[k / 3][k % 3] = corners[(apex + 1 + k / 3) % 4][k % 3];
      std::ranges::sort(face);
      std::vector<Side>& known = sides[face];
      for (const Side& side : known) {
        if (patches[side.patch].barycentric(corners[apex])[side.apex] > 0) {
          throw InputError("patches " + std::to_string(side.patch + 1) + " and " + std::to_string(i + 1) +
                           " overlap: they lie on the same side of their common face");
        }
        found.push_back({{side.patch, i}, {side.apex, apex}});
        measure(patches[side.patch], patches[i], found.back());
      }
      known.push_back({i, apex});
    }
  }
  std::ranges::sort(found, {}, &Joint::patches);
  return found;
}

void impose_c1(std::span<TetraPatch> patches) {
  if (patches.size() > 1000) throw InputError("C1 can be imposed on up to 1,000 patches at a time");
  int degree = 1;
  double largest = 0;
  for (const TetraPatch& patch : patches) {
    degree = std::max(degree, patch.degree());
    largest = std::max(largest, tetra::largest_weight(patch));
  }
  if (largest == 0) return;
  const std::vector<Index> indices = TetraPatch::indices(degree);
  std::vector<TetraPatch> result;
  std::vector<double> given;
  for (const TetraPatch& patch : patches) {
    result.push_back(patch.elevated(degree));
    for (const Index& index : indices) given.push_back(result.back()[index] / largest);
  }
  std::vector<double> weights = given;
  project(conditions_of(result), indices.size(), weights);
  for (std::size_t j = 0; j < weights.size(); ++j) {
    if (std::abs(weights[j] - given[j]) < 1e-14) continue;
    // A corner or an edge that a neighbour interpolates gets true zeros.
    result[j / indices.size()][indices[j % indices.size()]] =
        tetra::tidied(largest * weights[j], largest * std::max(std::abs(weights[j]), 1.0));
  }
  for (const Joint& joint : joints(result)) {
    if (joint.c0 < 1e-9 && joint.c1 < 1e-9) continue;
    throw GeometryError("patches " + std::to_string(joint.patches[0] + 1) + " and " +
                        std::to_string(joint.patches[1] + 1) +
                        " could not be made C1 to 1e-9; use fewer or rounder tetrahedra, or a higher degree");
  }
  std::ranges::move(result, patches.begin());
}

}  // namespace cubica
