// The round ports of parts, and joining them. docs/ports.md has the rules.
#pragma once
#include <TopoDS_Face.hxx>
#include <TopoDS_Shape.hxx>
#include <cubica/blend.hpp>
#include <utility>
#include <vector>

namespace cubica::occt {

/// The outside of a pipe, or its bore, where it ends.
struct PortWall {
  /// In the port's plane, as if the rim had no fillet or chamfer.
  double radius = 0;
  /// The change of radius per unit length along the port's direction.
  double slope = 0;
  /// Where the flat end face stops, or the crest is if there is no such face.
  double face_radius = 0;
  /// How far behind the port's plane a fillet or chamfer starts; 0 for a square rim.
  double setback = 0;
};

struct Port {
  /// In the plane that touches the end of the pipe.
  Vec3 center;
  /// A unit vector out of the part.
  Vec3 direction;
  PortWall outer;
  /// All zero for a solid rod.
  PortWall inner;
  /// False for a shoulder, the floor of a socket, or an end that something covers.
  bool open = true;
  /// How far the part's edges may be from the port's circles.
  double tolerance = default_tolerance;
  /// The solid that has the port; null if it is on loose faces or edges.
  TopoDS_Shape body;
  /// The end face, and the fillets and chamfers of its rim.
  std::vector<TopoDS_Face> faces;
};

/// Open pipe ends first, then the ends of rods, then ports that are not open. Within each kind, those that
/// reach out farthest come first, and ties go by x, y and z.
[[nodiscard]] std::vector<Port> find_ports(const TopoDS_Shape& shape);

/// The port of `owner` that has this edge or face in its rim. Without an owner, a flat face is taken as the
/// end of a cylinder, and a circle or an arc as the end of a rod along the axis it turns about.
/// Throws GeometryError if there is no such port, or InputError for another kind of shape.
[[nodiscard]] Port port_of(const TopoDS_Shape& edge_or_face, const TopoDS_Shape& owner = {});

/// The indices of the two ports that best face each other, open ones before others. Throws GeometryError
/// if the lists have no two ports in different places.
[[nodiscard]] std::pair<std::size_t, std::size_t> facing_ports(const std::vector<Port>& from,
                                                               const std::vector<Port>& to);

/// The ends to give to cubica::blend. They have walls if both ports have bores.
[[nodiscard]] std::pair<PipeEnd, PipeEnd> pipe_ends(const Port& from, const Port& to);

struct Fused {
  /// One valid solid.
  TopoDS_Shape solid;
  /// Whether the three also meet away from the ports, which may block the passage.
  bool overlapping = false;
};

/// The bodies of both ports and the solid `tube` between them, with the ports' fillets and chamfers filled.
/// The arguments are not changed. Throws GeometryError if that gives no single valid solid.
///
///     const auto [from, to] = pipe_ends(a, b);
///     fuse(a, make_solid(blend(from, to)), b).solid;
[[nodiscard]] Fused fuse(const Port& from, const TopoDS_Shape& tube, const Port& to);

}  // namespace cubica::occt
