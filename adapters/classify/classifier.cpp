#include <Standard_Failure.hxx>
#include <cubica/occt/convert.hpp>

#include "prepared.hpp"

namespace cubica::occt {
namespace {

void require_tolerance(double tolerance) {
  if (!(tolerance >= 0 && std::isfinite(tolerance)))
    throw InputError("the tolerance must be finite and not negative");
}

Vec3 finite_point(const gp_Pnt& point) {
  if (!is_finite(to_vec3(point))) throw InputError("the point is not finite");
  return to_vec3(point);
}

}  // namespace

Classifier::Prepared::Place Classifier::Prepared::place_of(const Vec3& point, double tolerance) const {
  Place best;
  tree.search([&](const solid::Box& box) { return box.separation(point) > tolerance ? solid::infinity : 0; },
              [&](int index) {
                if (best.side == Side::inside && best.solid < index) return;
                const Side side = bodies[index].classify(point, tolerance);
                if (side < best.side || (side == best.side && index < best.solid)) best = {side, index};
              });
  return best;
}

Classifier::Classifier() = default;

Classifier::Classifier(const TopoDS_Shape& shape, const ClassifierOptions& options) { Load(shape, options); }

void Classifier::Load(const TopoDS_Shape& shape, const ClassifierOptions& options) {
  // The shape may be one of solids(), so the old ones live until the end.
  const auto old = std::move(prepared_);
  state_ = TopAbs_UNKNOWN;
  try {
    prepared_ = std::make_shared<Prepared>(shape, options);
  } catch (const Standard_Failure& failure) {
    throw GeometryError(std::string("the shape's geometry is faulty (") + failure.GetMessageString() +
                        "); repair it with ShapeFix");
  }
}

void Classifier::Perform(const gp_Pnt& point, double tolerance) {
  state_ = TopAbs_UNKNOWN;
  state_ = classify(point, tolerance);
}

TopAbs_State Classifier::classify(const gp_Pnt& point, double tolerance) const {
  require_tolerance(tolerance);
  const Side side = Prepared::of(*this).place_of(finite_point(point), tolerance).side;
  return side == Side::inside ? TopAbs_IN : side == Side::on ? TopAbs_ON : TopAbs_OUT;
}

const std::vector<TopoDS_Solid>& Classifier::solids() const {
  static const std::vector<TopoDS_Solid> none;
  return prepared_ ? prepared_->solids : none;
}

std::optional<int> Classifier::solid_at(const gp_Pnt& point, double tolerance) const {
  require_tolerance(tolerance);
  const int index = Prepared::of(*this).place_of(finite_point(point), tolerance).solid;
  return index < 0 ? std::nullopt : std::optional(index);
}

std::size_t Classifier::memory() const { return prepared_ ? prepared_->budget.used() : 0; }

}  // namespace cubica::occt
