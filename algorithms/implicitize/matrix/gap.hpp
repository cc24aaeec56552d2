// Where a patch meets a point or a line, as the zeros of the vector from that to the patch.
#pragma once
#include <cubica/matrix_form.hpp>
#include <vector>

namespace cubica::matrix {

struct Jet {
  Vec3 point;
  Vec3 du;
  Vec3 dv;
};

/// Ignores the net's origin.
[[nodiscard]] Jet jet_at(const BezierNet& net, double u, double v);

/// The net relative to `point`, less its part along `axis`, which has length 1 or 0.
[[nodiscard]] BezierNet gap_net(const BezierNet& net, const Vec3& point, const Vec3& axis = {});

enum class Free { both, u, v };

/// Newton's method for the least gap, kept inside the unit square.
[[nodiscard]] PatchPoint polish(const BezierNet& gap, double u, double v, Free free = Free::both);

/// Samples of one connected part of the square on which the gap is within the tolerance.
using Contact = std::vector<PatchPoint>;

/// By subdivision, which needs no rank to be clear and copes with whole curves of solutions.
[[nodiscard]] std::vector<Contact> find_contacts(const BezierNet& gap, double tolerance);

}  // namespace cubica::matrix
