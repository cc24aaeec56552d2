// Exact solids of equations in a ball, beside CGAL's implicit surface mesher at an error of 1e-5 of its
// diameter.
#include <benchmark/benchmark.h>

#include <TopExp_Explorer.hxx>
#include <cubica/equation.hpp>
#include <cubica/occt/implicit_shape.hpp>

#include "support/files.hpp"

// CGAL is optional, and would take clang-tidy minutes.
#if __has_include(<CGAL/make_surface_mesh.h>) && !defined(__clang_analyzer__)
#define CUBICA_HAS_CGAL
#define CGAL_DISABLE_GMP 1
// OCCT's macro has the name of a class in CGAL.
#undef Handle
#include <CGAL/Complex_2_in_triangulation_3.h>
#include <CGAL/Implicit_surface_3.h>
#include <CGAL/Surface_mesh_default_triangulation_3.h>
#include <CGAL/make_surface_mesh.h>
#endif

namespace cubica::test {
namespace {

/// The ball is about the origin, where CGAL needs the equation to be negative.
struct Case {
  const char* name;
  const char* equation;
  double radius;
};

constexpr Case cases[] = {{"ellipsoid", "x^2/9 + y^2/4 + z^2 - 1", 3.5},
                          {"hyperboloid", "x^2 + 2y^2 - z^2 - 1", 3},
                          {"clebsch",
                           "189(x^2(y+z) + y^2(x+z) + z^2(x+y)) + 9(x^2+y^2+z^2+x+y+z) = "
                           "81(x^3+y^3+z^3) + 54xyz + 126(xy+xz+yz) + 1",
                           1},
                          {"fermat", "x^3 + y^3 + z^3 - 1", 3},
                          {"two_components", "xyz + x^2 + y^2 + z^2 - 1", 6},
                          {"cayley", "2xyz + x^2 + y^2 + z^2 - 1", 3}};

void with_cubica(benchmark::State& state, const Case& given) {
  const ExactPolynomial f = parse_equation(given.equation).polynomial;
  TopoDS_Shape shape;
  for ([[maybe_unused]] auto step : state)
    shape = occt::convert(f, BallDomain{{}, given.radius}, {.solid = true}).shape;
  int faces = 0;
  for (TopExp_Explorer it(shape, TopAbs_FACE); it.More(); it.Next()) ++faces;
  const TemporaryFolder folder;
  occt::write_shape(shape, {folder / "shape.step"});
  state.counters["faces"] = faces;
  state.counters["bytes"] = static_cast<double>(file_size(folder / "shape.step"));
}

#ifdef CUBICA_HAS_CGAL
void with_cgal(benchmark::State& state, const Case& given) {
  using Triangulation = CGAL::Surface_mesh_default_triangulation_3;
  using Traits = Triangulation::Geom_traits;
  const RealPolynomial f = to_real(parse_equation(given.equation).polynomial);
  // Horner's rule, as quick as an equation that is compiled in.
  double c[4][4][4] = {};
  for (const auto& term : f.terms())
    c[term.exponents[0]][term.exponents[1]][term.exponents[2]] = term.coefficient;
  const std::function<double(Traits::Point_3)> value = [&](const Traits::Point_3& p) {
    double in_x = 0;
    for (int i = 3; i >= 0; --i) {
      double in_y = 0;
      for (int j = 3 - i; j >= 0; --j) {
        double in_z = 0;
        for (int k = 3 - i - j; k >= 0; --k) in_z = in_z * p.z() + c[i][j][k];
        in_y = in_y * p.y() + in_z;
      }
      in_x = in_x * p.x() + in_y;
    }
    return in_x;
  };
  const CGAL::Implicit_surface_3<Traits, std::function<double(Traits::Point_3)>> surface(
      value, Traits::Sphere_3(CGAL::ORIGIN, given.radius * given.radius), 1e-6);
  // No bound on angles and no demand for a manifold: the least work that meets the error.
  const CGAL::Surface_mesh_default_criteria_3<Triangulation> criteria(0, given.radius, 2e-5 * given.radius);
  double triangles = 0;
  for ([[maybe_unused]] auto step : state) {
    Triangulation triangulation;
    CGAL::Complex_2_in_triangulation_3<Triangulation> mesh(triangulation);
    CGAL::make_surface_mesh(mesh, surface, criteria, CGAL::Non_manifold_tag());
    triangles = static_cast<double>(mesh.number_of_facets());
  }
  state.counters["faces"] = triangles;
  // As binary STL.
  state.counters["bytes"] = 84 + 50 * triangles;
}
#else
void with_cgal(benchmark::State& state, const Case&) { state.SkipWithError("install libcgal-dev"); }
#endif

const bool registered = [] {
  for (const Case& given : cases) {
    const std::string name = given.name;
    benchmark::RegisterBenchmark((name + "/cubica").c_str(), with_cubica, given)
        ->Unit(benchmark::kMillisecond);
    benchmark::RegisterBenchmark((name + "/cgal").c_str(), with_cgal, given)->Unit(benchmark::kMillisecond);
  }
  return true;
}();

}  // namespace
}  // namespace cubica::test
