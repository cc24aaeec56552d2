// Proves that approximate lines stand for all 27, which are real, and which meet. docs/lines.md has the
// argument. Every test is written so that a NaN fails it.
#pragma once
#include <bit>
#include <cstdint>

#include "lines/search.hpp"

namespace cubica::lines {

/// Some multiple of the true line's Plücker vector is within `error` of `centre` in each entry.
template <class C>
struct Enclosure {
  Plucker<C> centre;
  typename C::Size error = 0;
  bool real = false;
  /// The size of the largest entry, and its index.
  typename C::Size size = 0;
  int pivot = 0;

  Enclosure(Plucker<C> vector, typename C::Size bound, bool is_real)
      : centre(std::move(vector)), real(is_real), pivot(largest(centre)) {
    size = size_of(centre[pivot]);
    // The excess covers the rounding in this vector and in the tests on it.
    error = bound + 64 * C::roundoff() * size;
  }
};

/// Bounds the error in the size of a sum of up to six products of an entry of each.
template <class C>
typename C::Size slack(const Enclosure<C>& a, const Enclosure<C>& b) {
  return 12 * (a.size * b.error + b.size * a.error + a.error * b.error);
}

template <class C>
bool proved_distinct(const Enclosure<C>& a, const Enclosure<C>& b) {
  const auto bound = slack(a, b);
  for (int c = 0; c < 6; ++c) {
    if (size_of(a.centre[a.pivot] * b.centre[c] - b.centre[a.pivot] * a.centre[c]) > bound) return true;
  }
  return false;
}

template <class C>
bool proved_skew(const Enclosure<C>& a, const Enclosure<C>& b) {
  const Plucker<C>& p = a.centre;
  const Plucker<C>& q = b.centre;
  return size_of(p[0] * q[5] - p[1] * q[4] + p[2] * q[3] + p[3] * q[2] - p[4] * q[1] + p[5] * q[0]) >
         slack(a, b);
}

/// Krawczyk's test: the radius of a ball about the unknowns that holds exactly one line of the exact form.
template <class C>
std::optional<typename C::Size> isolating_radius(const Rounded<C>& f, const Span<C>& line) {
  using Size = typename C::Size;
  Size reach = 1;
  for (int i = 0; i < 4; ++i) reach = std::max(reach, size_of(line.unknown(i)));
  const Linearized<C> system = linearize(f, line);
  const Adjugate<C> solver = adjugate(system.jacobian);
  const C scale = inverse(solver.determinant);
  // The moduli of an equation's coefficients add up to at most 3. Fewer than 40 roundings reach any term,
  // those of the form's coefficients and of the products below included.
  const Size residual_error = 40 * C::roundoff() * 3 * reach * reach * reach;
  const Size jacobian_error = 40 * C::roundoff() * 24 * reach * reach;
  Size norm = 0;
  Size step = 0;
  Size defect = 0;
  for (int i = 0; i < 4; ++i) {
    Vector<C> row;
    Size row_norm = 0;
    for (int j = 0; j < 4; ++j) {
      row[j] = solver.matrix[i][j] * scale;
      row_norm += size_of(row[j]);
    }
    const auto& m = system.jacobian;
    for (int j = 0; j < 4; ++j)
      defect += size_of(dot(row, {m[0][j], m[1][j], m[2][j], m[3][j]}) - C(i == j ? 1.0 : 0.0));
    norm = std::max(norm, row_norm);
    step = std::max(step, size_of(dot(row, system.residual)));
  }
  const Size radius = 1.25 * (step + norm * residual_error);
  const Size contraction = defect + norm * (jacobian_error + 18 * (reach + radius) * radius);
  if (!(contraction < 0.125 && reach + radius < 4)) return std::nullopt;
  return radius;
}

template <class C>
struct Certified {
  /// Real lines first, then each conjugate pair together.
  std::vector<Enclosure<C>> lines;
  /// Bit j of entry i is set if lines i and j meet.
  std::vector<std::uint32_t> meets;
};

/// Polishes the candidates, in place, and proves them.
template <class C>
std::optional<Certified<C>> certify(const Rounded<C>& f, std::vector<Span<C>>& candidates) {
  using Size = typename C::Size;
  const Size near = std::sqrt(C::roundoff());
  Certified<C> result;
  std::vector<Enclosure<C>>& lines = result.lines;
  lines.reserve(28);
  for (Span<C>& line : candidates) {
    if (lines.size() >= 27) break;
    const Enclosure<C> rough(plucker(line.p, line.q), near / 64, false);
    const auto differs = [&](const Enclosure<C>& known) { return proved_distinct(rough, known); };
    if (!std::ranges::all_of(lines, differs)) continue;
    if (!polish(f, line)) return std::nullopt;
    Size imaginary = 0;
    for (int i = 0; i < 4; ++i) imaginary = std::max(imaginary, imaginary_size(line.unknown(i)));
    // A ball with a real centre is its own conjugate, and so is the one line in it.
    const bool real = imaginary < near;
    for (int i = 0; real && i < 4; ++i) line.unknown(i) = real_part(line.unknown(i));
    const std::optional<Size> radius = isolating_radius(f, line);
    if (!radius) return std::nullopt;
    Size reach = 1;
    for (int i = 0; i < 4; ++i) reach += size_of(line.unknown(i)) + *radius;
    Enclosure<C> found(plucker(line.p, line.q), reach * (*radius + 4 * reach * C::roundoff()), real);
    if (!std::ranges::all_of(lines, [&](const auto& known) { return proved_distinct(found, known); }))
      continue;
    lines.push_back(found);
    if (real) continue;
    for (C& entry : found.centre) entry = conjugate(entry);
    // The earlier lines are closed under conjugation, so only its partner needs a test.
    if (!proved_distinct(found, lines.back())) return std::nullopt;
    lines.push_back(found);
  }
  if (lines.size() != 27) return std::nullopt;
  std::stable_partition(lines.begin(), lines.end(), [](const Enclosure<C>& line) { return line.real; });

  // Each line is skew to exactly 16, so the other ten meet it.
  result.meets.assign(27, 0);
  for (unsigned i = 0; i < 27; ++i) {
    for (unsigned j = i + 1; j < 27; ++j) {
      if (proved_skew(lines[i], lines[j])) continue;
      result.meets[i] |= 1U << j;
      result.meets[j] |= 1U << i;
    }
    if (std::popcount(result.meets[i]) != 10) return std::nullopt;
  }
  return result;
}

}  // namespace cubica::lines
