#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/matrix_form.hpp>
#include <limits>
#include <mutex>
#include <string>

#include "bezier/vector4.hpp"
#include "gap.hpp"
#include "moving_planes.hpp"

namespace cubica {
namespace {

using matrix::Contact;

constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

double largest(const Vec3& a) { return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)}); }

void check(const BezierNet& net) {
  if (std::min(net.degree_u, net.degree_v) < 0 ||
      std::max(net.degree_u, net.degree_v) > MatrixForm::max_degree)
    throw InputError("the matrix form takes degrees from 0 to " + std::to_string(MatrixForm::max_degree));
  if (std::ssize(net.points) != std::ptrdiff_t{net.degree_u + 1} * (net.degree_v + 1))
    throw InputError("a net needs (degree_u + 1)(degree_v + 1) points");
  const auto finite = [](const Vec4& p) { return is_finite(spatial(p)) && std::isfinite(p[3]); };
  if (!is_finite(net.origin) || !std::ranges::all_of(net.points, finite))
    throw InputError("the points of a net must be finite");
  if (std::ranges::all_of(net.points, [](const Vec4& p) { return p[3] == 0; }))
    throw InputError("a net needs a weight that is not zero");
}

/// The nearest sample, and among equals the one nearest to the middle of the square.
PatchPoint representative(const Contact& contact, double noise) {
  const double least = std::ranges::min(contact, {}, &PatchPoint::distance).distance;
  return std::ranges::min(contact, {}, [&](const PatchPoint& p) {
    return p.distance > least + noise ? 1 : std::hypot(p.u - 0.5, p.v - 0.5);
  });
}

/// Where the derivatives give no normal, it is taken from a little further in.
Vec3 normal_at(const BezierNet& net, double u, double v, const Vec3& otherwise) {
  for (const double inward : {0.0, 1e-7, 1e-5, 1e-3}) {
    const matrix::Jet jet = matrix::jet_at(net, std::lerp(u, 0.49, inward), std::lerp(v, 0.48, inward));
    const Vec3 normal = cross(jet.du, jet.dv);
    if (norm(normal) > 1e-10 * (norm(jet.du) + norm(jet.dv))) return normalized(normal);
  }
  return otherwise;
}

/// Polishes the matrix's estimates; if it has none, or one fails, subdivides.
std::vector<Contact> contacts_from(const matrix::Estimates& estimates, const BezierNet& gap,
                                   double tolerance) {
  if (!estimates) return matrix::find_contacts(gap, tolerance);
  std::vector<Contact> contacts;
  for (const auto& estimate : *estimates) {
    const PatchPoint found = matrix::polish(gap, estimate[0], estimate[1]);
    if (!(found.distance <= tolerance) || std::hypot(found.u - estimate[0], found.v - estimate[1]) > 1e-5)
      return matrix::find_contacts(gap, tolerance);
    contacts.push_back({found});
  }
  return contacts;
}

}  // namespace

struct MatrixForm::Data {
  /// Moved by origin + center and scaled to size 1.
  BezierNet net;
  Vec3 center;
  double scale = 0;
  /// Of a ball that holds the net; infinite unless all weights are positive.
  double radius = 0;
  mutable std::once_flag once;
  mutable std::optional<matrix::MovingPlanes> built;

  [[nodiscard]] const matrix::MovingPlanes& planes() const {
    std::call_once(once, [this] { built.emplace(net); });
    return *built;
  }
  [[nodiscard]] Vec3 local(const Vec3& point) const { return (point - net.origin - center) / scale; }
  /// How far rounding alone can put a point of this size off the patch.
  [[nodiscard]] double noise(const Vec3& point) const {
    return 1e-14 + rounding * (largest(point) + largest(center) + largest(net.origin)) / scale;
  }
};

MatrixForm::MatrixForm(const BezierNet& net) {
  check(net);
  auto data = std::make_shared<Data>();
  data->net = net;
  const double heaviest = std::ranges::max(net.points, {}, [](const Vec4& p) { return std::abs(p[3]); })[3];
  double total = 0;
  for (Vec4& p : data->net.points) {
    p = lifted(spatial(p) / heaviest, p[3] / heaviest);
    data->center = data->center + p[3] * spatial(p);
    total += p[3] * p[3];
  }
  data->center = data->center / total;
  data->net = matrix::gap_net(data->net, data->center);
  for (const Vec4& p : data->net.points) data->scale = std::max(data->scale, largest(spatial(p)));
  if (!std::isfinite(data->scale)) throw InputError("the points of a net must be finite");
  if (data->scale == 0) data->scale = 1;
  for (Vec4& p : data->net.points) {
    p = lifted(spatial(p) / data->scale, p[3]);
    data->radius = p[3] > 0 ? std::max(data->radius, norm(projected(p))) : HUGE_VAL;
  }
  data_ = std::move(data);
}

std::vector<PatchPoint> MatrixForm::locate(const Vec3& point, double tolerance) const {
  if (!is_finite(point) || !(tolerance >= 0) || !std::isfinite(tolerance))
    throw InputError("the point must be finite, and the tolerance finite and not negative");
  const Vec3 local = data_->local(point);
  const double noise = data_->noise(point);
  const double within = std::max(tolerance / data_->scale, noise);
  if (!std::isfinite(norm(local)) || norm(local) > data_->radius + within) return {};
  const BezierNet gap = matrix::gap_net(data_->net, local);
  std::vector<PatchPoint> found;
  for (const Contact& contact : contacts_from(data_->planes().invert(local, within), gap, within)) {
    found.push_back(representative(contact, noise));
    found.back().distance *= data_->scale;
  }
  std::ranges::sort(found, {}, &PatchPoint::distance);
  return found;
}

std::vector<PatchHit> MatrixForm::intersect(const Vec3& origin, const Vec3& direction) const {
  if (!is_finite(origin) || !is_finite(direction) || largest(direction) == 0)
    throw InputError("a ray needs a finite origin and a finite direction that is not zero");
  const BezierNet& net = data_->net;
  const Vec3 axis = normalized(direction / largest(direction));
  const Vec3 start = data_->local(origin);
  // Lengths along the ray count from its point nearest to the patch.
  const double lead = -dot(start, axis);
  const Vec3 foot = start + lead * axis;
  const double within = 1e-12 + data_->noise(origin);
  if (!(within < 1e-2))
    throw GeometryError("rounding at the ray's origin hides a patch this small; start the ray nearer to it");
  if (norm(foot) > data_->radius + within || -lead > data_->radius + within) return {};
  const auto along = [&](const PatchPoint& p) {
    return lead + dot(matrix::jet_at(net, p.u, p.v).point, axis);
  };
  std::vector<PatchHit> hits;
  const auto add = [&](const PatchPoint& p, bool runs_inside) {
    if (along(p) < -100 * within) return;
    const Vec3 normal = normal_at(net, p.u, p.v, -axis);
    hits.push_back({std::max(0.0, along(p)) * data_->scale / dot(direction, axis), p.u, p.v, normal,
                    runs_inside || std::abs(dot(normal, axis)) < 4 * std::sqrt(within)});
  };
  const auto estimates = data_->planes().cut(foot, axis, data_->radius + 1e-3);
  for (const Contact& contact : contacts_from(estimates, matrix::gap_net(net, foot, axis), within)) {
    const auto ends = std::ranges::minmax(contact, {}, along);
    if (along(ends.max) - along(ends.min) < 1e-3) {
      add(representative(contact, data_->noise(origin)), false);
      continue;
    }
    add(ends.min, true);
    if (along(ends.min) < -100 * within && along(ends.max) > 100 * within)
      for (const PatchPoint& p : locate(origin, 2 * within * data_->scale)) add(p, true);
    add(ends.max, true);
  }
  std::ranges::sort(hits, {}, &PatchHit::t);
  return hits;
}

}  // namespace cubica
