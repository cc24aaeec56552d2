#include <Standard_Failure.hxx>
#include <cubica/occt/convert.hpp>

#include "classify/batch.hpp"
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

void Classifier::Prepared::place_by_solid(std::span<const double> xyz, double tolerance,
                                          std::span<Side> sides, std::span<int> holders) const {
  std::ranges::fill(sides, Side::outside);
  std::ranges::fill(holders, -1);
  std::vector<std::size_t> chosen(sides.size());
  std::vector<double> points(xyz.size());
  std::vector<Side> found(sides.size());
  for (std::size_t body = 0; body < bodies.size(); ++body) {
    const solid::Box box = boxes[body].grown(tolerance);
    std::size_t count = 0;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      chosen[count] = i;
      count += static_cast<std::size_t>(box.separation({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}) <= 0) &
               static_cast<std::size_t>(sides[i] != Side::inside);
    }
    for (std::size_t k = 0; k < count; ++k) std::copy_n(&xyz[3 * chosen[k]], 3, &points[3 * k]);
    bodies[body].classify({points.data(), 3 * count}, tolerance, {found.data(), count});
    for (std::size_t k = 0; k < count; ++k) {
      const bool better = found[k] < sides[chosen[k]];
      sides[chosen[k]] = std::min(found[k], sides[chosen[k]]);
      if (!holders.empty() && better) holders[chosen[k]] = static_cast<int>(body);
    }
  }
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

void Classifier::classify(std::span<const double> xyz, std::span<Side> sides, const BatchOptions& options,
                          std::span<int> solids) const {
  const Prepared& prepared = Prepared::of(*this);
  check_batch(xyz, sides.size(), options);
  if (!solids.empty() && solids.size() != sides.size())
    throw InputError("each point needs one place for its solid");
  in_blocks(sides.size(), options, [&](std::size_t first, std::size_t last) {
    if (prepared.bodies.size() == 1) {
      prepared.bodies[0].classify(xyz.subspan(3 * first, 3 * (last - first)), options.tolerance,
                                  sides.subspan(first, last - first));
      for (std::size_t i = first; i < last && !solids.empty(); ++i)
        solids[i] = sides[i] == Side::outside ? -1 : 0;
      return;
    }
    // With more solids than this, the tree of boxes is quicker than trying them all.
    if (prepared.bodies.size() <= 64) {
      prepared.place_by_solid(xyz.subspan(3 * first, 3 * (last - first)), options.tolerance,
                              sides.subspan(first, last - first),
                              solids.empty() ? solids : solids.subspan(first, last - first));
      return;
    }
    for (std::size_t i = first; i < last; ++i) {
      const Prepared::Place place =
          prepared.place_of({xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}, options.tolerance);
      sides[i] = place.side;
      if (!solids.empty()) solids[i] = place.solid;
    }
  });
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
