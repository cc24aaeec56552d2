#include <BRepCheck_Analyzer.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <TopExp_Explorer.hxx>
#include <algorithm>
#include <cubica/blend.hpp>
#include <cubica/error.hpp>
#include <cubica/occt/implicit_shape.hpp>

#include "cover/cover.hpp"
#include "cover/maybe_empty.hpp"
#include "cover/model_faces.hpp"
#include "cover/shells.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

/// For one attempt. An ordinary cubic takes a few hundred, and other choices do not help one that takes
/// these.
constexpr int max_loops = 2500;

/// OCCT's readers orient a solid by this test, which a thin one can fool. Other faces usually pass it.
void require_outward(const TopoDS_Shape& shape) {
  for (TopExp_Explorer each(shape, TopAbs_SOLID); each.More(); each.Next()) {
    BRepClass3d_SolidClassifier classifier(each.Current());
    classifier.PerformInfinitePoint(default_tolerance);
    if (classifier.State() == TopAbs_IN) throw cover::Failure("Open CASCADE would read the solid inside out");
  }
}

ImplicitShape build(const cover::Problem& problem, const cover::Attempt& attempt) {
  ImplicitShape result;
  std::vector<TopoDS_Shape> parts;
  std::vector<TopoDS_Shape> by_cell;
  for (const cover::Cell& cell : problem.cells) {
    const cover::Covered covered = cover::cover_cell(cell, problem.lines, attempt);
    const std::vector<TopoDS_Shell> shells = shells_of(covered.model, problem.origin, problem.scale);
    if (attempt.solid) {
      add_solids(shells, parts);
    } else {
      parts.insert(parts.end(), shells.begin(), shells.end());
    }
    if (!shells.empty()) by_cell.push_back(together({shells.begin(), shells.end()}));
    result.exact = result.exact && covered.exact;
    result.deviation = std::max(result.deviation, problem.scale * covered.model.deviation);
  }
  if (parts.empty()) return {};
  result.shape = together(parts);
  if (!BRepCheck_Analyzer(result.shape).IsValid())
    throw cover::Failure("Open CASCADE finds the shape invalid");
  if (attempt.solid) return result;
  // Neighbours first: where sheets cross, that pairs the halves that bound the same side.
  const double gap = std::max(default_tolerance, 2 * problem.scale * attempt.precision.tolerance);
  for (std::size_t step = 1; step < by_cell.size(); step *= 2) {
    for (std::size_t i = 0; i + step < by_cell.size(); i += 2 * step) {
      const TopoDS_Shape apart = together({by_cell[i], by_cell[i + step]});
      const Sewn joined = sewn(apart, gap);
      by_cell[i] = joined.shape.IsNull() || joined.turned ? apart : joined.shape;
    }
  }
  result.shape = by_cell[0];
  return result;
}

}  // namespace

ImplicitShape convert_maybe_empty(const ExactPolynomial& f, const Domain& domain,
                                  const ConvertOptions& options) {
  const cover::Problem problem = cover::pose(f, domain, options.solid);
  const double size = 2 * problem.scale;
  const double relative = options.tolerance == 0 ? 1e-7 : options.tolerance / size;
  if (!(relative > 0.999e-10 && relative < 1.001e-3)) {
    throw InputError("the tolerance must be from " + number_text(1e-10 * size, 3) + " to " +
                     number_text(1e-3 * size, 3) + " for this region");
  }
  std::size_t tried = 0;
  const auto tick = [&] {
    // The total is not known in advance.
    if (options.progress) options.progress(tried, tried + 50);
    ++tried;
  };
  const double resolution = std::max(std::min(relative, 1e-7), default_tolerance / problem.scale);
  std::string cause;
  // Some smooth cubics are so near a singular one that exact faces would be thousands.
  for (const bool approximates : {false, true}) {
    int loops_left = max_loops;
    // A position that is a hair from touching can be settled either way, so the attempts differ in that too.
    const std::array snaps{1e-9, 1e-9, 1e-8, 1e-11, 1e-9, 1e-10};
    for (unsigned seed = 0; seed < snaps.size() && loops_left > 0; ++seed) {
      loops_left = max_loops;
      try {
        const cover::Precision precision{relative, std::min(snaps[seed], relative / 10)};
        ImplicitShape result = build(problem, {options.solid, precision, seed, tick, &loops_left,
                                               seed % 2 == 0, approximates, resolution});
        require_outward(result.shape);
        return result;
      } catch (const cover::Failure& failure) {
        cause = failure.what();
      } catch (const Standard_Failure& failure) {
        cause = failure.GetMessageString();
      }
    }
  }
  throw GeometryError("no valid shape was found (" + cause + "). " +
                      cover::likely_obstacle(problem, options.solid));
}

ImplicitShape convert(const ExactPolynomial& f, const Domain& domain, const ConvertOptions& options) {
  ImplicitShape result = convert_maybe_empty(f, domain, options);
  if (!result.shape.IsNull()) return result;
  throw GeometryError(options.solid ? "the result is empty: f is not negative anywhere in the region; move "
                                      "or enlarge the region, or change the equation's sign"
                                    : "the result is empty: no sheet of the surface passes through the "
                                      "region; move or enlarge the region");
}

}  // namespace cubica::occt
