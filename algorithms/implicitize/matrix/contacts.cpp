#include <algorithm>
#include <set>

#include "bezier/vector4.hpp"
#include "gap.hpp"

namespace cubica::matrix {
namespace {

constexpr double smallest_cell = 1.0 / 128;

/// Returns the lower half, and leaves the upper one in `net`.
BezierNet halve(BezierNet& net, bool in_u) {
  BezierNet lower = net;
  const int degree = in_u ? net.degree_u : net.degree_v;
  const int stride = in_u ? net.degree_v + 1 : 1;
  for (int line = 0; line <= (in_u ? net.degree_v : net.degree_u); ++line) {
    const int start = in_u ? line : line * (net.degree_v + 1);
    for (int level = 1; level <= degree; ++level) {
      for (int k = start; k <= start + (degree - level) * stride; k += stride)
        net.points[k] = 0.5 * (net.points[k] + net.points[k + stride]);
      lower.points[start + level * stride] = net.points[start];
    }
  }
  return lower;
}

/// Whether the control points prove the gap longer than the tolerance along `axis`, for any weights.
bool is_clear(const BezierNet& cell, const Vec3& axis, double tolerance) {
  const double margin = tolerance * norm(axis);
  const double side = dot(spatial(cell.points[0]), axis) > 0 ? 1 : -1;
  return std::ranges::all_of(
      cell.points, [&](const Vec4& p) { return side * dot(spatial(p), axis) > margin * std::abs(p[3]); });
}

/// Whether the derivatives stay so near `du` and `dv` that the cell has at most one zero.
bool is_nearly_affine(const BezierNet& cell, const Vec3& du, const Vec3& dv) {
  const Vec3 normal = cross(du, dv);
  const double area = norm(normal);
  if (!(area > 1e-9 * (norm(du) + norm(dv)))) return false;
  const Vec3 to_u = cross(dv, normal) / (area * area);
  const Vec3 to_v = cross(normal, du) / (area * area);
  const auto near = [&](const Vec3& error) {
    return std::abs(dot(error, to_u)) + std::abs(dot(error, to_v)) < 0.4;
  };
  for (int i = 0; i <= cell.degree_u; ++i) {
    for (int j = 0; j <= cell.degree_v; ++j) {
      if (i > 0 && !near(cell.degree_u * spatial(cell.at(i, j) - cell.at(i - 1, j)) - du)) return false;
      if (j > 0 && !near(cell.degree_v * spatial(cell.at(i, j) - cell.at(i, j - 1)) - dv)) return false;
    }
  }
  return true;
}

struct Search {
  const BezierNet& gap;
  double tolerance;
  std::set<std::array<double, 2>> seeds;

  void visit(BezierNet cell, double u, double v, double size) {
    const Vec3 diagonal = spatial(cell.points.back() - cell.points.front());
    const Vec3 other = spatial(cell.at(cell.degree_u, 0) - cell.at(0, cell.degree_v));
    const Vec3 du = 0.5 * (diagonal + other);
    const Vec3 dv = 0.5 * (diagonal - other);
    const Vec3 normal = cross(du, dv);
    const Vec3 middle = spatial(cell.points.back() + cell.points.front());
    for (const Vec3& axis : {middle, cross(du, normal), cross(dv, normal), normal})
      if (is_clear(cell, axis, tolerance)) return;
    const bool inside = std::ranges::all_of(
        cell.points, [&](const Vec4& p) { return norm(spatial(p)) <= tolerance * std::abs(p[3]); });
    const bool simple = is_nearly_affine(cell, du, dv);
    if (simple || inside || size <= smallest_cell) {
      seeds.insert({u + size / 2, v + size / 2});
      if (!simple) seeds.insert({{u, v}, {u + size, v}, {u, v + size}, {u + size, v + size}});
      return;
    }
    const double half = size / 2;
    BezierNet lower = halve(cell, true);
    visit(halve(lower, false), u, v, half);
    visit(std::move(lower), u, v + half, half);
    visit(halve(cell, false), u + half, v, half);
    visit(std::move(cell), u + half, v + half, half);
  }

  [[nodiscard]] bool joined_straight(const PatchPoint& a, const PatchPoint& b) const {
    return std::ranges::all_of(std::array{0.47, 0.21, 0.83}, [&](double t) {
      return norm(jet_at(gap, std::lerp(a.u, b.u, t), std::lerp(a.v, b.v, t)).point) <= tolerance;
    });
  }

  /// Between neighbours on a curve of zeros lies another zero; between separate zeros, none.
  [[nodiscard]] bool neighbours(const PatchPoint& a, const PatchPoint& b) const {
    if (std::max(std::abs(a.u - b.u), std::abs(a.v - b.v)) > 3 * smallest_cell) return false;
    const double apart = std::hypot(a.u - b.u, a.v - b.v);
    if (apart < 1e-9 || joined_straight(a, b)) return true;
    const double u = std::lerp(a.u, b.u, 0.47);
    const double v = std::lerp(a.v, b.v, 0.47);
    const PatchPoint between = polish(gap, u, v);
    return between.distance <= tolerance && std::hypot(between.u - u, between.v - v) < apart / 4;
  }
};

/// Adds the places where a contact that is a curve reaches the edges of the square.
void add_ends(const Search& search, Contact& contact) {
  Contact ends;
  for (const PatchPoint& p : contact) {
    if (std::min(p.u, 1 - p.u) < 2 * smallest_cell)
      ends.push_back(polish(search.gap, std::round(p.u), p.v, Free::v));
    if (std::min(p.v, 1 - p.v) < 2 * smallest_cell)
      ends.push_back(polish(search.gap, p.u, std::round(p.v), Free::u));
  }
  for (const PatchPoint& end : ends) {
    const auto touches = [&](const PatchPoint& p) { return search.neighbours(p, end); };
    if (end.distance <= search.tolerance && std::ranges::any_of(contact, touches)) contact.push_back(end);
  }
}

}  // namespace

std::vector<Contact> find_contacts(const BezierNet& gap, double tolerance) {
  Search search{gap, tolerance, {}};
  search.visit(gap, 0, 0, 1);
  std::vector<Contact> contacts;
  for (const auto& seed : search.seeds) {
    const PatchPoint found = polish(gap, seed[0], seed[1]);
    if (!(found.distance <= tolerance)) continue;
    const auto touches = [&](const PatchPoint& p) { return search.neighbours(p, found); };
    Contact merged;
    for (Contact& contact : contacts) {
      if (!search.joined_straight(contact.back(), found) &&
          std::none_of(contact.rbegin(), contact.rend(), touches))
        continue;
      if (merged.empty()) merged.swap(contact);
      merged.insert(merged.end(), contact.begin(), contact.end());
      contact.clear();
    }
    std::erase_if(contacts, [](const Contact& contact) { return contact.empty(); });
    merged.push_back(found);
    contacts.push_back(std::move(merged));
  }
  for (Contact& contact : contacts)
    if (contact.size() > 1) add_ends(search, contact);
  return contacts;
}

}  // namespace cubica::matrix
