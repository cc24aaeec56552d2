// A clipped quadric as an end of a tube.
#pragma once
#include <cubica/blend.hpp>
#include <string>

#include "blend/pencil.hpp"

namespace cubica {

/// Throws InputError for the wrong degrees, and GeometryError unless the end curve is an ellipse.
/// `name` is "first" or "second".
EllipticEnd<Rational> elliptic_end(const ClippedQuadric& end, const std::string& name);

/// The end in coordinates whose origin is at `origin`.
EllipticEnd<Rational> recentered(EllipticEnd<Rational> end, const Vec3& origin);

/// The plane's normal points along `end.direction`. Each double is read as the shortest decimal that
/// rounds to it, which is the number that its user typed.
ClippedQuadric clipped_quadric(const PipeEnd& end);

}  // namespace cubica
