#include "face.hpp"

#include <numbers>

namespace cubica::solid {
namespace {

constexpr int max_depth = 60;
/// More halvings than this for one line are rare.
constexpr double patience = 500;

/// At a pole, the normal is that of a place beside it.
Vec3 normal_at(const Piece& piece, const Jet& jet, double s, double t) {
  const Vec3 normal = cross(jet.along_s, jet.along_t);
  if (norm(normal) > 1e-9 * (dot(jet.along_s, jet.along_s) + dot(jet.along_t, jet.along_t)))
    return normalized(normal);
  const Jet beside = piece.jet(std::lerp(s, 0.5, 1e-6), std::lerp(t, 0.5, 1e-6));
  const Vec3 other = cross(beside.along_s, beside.along_t);
  return norm(other) > 0 ? normalized(other) : piece.axes[2];
}

double inside(const Interval& range, double share) { return range.low + share * (range.high - range.low); }

/// The values of a·cos + b·sin over a range of angles.
Interval wave(double a, double b, double first, double last) {
  Interval values;
  for (const double angle : {first, last}) values.add(a * std::cos(angle) + b * std::sin(angle));
  for (const double sign : {1.0, -1.0}) {
    const double crest = std::atan2(sign * b, sign * a);
    if (crest + turn * std::ceil((first - crest) / turn) <= last) values.add(sign * std::hypot(a, b));
  }
  return values;
}

Box torus_box(const Quadric& torus, const Box& domain) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const Interval around = wave(torus.x[axis], torus.y[axis], domain.low.x, domain.high.x);
    Interval all;
    for (const double out : {around.low, around.high}) {
      const Interval tube = wave(out, torus.z[axis], domain.low.y, domain.high.y);
      for (const double end : {tube.low, tube.high})
        all.add(torus.origin[axis] + std::abs(torus.radius) * out + torus.minor_radius * end);
    }
    box.low[axis] = all.low;
    box.high[axis] = all.high;
  }
  return box;
}

}  // namespace

Face::Face(FaceData data, Budget& budget) : data_(std::move(data)), budget_(budget) {
  // A face of a plane or a cone is ruled, and so in the hull of its edges.
  box_ = data_.edges.box();
  if (!data_.quadric) {
    std::vector<const Patch*> patches;
    for (const Patch& patch : data_.patches) patches.push_back(&patch);
    root_.gather(patches, data_.trim, data_.gap, budget);
    box_.join(root_.box);
  } else if (data_.quadric->kind == Quadric::Kind::sphere) {
    box_.join(Box{data_.quadric->origin, data_.quadric->origin}.grown(data_.quadric->radius));
  } else if (data_.quadric->kind == Quadric::Kind::torus) {
    box_.join(torus_box(*data_.quadric, data_.trim.box()));
  }
  noise_ = 1e-13 * norm(box_.extent()) + 4e-15 * norm(box_.center());
  data_.gap = std::max(data_.gap, 20 * noise_);
  box_ = box_.grown(data_.gap);
  budget.charge(sizeof(Face) + data_.trim.memory() + data_.edges.memory());
}

Where Face::locate(Quadric::Rectangle& at) const {
  const Trim& trim = data_.trim;
  if (data_.quadric->kind == Quadric::Kind::plane) return trim.locate(at.u, at.v, at.du, at.dv);
  const Box& domain = trim.box();
  // An angle has two values that may matter: the nearest to the middle of its range, and the next.
  const auto turns = [](double angle, double low, double high) {
    const double middle = (low + high) / 2;
    const double nearest = turned_toward(angle, middle);
    return std::array{nearest, nearest + (nearest < middle ? turn : -turn)};
  };
  const bool torus = data_.quadric->kind == Quadric::Kind::torus;
  const auto us = turns(at.u, domain.low.x, domain.high.x);
  const auto vs = torus ? turns(at.v, domain.low.y, domain.high.y) : std::array{at.v, at.v};
  for (const double v : std::span(vs.data(), torus ? 2 : 1)) {
    for (const double u : us) {
      if (const Where where = trim.locate(u, v, at.du, at.dv); where != Where::outside) {
        at.u = u;
        at.v = v;
        return where;
      }
    }
  }
  return Where::outside;
}

bool Face::is_final(const Piece& piece) const {
  return piece.patch != nullptr && (piece.depth >= max_depth || piece.size < 4 * noise_);
}

void Face::narrow(const Part& part, const Cube& cube, std::vector<Part>& parts) const {
  if (part.piece == nullptr) {
    if (box_.separation(cube.center) > cube.half) return;
    const Quadric& quadric = *data_.quadric;
    const double half = cube.half + data_.gap;
    const double radius = std::numbers::sqrt3 * half;
    const double distance = quadric.distance(cube.center);
    if (std::abs(distance) > radius) return;
    const double linear = half * cube_reach(quadric.gradient(cube.center));
    const Interval bending = quadric.bending(cube.center, radius);
    if (distance - linear + bending.low > 0 || distance + linear + bending.high < 0) return;
    if (part.untrimmed) return parts.push_back(part);
    Quadric::Rectangle at = quadric.parameters(cube.center, radius);
    if (quadric.kind == Quadric::Kind::plane) {
      at.du = half * cube_reach(quadric.x) / quadric.unit;
      at.dv = half * cube_reach(quadric.y) / quadric.unit;
    } else if (quadric.kind == Quadric::Kind::cone && quadric.sine == 0) {
      at.dv = half * cube_reach(quadric.z) / quadric.unit;
    }
    // A seam is no border.
    const Box& core = data_.trim.core();
    const bool all_round = quadric.kind != Quadric::Kind::plane && core.extent().x > turn - 1e-12;
    if (all_round && Trim::excess(core, core.center().x, at.v, 0, at.dv) < 0)
      return parts.push_back({this, nullptr, true});
    if (const Where where = locate(at); where != Where::outside)
      parts.push_back({this, nullptr, where == Where::inside});
    return;
  }
  const Piece& piece = *part.piece;
  const double half = cube.half + gap_at(piece);
  if (piece.where == Where::outside || piece.box.separation(cube.center) > half) return;
  const Vec3 local = piece.in_frame(cube.center - piece.origin);
  const Vec3 reach =
      half * Vec3{cube_reach(piece.axes[0]), cube_reach(piece.axes[1]), cube_reach(piece.axes[2])};
  if (largest(upper(piece.bounds.low - local, local - piece.bounds.high) - reach) > 0) return;
  if (piece.size < 4 * half || is_final(piece)) return parts.push_back(part);
  std::unique_ptr<Piece[]> spare;
  const Piece* const halves = piece.split(data_.trim, data_.gap, budget_, spare);
  if (spare) return parts.push_back(part);
  narrow({this, halves}, cube, parts);
  narrow({this, halves + 1}, cube, parts);
}

Vec3 Face::normal(const Part& part, const Cube& cube) const {
  return part.piece != nullptr ? part.piece->axes[2] : data_.quadric->gradient(cube.center);
}

Interval Face::extent_along(const Part& part, const Cube& cube, const Vec3& direction) const {
  if (part.piece != nullptr) {
    const Interval extent = part.piece->extent_along(direction, cube.center);
    return {extent.low - gap_at(*part.piece), extent.high + gap_at(*part.piece)};
  }
  const Quadric& quadric = *data_.quadric;
  const Vec3 gradient = quadric.gradient(cube.center);
  const double share = dot(gradient, direction);
  const double level = -quadric.distance(cube.center);
  const Interval bending = quadric.bending(cube.center, std::numbers::sqrt3 * cube.half);
  Interval extent;
  extent.add(share * (level - bending.low));
  extent.add(share * (level - bending.high));
  const double slack =
      cube.half * cube_reach(direction - share * gradient) + (part.untrimmed ? noise_ : data_.gap);
  extent = {extent.low - slack, extent.high + slack};
  if (part.untrimmed) return extent;
  // A small fillet fills little of its cell.
  const Box near = box_.within(Box{cube.center, cube.center}.grown(cube.half)).grown(data_.gap);
  const double middle = dot(direction, near.center() - cube.center);
  const double reach = cube_reach(times(direction, near.extent())) / 2;
  const Interval both{std::max(extent.low, middle - reach), std::min(extent.high, middle + reach)};
  return both.empty() ? extent : both;
}

signed char Face::rise_along(const Cube& cube, const Vec3& direction) const {
  if (!data_.quadric) return 0;
  const double radius = std::numbers::sqrt3 * cube.half;
  const Interval bending = data_.quadric->bending(cube.center, radius);
  // The sine of the gradient's turn is at most twice the bending over the radius.
  const double turn_of_gradient = 2.4 * (bending.high - bending.low) / radius;
  const double rise = dot(data_.quadric->gradient(cube.center), direction);
  return std::abs(rise) <= turn_of_gradient + 1e-3 ? 0 : rise > 0 ? 1 : -1;
}

void Face::cast(const Part& part, Probe& probe) const {
  int halvings = 0;
  if (part.piece != nullptr) return cast_piece(*part.piece, probe, halvings);
  cast_quadric(part.untrimmed, probe);
}

/// `locate_within` places all that is within a distance of the hit against the trimming loops.
template <class Locate>
void Face::report(Hit& hit, bool on_part, const Locate& locate_within, Probe& probe) const {
  hit.normal = (1 - 2 * static_cast<int>(data_.reversed)) * hit.normal;
  const double cosine = std::abs(dot(hit.normal, probe.direction));
  const double margin = margin_of(data_.gap, cosine);
  if (!probe.covers(hit.t, margin)) return;
  const Where where = locate_within(margin, hit);
  if (where == Where::outside) return;
  if (where == Where::inside && cosine > least_cosine) {
    if (on_part && probe.covers(hit.t)) probe.add(hit, 2 * margin);
    return;
  }
  probe.add_doubt(hit.t);
  if (probe.all == nullptr || !probe.covers(hit.t)) return;
  hit.blur = 2 * margin;
  // At an apex, rounding spoils the gradient's length.
  hit.normal = normalized(hit.normal);
  hit.in_gap = !on_part || locate_within(0, hit) == Where::outside;
  if (!hit.in_gap || locate_within(data_.gap, hit) == Where::border) probe.add(hit);
}

void Face::cast_quadric(bool untrimmed, Probe& probe) const {
  const Quadric& quadric = *data_.quadric;
  const double slack = untrimmed ? noise_ : margin_of(data_.gap, 0);
  Interval range{probe.range.low - slack, probe.range.high + slack};
  range = box_.grown(slack).clip(probe.origin, probe.inverse, range);
  if (range.empty()) return;
  const Quadric::Roots roots = quadric.roots(probe.origin, probe.direction, range);
  for (const double t : std::span(roots.t.data(), roots.count)) {
    if (std::max(range.low - t, t - range.high) > 0) continue;
    const Vec3 point = probe.origin + t * probe.direction;
    const auto locate_within = [&](double margin, Hit& placed) {
      if (untrimmed) return Where::inside;
      if (box_.separation(point) > margin) return Where::outside;
      Quadric::Rectangle at = quadric.parameters(point, margin);
      const Where where = locate(at);
      placed.u = at.u;
      placed.v = at.v;
      return where;
    };
    Hit hit{t, data_.number, 0, 0, quadric.gradient(point)};
    report(hit, true, locate_within, probe);
  }
}

void Face::cast_piece(const Piece& piece, Probe& probe, int& halvings) const {
  if (piece.where == Where::outside) return;
  const Vec3 from = piece.in_frame(probe.origin - piece.origin);
  const Vec3 along = piece.in_frame(probe.direction);
  const Interval range = piece.bounds.grown(gap_at(piece)).clip(from, reciprocal(along), probe.range);
  if (range.empty()) return;
  if (piece.patch != nullptr) {
    const bool steep = along.z * along.z > piece.slope * piece.slope * (1 - along.z * along.z) + 1e-20;
    // A line that runs in the face or along a cusp meets ever more pieces, so the effort widens what counts
    // as flat.
    const double effort = halvings / patience;
    const double flat =
        noise_ * std::max(piece.slope < 1e-2 ? 1e4 : 0, effort < 1 ? 0 : 1e2 * effort * effort * effort);
    const bool last = is_final(piece) || (!steep && piece.thickness() < flat);
    // Halving a piece that is narrower than the gap would never get it clear of a line that passes by.
    const bool passes = piece.bounds.extent().y < 4 * data_.gap &&
                        piece.bounds.grown(noise_).clip(from, reciprocal(along), probe.range).empty();
    if (steep || last || passes) {
      const bool solved = solve(piece, piece.guess(from + inside(range, 0.5) * along), probe);
      if (solved && steep) return;
      if (passes && probe.all != nullptr) return;
      if (last || passes || piece.size < data_.gap / 4 ||
          (piece.slope < 1e-3 && piece.thickness() < data_.gap / 100)) {
        return probe.add_doubt(std::clamp(0.0, range.low, range.high));
      }
    }
  }
  std::unique_ptr<Piece[]> spare = piece.strips_along(probe.direction, data_.trim, data_.gap);
  const Piece* const halves = spare ? spare.get() : piece.split(data_.trim, data_.gap, budget_, spare);
  const int first = dot(halves[1].box.center() - halves[0].box.center(), probe.direction) < 0 ? 1 : 0;
  ++halvings;
  cast_piece(halves[first], probe, halvings);
  cast_piece(halves[1 - first], probe, halvings);
}

bool Face::solve(const Piece& piece, const Vec3& start, Probe& probe) const {
  const Vec3 from = probe.origin - piece.origin;
  const Vec3& e = probe.direction;
  double s = start.x;
  double t = start.y;
  for (int step = 0; step < 10; ++step) {
    Jet jet = piece.jet(s, t);
    const Vec3 normal = cross(jet.along_s, jet.along_t);
    const Vec3 miss = cross(from - jet.point, e);
    // A line through a pole is met before the parameters settle.
    const bool met = dot(miss, miss) < noise_ * noise_;
    const double inverse = met ? 0 : 1 / dot(normal, e);
    const double ds = -dot(miss, jet.along_t) * inverse;
    const double dt = dot(miss, jet.along_s) * inverse;
    s += ds;
    t += dt;
    if (!(std::abs(s - 0.5) < 1.5 && std::abs(t - 0.5) < 1.5)) return false;
    if (std::abs(ds) + std::abs(dt) > 1e-6) continue;

    const double past_s = std::abs(s - 0.5) - 0.5;
    const double past_t = std::abs(t - 0.5) - 0.5;
    bool on_part = std::max(past_s, past_t) < 1e-9 + noise_ / piece.size;
    // Past the piece its polynomial may fold back, and a root there says nothing of one on the piece.
    if (!on_part && dot(normal, piece.axes[2]) < 0) return false;
    if (!on_part) {
      // The root is known to within the noise, which is a large share of a narrow piece, more so at a shallow
      // angle. Without this slack both neighbours could disown it.
      const double area = std::max(std::abs(dot(normal, e)), 1e-4 * norm(normal));
      on_part =
          past_s * area <= 2 * noise_ * norm(jet.along_t) && past_t * area <= 2 * noise_ * norm(jet.along_s);
    }
    const bool settled = std::max(past_s, past_t) < 0.15;
    if (!on_part && piece.where == Where::inside) return settled;
    const Patch& patch = *piece.patch;
    const Vec3 point = jet.point + ds * jet.along_s + dt * jet.along_t;
    // The last step leaves the point an error of its square, but the normal one of its own size.
    const Jet there = std::abs(ds) + std::abs(dt) > 1e-8 ? piece.jet(s, t) : jet;
    Hit hit{dot(point - from, e), data_.number, patch.u(inside(piece.s_range, s)),
            patch.v(inside(piece.t_range, t)), normal_at(piece, there, s, t)};
    const auto locate_within = [&](double margin, const Hit&) {
      if (piece.where == Where::inside) return Where::inside;
      const double per_area = margin / std::max(norm(normal), 1e-100);
      const double in_s = std::min(per_area * norm(jet.along_t), 4.0);
      const double in_t = std::min(per_area * norm(jet.along_s), 4.0);
      if (!on_part && (past_s > in_s || past_t > in_t)) return Where::outside;
      return data_.trim.locate(hit.u, hit.v, std::abs(patch.u(inside(piece.s_range, s + in_s)) - hit.u),
                               std::abs(patch.v(inside(piece.t_range, t + in_t)) - hit.v));
    };
    report(hit, on_part, locate_within, probe);
    return settled;
  }
  return false;
}

bool Face::within(const Part& part, const Vec3& point, double distance) const {
  if (part.piece != nullptr) return piece_within(*part.piece, point, distance);
  const double off = std::abs(data_.quadric->distance(point));
  if (off > distance + data_.gap || box_.separation(point) > distance) return false;
  if (off <= distance) {
    Quadric::Rectangle foot = data_.quadric->parameters(point, 0);
    foot.du = 0;
    foot.dv = 0;
    if (locate(foot) != Where::outside) return true;
  }
  return data_.edges.within(point, distance);
}

bool Face::piece_within(const Piece& piece, const Vec3& point, double distance) const {
  if (piece.where == Where::outside) return false;
  const Vec3 local = piece.in_frame(point - piece.origin);
  const double reach = distance + gap_at(piece);
  if (piece.bounds.separation(local) > reach || piece.bounds.distance(local) > reach) return false;
  if (piece.bounds.distance(local) > distance + noise_) return data_.edges.within(point, distance);
  // On a piece that is flat as seen from the distance, the nearest point is the only local minimum.
  if (is_final(piece) || (piece.slope < 0.6 && piece.slope * distance < piece.size / 4) ||
      piece.size < 1e-3 * distance) {
    if (piece.patch != nullptr) return foot_within(piece, point, distance);
  }
  std::unique_ptr<Piece[]> spare;
  const Piece* const halves = piece.split(data_.trim, data_.gap, budget_, spare);
  return piece_within(halves[0], point, distance) || piece_within(halves[1], point, distance);
}

bool Face::foot_within(const Piece& piece, const Vec3& point, double distance) const {
  const Vec3 target = point - piece.origin;
  Vec3 at = piece.guess(piece.in_frame(target));
  for (int step = 0; step < 30; ++step) {
    const Jet jet = piece.jet(at.x, at.y);
    const Vec3 rest = target - jet.point;
    const Vec3 local = piece.in_frame(rest);
    // The piece stays within a cone around this point of it.
    const double clear = std::abs(local.z) - piece.slope * std::sqrt(local.x * local.x + local.y * local.y);
    if (clear > (distance + gap_at(piece)) * (1 + piece.slope)) return false;
    if (norm(rest) <= distance &&
        (piece.where == Where::inside ||
         data_.trim.locate(piece.patch->u(inside(piece.s_range, at.x)),
                           piece.patch->v(inside(piece.t_range, at.y)), 0, 0) != Where::outside)) {
      return true;
    }
    // A Gauss-Newton step that stays in the unit square.
    const double ss = dot(jet.along_s, jet.along_s), st = dot(jet.along_s, jet.along_t),
                 tt = dot(jet.along_t, jet.along_t);
    const double rs = dot(rest, jet.along_s), rt = dot(rest, jet.along_t);
    const auto moved = [](double x, double pull, double stiffness) {
      return stiffness > 0 ? std::clamp(x + pull / stiffness, 0.0, 1.0) : x;
    };
    Vec3 next{moved(at.x, rs * tt - rt * st, ss * tt - st * st), 0, 0};
    next.y = moved(at.y, rt - st * (next.x - at.x), tt);
    next.x = moved(at.x, rs - st * (next.y - at.y), ss);
    const double length = norm((next.x - at.x) * jet.along_s + (next.y - at.y) * jet.along_t);
    at = next;
    if (length < std::max(1e-4 * norm(rest), noise_ / 4)) break;
  }
  return piece.where == Where::border && data_.edges.within(point, distance);
}

}  // namespace cubica::solid
