#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/classifier.hpp>
#include <cubica/occt/convert.hpp>

#include "classify/batch.hpp"
#include "classify/solid/solid.hpp"
#include "faces.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

/// Internal and external faces and edges bound nothing.
bool bounds(const TopoDS_Shape& shape) {
  return shape.Orientation() == TopAbs_FORWARD || shape.Orientation() == TopAbs_REVERSED;
}

/// The middle of an edge, unless all of it is within the tolerance of its first vertex.
std::optional<gp_Pnt> middle_of(const TopoDS_Edge& edge) {
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  const TopoDS_Vertex vertex = TopExp::FirstVertex(edge);
  if (curve.IsNull()) return vertex.IsNull() ? gp_Pnt() : BRep_Tool::Pnt(vertex);
  const gp_Pnt middle = curve->Value((first + last) / 2);
  if (!vertex.IsNull() && middle.Distance(BRep_Tool::Pnt(vertex)) <= BRep_Tool::Tolerance(vertex))
    return std::nullopt;
  return middle;
}

void require_closed(const TopoDS_Shape& shape) {
  TopTools_IndexedMapOfShape edges;
  std::vector<bool> odd;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
    if (!bounds(face.Current())) continue;
    for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
      if (!bounds(edge.Current()) || BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) continue;
      const int index = edges.Add(edge.Current());
      odd.resize(edges.Extent() + 1);
      odd[index].flip();
    }
  }
  int count = 0;
  gp_Pnt place;
  for (int index = 1; index <= edges.Extent(); ++index) {
    if (const auto middle = odd[index] ? middle_of(TopoDS::Edge(edges(index))) : std::nullopt) {
      ++count;
      place = *middle;
    }
  }
  if (count == 0) return;
  throw GeometryError("the shell is open, so it has no inside: " + std::to_string(count) +
                      (count == 1 ? " edge has" : " edges have") + " a face on one side only, as at (" +
                      number_text(place.X()) + ", " + number_text(place.Y()) + ", " + number_text(place.Z()) +
                      "); sew or cap it, and make a solid");
}

void require_tolerance(double tolerance) {
  if (!(tolerance >= 0 && std::isfinite(tolerance)))
    throw InputError("the tolerance must be finite and not negative");
}

Vec3 finite_point(const gp_Pnt& point) {
  if (!is_finite(to_vec3(point))) throw InputError("the point is not finite");
  return to_vec3(point);
}

void require_ray(const gp_Ax1& ray, double length) {
  if (!is_finite(to_vec3(ray.Location())) || !is_finite(to_vec3(ray.Direction())))
    throw InputError("the ray is not finite");
  if (!(length >= 0)) throw InputError("the ray's length must not be negative");
}

}  // namespace

struct Classifier::Prepared {
  struct Place {
    Side side = Side::outside;
    int solid = -1;
  };

  Prepared(const TopoDS_Shape& shape, const ClassifierOptions& options) : budget(options.memory_cap) {
    TopTools_IndexedMapOfShape all;
    if (!shape.IsNull()) TopExp::MapShapes(shape, TopAbs_SOLID, all);
    for (int index = 1; index <= all.Extent(); ++index) {
      // Real assemblies have empty solids.
      if (!TopExp_Explorer(all(index), TopAbs_FACE).More()) continue;
      add(TopoDS::Solid(all(index)));
      const bool reversed = bodies.back().far_side() == Side::inside;
      boxes.push_back(reversed ? solid::Box{{}, {}}.grown(std::numeric_limits<double>::max() / 4)
                               : bodies.back().box());
    }
    if (bodies.empty()) {
      if (!shape.IsNull()) require_closed(shape);
      throw GeometryError("the shape has no solid; make one from a closed shell");
    }
    tree = solid::BoxTree(boxes);
    budget.charge(sizeof(Prepared) + tree.memory() + faces.capacity() * sizeof(TopoDS_Face));
  }

  void add(const TopoDS_Solid& shape) {
    require_closed(shape);
    std::vector<solid::FaceData> own;
    for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) {
      const TopoDS_Face& face = TopoDS::Face(each.Current());
      if (auto data = bounds(face) ? face_data(face) : std::nullopt) {
        data->number = static_cast<int>(faces.size());
        faces.push_back(face);
        own.push_back(std::move(*data));
      }
    }
    if (own.empty()) throw GeometryError("a solid has no face that bounds it; remove it from the shape");
    solids.push_back(shape);
    bodies.emplace_back(std::move(own), budget);
  }

  [[nodiscard]] Place place_of(const Vec3& point, double tolerance) const {
    Place best;
    tree.search(
        [&](const solid::Box& box) { return box.separation(point) > tolerance ? solid::infinity : 0; },
        [&](int index) {
          if (best.side == Side::inside && best.solid < index) return;
          const Side side = bodies[index].classify(point, tolerance);
          if (side < best.side || (side == best.side && index < best.solid)) best = {side, index};
        });
    return best;
  }

  /// Gives each solid, as one batch, the points in its box that no earlier solid holds.
  void place_by_solid(std::span<const double> xyz, double tolerance, std::span<Side> sides,
                      std::span<int> holders) const {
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

  [[nodiscard]] RayHit ray_hit(const gp_Ax1& ray, const solid::Hit& hit) const {
    const double distance = std::max(hit.t, 0.0);
    return {distance,        ray.Location().XYZ() + distance * ray.Direction().XYZ(),
            faces[hit.face], hit.u,
            hit.v,           to_direction(hit.normal)};
  }

  static const Prepared& of(const Classifier& classifier) {
    if (!classifier.prepared_) throw InputError("the classifier has no shape; load one first");
    return *classifier.prepared_;
  }

  solid::Budget budget;
  std::vector<TopoDS_Solid> solids;
  std::vector<TopoDS_Face> faces;
  std::deque<solid::Solid> bodies;
  std::vector<solid::Box> boxes;
  solid::BoxTree tree;
};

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

std::optional<RayHit> Classifier::first_hit(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  require_ray(ray, length);
  solid::Probe probe(to_vec3(ray.Location()), to_vec3(ray.Direction()), {0, length});
  prepared.tree.search([&](const solid::Box& box) { return probe.rank(box); },
                       [&](int index) {
                         const solid::Hit hit = prepared.bodies[index].first_hit(
                             probe.origin, probe.direction, probe.range.high);
                         if (hit.t < probe.nearest.t) probe.add(hit);
                       });
  if (probe.nearest.face < 0) return std::nullopt;
  return prepared.ray_hit(ray, probe.nearest);
}

std::vector<RayHit> Classifier::all_hits(const gp_Ax1& ray, double length) const {
  const Prepared& prepared = Prepared::of(*this);
  require_ray(ray, length);
  const Vec3 origin = to_vec3(ray.Location());
  const Vec3 direction = to_vec3(ray.Direction());
  thread_local std::vector<solid::Hit> scratch;
  std::vector<solid::Hit>& hits = scratch;
  hits.clear();
  if (prepared.solids.size() == 1) {
    prepared.bodies.front().all_hits(origin, direction, length, hits);
  } else {
    const solid::Probe probe(origin, direction, {0, length});
    prepared.tree.search(
        [&](const solid::Box& box) { return probe.rank(box); },
        [&](int index) { prepared.bodies[index].all_hits(origin, direction, length, hits); });
    std::ranges::sort(hits, {}, &solid::Hit::t);
  }
  std::vector<RayHit> result;
  result.reserve(hits.size());
  for (const solid::Hit& hit : hits) result.push_back(prepared.ray_hit(ray, hit));
  return result;
}

std::size_t Classifier::memory() const { return prepared_ ? prepared_->budget.used() : 0; }

}  // namespace cubica::occt
