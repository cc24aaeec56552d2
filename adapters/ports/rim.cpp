#include "ports/rim.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <algorithm>
#include <cubica/occt/convert.hpp>

namespace cubica::occt {
namespace {

// Sines of angles to the axis. A wall is within 80 degrees of it, and a chamfer at least 14 off.
constexpr double steepest_wall = 0.985;
constexpr double gentlest_chamfer = 0.24;
// Within 25 degrees, a cone longer than the wall behind it is a taper, as on a hose barb.
constexpr double steepest_taper = 0.42;
// As fractions of the outer radius. A longer cone is the pipe itself.
constexpr double longest_chamfer = 0.45;
constexpr double longest_fillet = 1;
constexpr int most_rim_faces = 4;
constexpr double most_spread = 1e-2;

/// A flank of a ring, as a place on the profile.
struct Place {
  const Ring* ring;
  int side;

  [[nodiscard]] const Circle& circle() const { return ring->circle; }
  [[nodiscard]] const Flank& flank() const { return ring->flanks.at(side); }
  [[nodiscard]] Place across() const { return {ring, 1 - side}; }
  [[nodiscard]] bool is_free() const { return flank().faces.empty(); }
  [[nodiscard]] double steepness() const { return std::abs(flank().outward); }
  [[nodiscard]] double rise(const Vec3& direction) const {
    return dot(circle().axis, direction) > 0 ? flank().upward : -flank().upward;
  }
  [[nodiscard]] bool is_wall_behind(const Vec3& direction) const {
    return rise(direction) < 0 && steepness() <= steepest_wall;
  }
};

/// On a face of revolution with one crest. One of its two parameters runs along the profile.
Vec3 highest_point(const TopoDS_Face& face, const Port& port) {
  const BRepAdaptor_Surface surface(face);
  const auto at = [&](const std::array<double, 2>& fractions) {
    return to_vec3(
        surface.Value(std::lerp(surface.FirstUParameter(), surface.LastUParameter(), fractions[0]),
                      std::lerp(surface.FirstVParameter(), surface.LastVParameter(), fractions[1])));
  };
  std::array best{0.5, 0.5};
  for (const int axis : {0, 1}) {
    std::array low = best;
    std::array high = best;
    for (int halving = 2; halving < 30; ++halving) {
      low.at(axis) = best.at(axis) - 1e-5;
      high.at(axis) = best.at(axis) + 1e-5;
      best.at(axis) += std::copysign(std::ldexp(1.0, -halving), dot(at(high) - at(low), port.direction));
    }
  }
  return at(best);
}

class RimReader {
 public:
  explicit RimReader(const std::vector<Ring>& rings) : rings_(rings) {}

  /// The port whose end lies on this flank, just inside its ring.
  [[nodiscard]] std::optional<Port> read(const Place& inward) const {
    if (inward.is_free()) return read_border(inward.across());
    // A flank that leads toward the axis has its normal on this side.
    const Vec3 direction = (inward.side == 0 ? 1 : -1) * inward.circle().axis;
    Port port{.center = inward.circle().center, .direction = direction};
    if (inward.flank().flat) return read_flat(port, inward);
    if (inward.flank().spread > most_spread || inward.across().flank().spread > most_spread)
      return std::nullopt;
    return inward.rise(direction) > 0 ? read_rounded(port, inward) : read_crest(port, inward);
  }

 private:
  [[nodiscard]] std::optional<Place> far_end(const Place& place) const {
    const Flank& flank = place.flank();
    if (flank.next_ring < 0) return std::nullopt;
    return Place{&rings_[flank.next_ring], flank.next_flank};
  }

  static void add_faces(Port& port, const Place& place) {
    for (const TopoDS_Face& face : place.flank().faces) {
      if (std::ranges::none_of(port.faces, [&](const TopoDS_Face& had) { return had.IsSame(face); }))
        port.faces.push_back(face);
    }
  }

  static double depth_of(const Port& port, const Place& place) {
    return dot(port.center - place.circle().center, port.direction);
  }

  /// Follows the profile back over fillets and chamfers to the wall. `sense` is 1 outside and -1 in the bore.
  /// A port without such a wall is not open.
  PortWall read_wall(Port& port, const Place& start, int sense) const {
    std::vector<Place> path{start};
    std::size_t wall = 0;
    const double longest = start.steepness() > steepest_wall ? longest_fillet : longest_chamfer;
    while (path.size() <= most_rim_faces) {
      const Place here = path.back();
      const auto end = far_end(here);
      if (!end || here.flank().flat || sense * here.flank().outward < gentlest_chamfer) break;
      const double depth = depth_of(port, *end);
      const double size = std::max(end->circle().radius, port.outer.radius);
      const bool straight = std::abs(here.flank().outward + end->flank().outward) < most_spread;
      if (depth <= depth_of(port, here) || depth > (straight ? longest_chamfer : longest) * size) break;
      if (const auto beyond = far_end(end->across());
          beyond && straight && here.steepness() < steepest_taper && depth_of(port, *beyond) < 2 * depth)
        break;
      path.push_back(end->across());
      if (path.back().is_wall_behind(port.direction) && path.back().steepness() < here.steepness() &&
          path.back().steepness() < (wall == 0 ? 1 : path[wall].steepness()) - most_spread)
        wall = path.size() - 1;
    }
    const Place& place = path[wall];
    for (std::size_t i = 0; i < wall; ++i) add_faces(port, path[i]);
    port.tolerance = std::max(port.tolerance, place.ring->tolerance);
    PortWall result{.radius = place.circle().radius, .face_radius = start.circle().radius};
    if (!place.is_wall_behind(port.direction)) {
      port.open = port.open && place.is_free();
      return result;
    }
    result.slope = place.flank().outward / place.rise(port.direction) + 0.0;
    const double depth = depth_of(port, place);
    result.setback = depth > port.tolerance ? depth : 0;
    result.radius += result.slope * result.setback;
    return result;
  }

  static bool covers_center(const Place& place) {
    return std::ranges::any_of(place.flank().faces, [&](const TopoDS_Face& face) {
      return BRepClass_FaceClassifier(face, to_point(place.circle().center), place.ring->tolerance).State() !=
             TopAbs_OUT;
    });
  }

  [[nodiscard]] std::optional<Port> read_flat(Port port, const Place& inward) const {
    if (inward.flank().outward > 0 || inward.across().flank().flat) return std::nullopt;
    port.outer = read_wall(port, inward.across(), 1);
    Place last = inward;
    for (auto end = far_end(last); end && end->circle().radius < last.circle().radius; end = far_end(last)) {
      add_faces(port, last);
      last = end->across();
      if (last.flank().flat) continue;
      port.inner = read_wall(port, last, -1);
      return port;
    }
    add_faces(port, last);
    return port.open && covers_center(last) ? std::optional(port) : std::nullopt;
  }

  /// An end that is only a circle, where two chamfers or fillets meet, or one meets a wall.
  [[nodiscard]] std::optional<Port> read_crest(Port port, const Place& inward) const {
    const Place outward = inward.across();
    if (outward.is_free() || outward.flank().flat || outward.rise(port.direction) > 0 ||
        outward.flank().outward < inward.flank().outward + most_spread)
      return std::nullopt;
    port.outer = read_wall(port, outward, 1);
    port.inner = read_wall(port, inward, -1);
    return port.open ? std::optional(port) : std::nullopt;
  }

  /// An end that is one curved face from the outside to the bore.
  [[nodiscard]] std::optional<Port> read_rounded(Port port, const Place& inward) const {
    const auto end = far_end(inward);
    if (!end || end->circle().radius >= inward.circle().radius || end->rise(port.direction) <= 0)
      return std::nullopt;
    const Vec3 crest = highest_point(inward.flank().faces.front(), port);
    port.center = port.center + dot(crest - port.center, port.direction) * port.direction;
    add_faces(port, inward);
    port.outer = read_wall(port, inward.across(), 1);
    port.inner = read_wall(port, end->across(), -1);
    port.outer.face_radius = port.inner.face_radius = norm(crest - port.center);
    return port.open ? std::optional(port) : std::nullopt;
  }

  /// The free border of a tube that is only a surface.
  [[nodiscard]] std::optional<Port> read_border(const Place& wall) const {
    if (wall.is_free() || wall.steepness() > steepest_wall) return std::nullopt;
    Port port{.center = wall.circle().center,
              .direction = (wall.flank().upward > 0 ? -1 : 1) * wall.circle().axis};
    port.outer = read_wall(port, wall, 1);
    return port;
  }

  const std::vector<Ring>& rings_;
};

}  // namespace

std::vector<Port> ports_among(const std::vector<Ring>& rings) {
  const RimReader reader(rings);
  std::vector<Port> ports;
  for (const Ring& ring : rings) {
    for (const int side : {0, 1})
      if (auto port = reader.read({&ring, side})) ports.push_back(std::move(*port));
  }
  return ports;
}

}  // namespace cubica::occt
