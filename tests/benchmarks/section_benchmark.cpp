// Section curves of a torus and a ball, beside BRepAlgoAPI_Section.
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <cstdio>
#include <ctime>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/section.hpp>
#include <gp_Sphere.hxx>

namespace {

template <class Work>
double milliseconds(const Work& work) {
  constexpr int runs = 5;
  const std::clock_t start = std::clock();
  for (int run = 0; run < runs; ++run) work();
  return 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / runs;
}

void compare(const char* name, const TopoDS_Shape& part) {
  using cubica::occt::section;
  const gp_Ax2 centre({4, 3, 2}, gp::DZ());
  const auto f = cubica::occt::equation_of(gp_Sphere(centre, 5));
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(centre, 5).Shape();
  const auto peer = [&] {
    BRepAlgoAPI_Section cut(part, ball, false);
    cut.Approximation(true);
    cut.Build();
  };
  std::printf("%s: verdict %.2f ms, with curves %.1f ms, OCCT %.1f ms\n", name,
              milliseconds([&] { (void)section(part, f, {.edges = false}); }),
              milliseconds([&] { (void)section(part, f); }), milliseconds(peer));
}

}  // namespace

int main() {
  const TopoDS_Shape torus = BRepPrimAPI_MakeTorus(5, 3).Shape();
  compare("torus", torus);
  compare("torus as a B-spline", BRepBuilderAPI_NurbsConvert(torus).Shape());
}
