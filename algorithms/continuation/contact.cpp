#include <algorithm>
#include <cubica/continuation.hpp>
#include <cubica/error.hpp>

#include "continuation/curve.hpp"
#include "continuation/measure.hpp"

namespace cubica {
namespace {

using continuation::Curve;

/// Nothing if the curve's projection does not suit `other`.
std::optional<std::vector<Contact>> decide(const Curve& curve, const ExactPolynomial& other) {
  const auto orders = curve.vanishing_orders(other);
  if (!orders) return std::nullopt;
  // Where `other` vanishes twice its gradient is along the normal of S, so one derivative tells if it is
  // zero.
  const auto slopes =
      std::ranges::max(*orders) > 1 ? curve.vanishing_orders(curve.derivative(other)) : orders;
  if (!slopes) return std::nullopt;
  std::vector<Contact> contacts;
  for (std::size_t i = 0; i < orders->size(); ++i) {
    const int order = (*orders)[i];
    contacts.push_back(order == 0                      ? Contact{}
                       : order > 1 && (*slopes)[i] > 0 ? Contact{Contact::Kind::singular}
                       : order == Curve::everywhere    ? Contact{Contact::Kind::same}
                                                       : Contact{Contact::Kind::finite, order - 1});
  }
  return contacts;
}

}  // namespace

CurveContact contact(const ExactPolynomial& surface, const ExactPolynomial& boundary,
                     const ExactPolynomial& other, std::optional<double> tolerance) {
  continuation::check_limits(surface, max_continued_degree, "the surface");
  continuation::check_limits(boundary, max_boundary_degree, "the boundary");
  continuation::check_limits(other, max_continuation_degree, "the second surface");
  if (tolerance && !(std::isfinite(*tolerance) && *tolerance > 0))
    throw InputError("the tolerance must be a positive distance");
  constexpr unsigned projections = 12;
  for (unsigned seed = 0; seed < projections; ++seed) {
    const Curve curve(surface, boundary, seed, tolerance.has_value());
    std::optional<std::vector<Contact>> contacts;
    if (tolerance) {
      contacts.emplace();
      for (const Curve::Part& part : curve.parts()) {
        contacts->push_back(continuation::measure_contact(surface, continuation::without_repeats(boundary),
                                                          other, part.points, *tolerance));
      }
    } else {
      contacts = decide(curve, other);
    }
    if (!contacts) continue;
    CurveContact result{std::ranges::min(*contacts), {}};
    for (const Curve::Part& part : curve.parts())
      result.parts.push_back({part.shadow.degree(), part.points[0], (*contacts)[result.parts.size()]});
    return result;
  }
  throw GeometryError("no projection keeps the curve apart from the surfaces' others; give a tolerance");
}

}  // namespace cubica
