#include "blend/spheres.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

namespace cubica {
namespace {

/// |x − base|² − 2·(x − base)·offset + power = 0. With the base near the rings, a huge sphere loses no
/// digits.
struct Sphere {
  Vec3 base;
  Vec3 offset;
  double power = 0;

  [[nodiscard]] Vec3 center() const { return base + offset; }
  [[nodiscard]] double at(const Vec3& x) const { return dot(x - base, x - base - 2 * offset) + power; }
};

/// Where two spheres meet. The radius is left squared, since it may be imaginary on the way.
Ring meet(const Sphere& a, const Sphere& b, const Ring& near) {
  const Vec3 line = b.center() - a.center();
  const Vec3 normal = line / std::copysign(norm(line), dot(line, near.normal));
  const Vec3 foot = a.center() + dot(near.center - a.center(), normal) * normal;
  const Vec3 center = foot + (b.at(foot) - a.at(foot)) / (2 * dot(line, normal)) * normal;
  return {center, normal, -a.at(center), near.slope};
}

/// The sphere through `ring`, on which `other` lies on average.
Sphere through(const Ring& ring, const Ring& other) {
  const Vec3 chord = other.center - ring.center;
  const double distance = (dot(chord, chord) + (other.radius - ring.radius) * (other.radius + ring.radius)) /
                          (2 * dot(chord, ring.normal));
  return {ring.center, distance * ring.normal, -ring.radius * ring.radius};
}

/// Gauss-Newton on the spheres. A joint depends on two of them, so the system is block tridiagonal.
class SphereFit {
 public:
  explicit SphereFit(const std::vector<Ring>& targets) : targets_(targets), count_(targets.size() - 1) {
    for (std::size_t i = 0; i < count_; ++i) {
      Sphere forward = through(targets[i], targets[i + 1]);
      const Sphere backward = through(targets[i + 1], targets[i]);
      if (i > 0) forward.offset = forward.offset + 0.5 * (backward.center() - forward.center());
      spheres_.push_back(i + 1 == count_ ? backward : forward);
    }
  }

  std::vector<Sphere> solve() {
    for (int iteration = 0; iteration < 12 && improve() > 1e-4; ++iteration) {
    }
    return std::move(spheres_);
  }

 private:
  using Misfit = Eigen::Matrix<double, 7, 1>;
  using Slopes = Eigen::Matrix<double, 7, 4>;

  [[nodiscard]] double span(std::size_t i) const { return norm(targets_[i + 1].center - targets_[i].center); }

  /// The two outer spheres only slide along their ends' axes.
  [[nodiscard]] Sphere moved(std::size_t i, const Eigen::Vector4d& step) const {
    Sphere sphere = spheres_[i];
    const double size = span(i);
    if (i == 0 || i + 1 == count_) {
      sphere.offset = sphere.offset + size * step[0] * targets_[i == 0 ? 0 : count_].normal;
    } else {
      sphere.offset = sphere.offset + size * Vec3{step[0], step[1], step[2]};
      sphere.power += size * size * step[3];
    }
    return sphere;
  }

  /// A wrong radius shows most, then a shift to the side. Sliding and tilting hardly change the surface.
  [[nodiscard]] Misfit misfit(std::size_t joint, const Sphere& a, const Sphere& b) const {
    const Ring& target = targets_[joint];
    const Ring ring = meet(a, b, target);
    const double spacing = (span(joint - 1) + span(joint)) / 2;
    const double along = dot(ring.center - target.center, target.normal);
    const Vec3 aside = ring.center - target.center - along * target.normal;
    const Vec3 shift = 0.5 / (spacing + target.radius) * aside + 0.1 * along / spacing * target.normal;
    const Vec3 tilt = 0.05 * (ring.normal - target.normal);
    const double swell = (ring.radius / target.radius - target.radius) / 2 - target.slope * along;
    Misfit result;
    result << swell / target.radius, shift.x, shift.y, shift.z, tilt.x, tilt.y, tilt.z;
    return result;
  }

  /// Returns the size of its step.
  double improve() {
    constexpr double nudge = 1e-7;
    std::vector<Eigen::Matrix4d> diagonal(count_, 1e-6 * Eigen::Matrix4d::Identity());
    std::vector<Eigen::Matrix4d> coupling(count_, Eigen::Matrix4d::Zero());
    std::vector<Eigen::Vector4d> pull(count_, Eigen::Vector4d::Zero());
    for (std::size_t i = 0; i + 1 < count_; ++i) {
      const Misfit now = misfit(i + 1, spheres_[i], spheres_[i + 1]);
      Slopes before;
      Slopes after;
      for (int k = 0; k < 4; ++k) {
        const Eigen::Vector4d step = nudge * Eigen::Vector4d::Unit(k);
        before.col(k) = (misfit(i + 1, moved(i, step), spheres_[i + 1]) - now) / nudge;
        after.col(k) = (misfit(i + 1, spheres_[i], moved(i + 1, step)) - now) / nudge;
      }
      diagonal[i] = (diagonal[i] + before.transpose() * before).inverse().eval();
      pull[i] -= before.transpose() * now;
      coupling[i] = before.transpose() * after;
      const Eigen::Matrix4d factor = coupling[i].transpose() * diagonal[i];
      diagonal[i + 1] += after.transpose() * after - factor * coupling[i];
      pull[i + 1] -= after.transpose() * now + factor * pull[i];
    }
    diagonal.back() = diagonal.back().inverse().eval();
    double largest = 0;
    Eigen::Vector4d step = Eigen::Vector4d::Zero();
    for (std::size_t i = count_; i-- > 0;) {
      step = pull[i] = diagonal[i] * (pull[i] - coupling[i] * step);
      largest = std::max(largest, step.norm());
    }
    for (std::size_t i = 0; i < count_; ++i) spheres_[i] = moved(i, std::min(1.0, 0.5 / largest) * pull[i]);
    return largest;
  }

  const std::vector<Ring>& targets_;
  std::size_t count_;
  std::vector<Sphere> spheres_;
};

/// A cubic is a tube only if its sphere's centre lies between those of the two spheres that touch it along
/// its rings. Changes the slopes of the joints where that fails, or all but fails.
bool settle_slopes(std::vector<Ring>& rings, const std::vector<Sphere>& spheres) {
  const auto ahead = [&](std::size_t sphere, std::size_t ring) {
    return dot(spheres[sphere].center() - rings[ring].center, rings[ring].normal) -
           rings[ring].radius * rings[ring].slope;
  };
  std::vector<double> margins;
  for (std::size_t i = 0; i < spheres.size(); ++i) {
    const double both = ahead(i, i) - ahead(i, i + 1);
    margins.push_back(0.1 * (i == 0                    ? 2 * ahead(i, i)
                             : i + 1 == spheres.size() ? -2 * ahead(i, i + 1)
                                                       : both));
  }
  for (std::size_t i = 1; i < spheres.size(); ++i) {
    std::array<double, 2> range{-HUGE_VAL, HUGE_VAL};
    const auto bound = [&](double limit, bool from_below) {
      range = {from_below ? std::max(range[0], limit) : range[0],
               from_below ? range[1] : std::min(range[1], limit)};
    };
    bound(ahead(i - 1, i) + margins[i - 1], margins[i - 1] > 0);
    bound(ahead(i, i) - margins[i], margins[i] < 0);
    if (!(range[0] <= range[1])) return false;
    rings[i].slope += std::clamp(0.0, range[0], range[1]) / rings[i].radius;
  }
  return true;
}

bool is_coaxial(const Ring& ring, const Ring& first) {
  return norm(cross(ring.normal, first.normal)) < 1e-14 &&
         norm(cross(ring.center - first.center, first.normal)) < 1e-13 * ring.radius;
}

}  // namespace

std::vector<Ring> cospherical(const std::vector<Ring>& targets) {
  if (targets.size() == 2 ||
      std::ranges::all_of(targets, [&](const Ring& ring) { return is_coaxial(ring, targets[0]); })) {
    return targets;
  }
  const std::vector<Sphere> spheres = SphereFit(targets).solve();
  std::vector<Ring> rings = targets;
  for (std::size_t i = 1; i < spheres.size(); ++i) {
    rings[i] = meet(spheres[i - 1], spheres[i], targets[i]);
    if (!(rings[i].radius > 0)) return {};
    rings[i].radius = std::sqrt(rings[i].radius);
  }
  if (!settle_slopes(rings, spheres)) return {};
  return rings;
}

// Each joint belongs to a sphere that rests on the common line, and each piece's sphere is centred halfway
// between two such resting points.
std::vector<Ring> flat_sided(const Ring& from, const Ring& to, int pieces) {
  const Vec3& along = from.normal;
  const double length = dot(to.center - from.center, along);
  const double growth = to.radius - from.radius;
  const Vec3 offset = to.center - from.center - length * along;
  if (pieces < 2 || from.slope != 0 || to.slope != 0 || norm(to.normal - along) > 1e-12 || !(length > 0) ||
      !(std::abs(norm(offset) - std::abs(growth)) < 1e-10 * std::abs(growth))) {
    return {};
  }
  const Vec3 up = offset / growth;
  // A tilted joint's far side lies behind or ahead of its resting point, which therefore makes room.
  const double lean = 2 * growth / length;
  const double room =
      std::clamp((from.radius + to.radius) / 2 * lean / (1 + lean * lean) / length, -0.3, 0.3);
  const auto rest = [&](int i) {
    const double t = static_cast<double>(i) / pieces;
    return length * (t + 2 * room * t * (1 - t));
  };
  const auto sphere = [&](int i) {
    const double t = static_cast<double>(i) / (pieces - 1);
    return from.center + (rest(i) + rest(i + 1)) / 2 * along + t * t * (3 - 2 * t) * offset;
  };
  std::vector<Ring> rings{from};
  for (int i = 1; i < pieces; ++i) {
    const Vec3 normal = normalized(sphere(i) - sphere(i - 1));
    const Vec3 touch = from.center + rest(i) * along - from.radius * up;
    const Vec3 center = sphere(i) + dot(touch - sphere(i), normal) * normal;
    rings.push_back({center, normal, norm(touch - center), dot(normal, up) / dot(normal, along)});
  }
  rings.push_back(to);
  return rings;
}

}  // namespace cubica
