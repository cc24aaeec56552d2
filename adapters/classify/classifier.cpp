#include <Standard_Failure.hxx>
#include <cstring>
#include <cubica/occt/convert.hpp>

#include "classify/batch.hpp"
#include "prepared.hpp"

namespace cubica::occt {
namespace {

/// For fewer, the tree of the solids' boxes is quicker.
constexpr std::size_t points_for_masks = 256;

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

void Classifier::Prepared::place_by_solid(const solid::BoxMasks& masks, std::span<const double> xyz,
                                          double tolerance, std::span<Side> sides,
                                          std::span<int> holders) const {
  std::ranges::fill(sides, Side::outside);
  std::ranges::fill(holders, -1);
  thread_local solid::BoxMasks::Lists lists;
  masks.sort(xyz, lists);
  thread_local std::vector<double> point_room;
  thread_local std::vector<Side> side_room;
  point_room.resize(xyz.size());
  side_room.resize(sides.size());
  const std::span points(point_room);
  const std::span found(side_room);
  for (std::size_t body = 0; body < bodies.size(); ++body) {
    const std::span<const std::uint32_t> chosen = lists[body];
    for (std::size_t k = 0; k < chosen.size(); ++k)
      std::memcpy(&points[3 * k], &xyz[3 * std::size_t{chosen[k]}], sizeof(Vec3));
    bodies[body].classify(points.first(3 * chosen.size()), tolerance, found.first(chosen.size()));
    for (std::size_t k = 0; k < chosen.size() && !holders.empty(); ++k) {
      if (found[k] < sides[chosen[k]]) holders[chosen[k]] = static_cast<int>(body);
    }
    for (std::size_t k = 0; k < chosen.size(); ++k) sides[chosen[k]] = std::min(found[k], sides[chosen[k]]);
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
  std::optional<solid::BoxMasks> masks;
  if (prepared.boxes.size() > 1 && prepared.boxes.size() <= solid::BoxMasks::capacity &&
      sides.size() >= points_for_masks)
    masks.emplace(prepared.boxes, options.tolerance);
  in_blocks(sides.size(), options, [&](std::size_t first, std::size_t last) {
    check_finite(xyz, first, last);
    if (prepared.bodies.size() == 1) {
      prepared.bodies[0].classify(xyz.subspan(3 * first, 3 * (last - first)), options.tolerance,
                                  sides.subspan(first, last - first));
      for (std::size_t i = first; i < last && !solids.empty(); ++i)
        solids[i] = sides[i] == Side::outside ? -1 : 0;
      return;
    }
    if (masks) {
      prepared.place_by_solid(*masks, xyz.subspan(3 * first, 3 * (last - first)), options.tolerance,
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
