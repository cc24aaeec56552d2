#include "spans.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <numbers>

#include "bezier/vector4.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

using Pace = SpanRange::Pace;

/// A span this small a part of the range is only the rounding of a bound at a knot.
constexpr double sliver = 1e-11;
constexpr double max_turns = 16;

void require_bounded(const Region& region) {
  for (const double bound : {region.u0, region.u1, region.v0, region.v1}) {
    if (std::isnan(bound) || Precision::IsInfinite(bound))
      throw InputError("the surface is unbounded; trim it first");
  }
}

void require_few_turns(double turns) {
  if (turns > max_turns) throw InputError("the parameters wind around more than 16 times; trim the surface");
}

/// The part of a knot interval that is in use.
struct Interval {
  SpanRange range;
  /// The poles that act on it start here, counting from 1.
  int first_pole = 0;
  /// Whole periods between the range and the knots.
  double shift = 0;
};

/// The knots of a spline that is not, or no longer, periodic.
struct Knots {
  const TColStd_Array1OfReal& flat;
  int degree = 0;
  bool wraps = false;
};

std::vector<Interval> intervals(const Knots& knots, double first, double last) {
  const int poles = knots.flat.Length() - knots.degree - 1;
  const double start = knots.flat(knots.degree + 1);
  const double period = knots.flat(poles + 1) - start;
  const double first_turn = knots.wraps ? std::floor((first - start) / period) : 0;
  const double turns = knots.wraps ? std::floor((last - start) / period) - first_turn : 0;
  require_few_turns(turns);
  std::vector<Interval> all;
  for (int turn = 0; turn <= turns; ++turn) {
    const double shift = (first_turn + turn) * period;
    for (int k = knots.degree + 1; k <= poles; ++k) {
      const SpanRange range{std::max(first, knots.flat(k) + shift),
                            std::min(last, knots.flat(k + 1) + shift)};
      if (range.last - range.first > sliver * std::min(last - first, period)) {
        all.push_back({range, k - knots.degree, shift});
      }
    }
  }
  return all;
}

/// Bézier points are values of the polar form. OCCT's own cutting rounds them to world coordinates.
std::vector<Vec4> bezier_points(const std::vector<Vec4>& poles, const Knots& knots,
                                const Interval& interval) {
  const int n = knots.degree;
  std::vector<Vec4> points;
  std::vector<Vec4> c;
  for (int index = 0; index <= n; ++index) {
    c = poles;
    for (int level = 1; level <= n; ++level) {
      const double t = (level <= index ? interval.range.last : interval.range.first) - interval.shift;
      for (int i = n; i >= level; --i) {
        const double low = knots.flat(interval.first_pole + i);
        const double ratio = (t - low) / (knots.flat(interval.first_pole + i + n + 1 - level) - low);
        c[i] = (1 - ratio) * c[i - 1] + ratio * c[i];
      }
    }
    points.push_back(c[n]);
  }
  return points;
}

std::vector<Span> spline_spans(Handle(Geom_BSplineSurface) surface, const Region& region) {
  const bool wraps_u = surface->IsUPeriodic();
  const bool wraps_v = surface->IsVPeriodic();
  if (wraps_u || wraps_v) {
    surface = Handle(Geom_BSplineSurface)::DownCast(surface->Copy());
    surface->SetUNotPeriodic();
    surface->SetVNotPeriodic();
  }
  // Opening a periodic surface that is not rational leaves its weights unset.
  const bool rational = surface->IsURational() || surface->IsVRational();
  const Knots in_u{surface->UKnotSequence(), surface->UDegree(), wraps_u};
  const Knots in_v{surface->VKnotSequence(), surface->VDegree(), wraps_v};
  const std::vector<Interval> columns = intervals(in_v, region.v0, region.v1);
  std::vector<Span> spans;
  for (const Interval& u : intervals(in_u, region.u0, region.u1)) {
    for (const Interval& v : columns) {
      BezierNet net{in_u.degree, in_v.degree, {}, to_vec3(surface->Pole(u.first_pole, v.first_pole))};
      std::vector<Vec4> line;
      for (int i = u.first_pole; i <= u.first_pole + in_u.degree; ++i) {
        line.clear();
        for (int j = v.first_pole; j <= v.first_pole + in_v.degree; ++j) {
          line.push_back((rational ? surface->Weight(i, j) : 1) *
                         lifted(to_vec3(surface->Pole(i, j)) - net.origin));
        }
        for (const Vec4& p : bezier_points(line, in_v, v)) net.points.push_back(p);
      }
      for (int j = 0; j <= in_v.degree; ++j) {
        line.clear();
        for (int i = 0; i <= in_u.degree; ++i) line.push_back(net.at(i, j));
        line = bezier_points(line, in_u, u);
        for (int i = 0; i <= in_u.degree; ++i) net.at(i, j) = line[i];
      }
      spans.push_back({std::move(net), u.range, v.range});
    }
  }
  return spans;
}

/// A rational Bézier curve.
struct Arc {
  SpanRange range;
  std::vector<Vec4> points;
};

/// The conic `point`(t) in arcs of at most a quarter turn, each through its ends and its middle.
template <class Curve>
std::vector<Arc> conic_arcs(const Curve& point, double first, double last, Pace pace) {
  const double quarters = pace == Pace::even ? 1 : (last - first) / (std::numbers::pi / 2);
  require_few_turns(quarters / 4);
  const int count = std::max(1, static_cast<int>(std::ceil(quarters - 1e-9)));
  const double step = (last - first) / count;
  const double weight = pace == Pace::even       ? 1
                        : pace == Pace::circular ? std::cos(step / 2)
                                                 : std::cosh(step / 2);
  std::vector<Arc> arcs;
  for (int i = 0; i < count; ++i) {
    const SpanRange range{first + i * step, first + (i + 1) * step, pace};
    const Vec4 from = lifted(point(range.first));
    const Vec4 to = lifted(point(range.last));
    arcs.push_back(
        {range, {from, (1 + weight) * lifted(point(range.first + step / 2)) - 0.5 * (from + to), to}});
  }
  return arcs;
}

std::vector<Arc> spline_arcs(Handle(Geom_BSplineCurve) curve, double first, double last, const Vec3& origin) {
  const bool wraps = curve->IsPeriodic();
  if (wraps) {
    curve = Handle(Geom_BSplineCurve)::DownCast(curve->Copy());
    curve->SetNotPeriodic();
  }
  const Knots knots{curve->KnotSequence(), curve->Degree(), wraps};
  std::vector<Arc> arcs;
  for (const Interval& interval : intervals(knots, first, last)) {
    std::vector<Vec4> poles;
    for (int i = interval.first_pole; i <= interval.first_pole + knots.degree; ++i) {
      poles.push_back(curve->Weight(i) * lifted(to_vec3(curve->Pole(i)) - origin));
    }
    arcs.push_back({interval.range, bezier_points(poles, knots, interval)});
  }
  return arcs;
}

/// With points relative to `origin`.
std::optional<std::vector<Arc>> arcs_of(const Handle(Geom_Curve) & basis, double first, double last,
                                        const Vec3& origin) {
  const GeomAdaptor_Curve curve(basis);
  const auto point = [&](double t) { return to_vec3(curve.Value(t)) - origin; };
  switch (curve.GetType()) {
    case GeomAbs_Line:
      return std::vector<Arc>{{{first, last}, {lifted(point(first)), lifted(point(last))}}};
    case GeomAbs_Circle:
    case GeomAbs_Ellipse:
      return conic_arcs(point, first, last, Pace::circular);
    case GeomAbs_Parabola:
      return conic_arcs(point, first, last, Pace::even);
    case GeomAbs_Hyperbola:
      return conic_arcs(point, first, last, Pace::hyperbolic);
    case GeomAbs_BezierCurve:
      return spline_arcs(GeomConvert::CurveToBSplineCurve(curve.Bezier()), first, last, origin);
    case GeomAbs_BSplineCurve:
      return spline_arcs(curve.BSpline(), first, last, origin);
    default:
      return std::nullopt;
  }
}

std::optional<std::vector<Span>> extruded_spans(const Geom_SurfaceOfLinearExtrusion& surface,
                                                const Region& region) {
  const Vec3 origin = to_vec3(surface.BasisCurve()->Value(region.u0));
  const Vec3 direction = to_vec3(surface.Direction());
  const auto profile = arcs_of(surface.BasisCurve(), region.u0, region.u1, origin);
  if (!profile) return std::nullopt;
  std::vector<Span> spans;
  for (const Arc& arc : *profile) {
    BezierNet net{static_cast<int>(arc.points.size()) - 1, 1, {}, origin + region.v0 * direction};
    for (const Vec4& p : arc.points) {
      net.points.push_back(p);
      net.points.push_back(p + p[3] * lifted((region.v1 - region.v0) * direction, 0));
    }
    spans.push_back({std::move(net), arc.range, {region.v0, region.v1}});
  }
  return spans;
}

std::optional<std::vector<Span>> revolved_spans(const Geom_SurfaceOfRevolution& surface,
                                                const Region& region) {
  const Vec3 axis = to_vec3(surface.Direction());
  const Vec3 base = to_vec3(surface.Location());
  const Vec3 origin = base + dot(to_vec3(surface.BasisCurve()->Value(region.v0)) - base, axis) * axis;
  const auto profile = arcs_of(surface.BasisCurve(), region.v0, region.v1, origin);
  if (!profile) return std::nullopt;
  const auto circle = [](double angle) { return Vec3{std::cos(angle), std::sin(angle), 0}; };
  std::vector<Span> spans;
  for (const Arc& turn : conic_arcs(circle, region.u0, region.u1, Pace::circular)) {
    for (const Arc& arc : *profile) {
      BezierNet net{2, static_cast<int>(arc.points.size()) - 1, {}, origin};
      for (const Vec4& c : turn.points) {
        for (const Vec4& p : arc.points) {
          const Vec3 along = dot(spatial(p), axis) * axis;
          net.points.push_back(lifted(
              c[3] * along + c[0] * (spatial(p) - along) + c[1] * cross(axis, spatial(p)), c[3] * p[3]));
        }
      }
      spans.push_back({std::move(net), turn.range, arc.range});
    }
  }
  return spans;
}

}  // namespace

Handle(Geom_Surface) as_sweep(const Handle(Geom_Surface) & surface) {
  const auto elementary = Handle(Geom_ElementarySurface)::DownCast(surface);
  if (elementary.IsNull()) return surface;
  const gp_Ax3& frame = elementary->Position();
  if (surface->IsKind(STANDARD_TYPE(Geom_Plane)))
    return new Geom_SurfaceOfLinearExtrusion(surface->VIso(0), frame.YDirection());
  return new Geom_SurfaceOfRevolution(surface->UIso(0),
                                      {frame.Location(), frame.XDirection() ^ frame.YDirection()});
}

double surface_parameter(const SpanRange& range, double s) {
  const double middle = (range.first + range.last) / 2;
  const double quarter = (range.last - range.first) / 4;
  if (range.pace == Pace::circular) return middle + 2 * std::atan((2 * s - 1) * std::tan(quarter));
  if (range.pace == Pace::hyperbolic) return middle + 2 * std::atanh((2 * s - 1) * std::tanh(quarter));
  return std::lerp(range.first, range.last, s);
}

std::optional<std::vector<Span>> exact_spans(const Region& region) {
  require_bounded(region);
  if (const auto spline = Handle(Geom_BSplineSurface)::DownCast(region.surface))
    return spline_spans(spline, region);
  if (region.surface->IsKind(STANDARD_TYPE(Geom_BezierSurface))) {
    return spline_spans(GeomConvert::SurfaceToBSplineSurface(region.surface), region);
  }
  if (const auto extruded = Handle(Geom_SurfaceOfLinearExtrusion)::DownCast(region.surface)) {
    return extruded_spans(*extruded, region);
  }
  if (const auto revolved = Handle(Geom_SurfaceOfRevolution)::DownCast(region.surface)) {
    return revolved_spans(*revolved, region);
  }
  return std::nullopt;
}

ApproximateSpans approximate_spans(const Region& region, double tolerance) {
  constexpr int degree = 8;
  constexpr int max_spans = 400;
  require_bounded(region);
  // An offset surface caches as it is evaluated, and may be shared with other threads.
  const Handle(Adaptor3d_Surface) part = new GeomAdaptor_Surface(
      Handle(Geom_Surface)::DownCast(region.surface->Copy()), region.u0, region.u1, region.v0, region.v1);
  const GeomConvert_ApproxSurface spline(part, tolerance / 2, GeomAbs_C1, GeomAbs_C1, degree, degree,
                                         max_spans, 1);
  if (!spline.HasResult())
    throw GeometryError("the surface is not rational, and no B-spline approximates it");
  if (!(spline.MaxError() < tolerance)) {
    throw GeometryError("the surface needs approximating by a B-spline, which misses it by " +
                        number_text(spline.MaxError()) + "; give a larger tolerance");
  }
  return {spline_spans(spline.Surface(), region), spline.MaxError()};
}

}  // namespace cubica::occt
