#include <gmock/gmock.h>

#include <cubica/equation.hpp>
#include <cubica/error.hpp>
#include <cubica/occt/parametrize.hpp>

namespace cubica {
namespace {

Parametrization map_of(const char* equation) { return parametrize(parse_equation(equation).polynomial); }

void check(const Parametrization& map, const ParameterRectangle& rectangle) {
  const auto surface = occt::make_surface(map, rectangle);
  for (int i = 1; i <= surface->NbUPoles(); ++i)
    for (int j = 1; j <= surface->NbVPoles(); ++j) EXPECT_GT(surface->Weight(i, j), 0);
  for (const double share : {0.0, 0.3, 0.8, 1.0}) {
    const double s = std::lerp(rectangle.s[0].to_double(), rectangle.s[1].to_double(), share);
    const double t = std::lerp(rectangle.t[0].to_double(), rectangle.t[1].to_double(), share * share);
    const Vec3 p = point_at(map, s, t);
    EXPECT_LE(surface->Value(s, t).Distance({p.x, p.y, p.z}), 1e-12 * (1 + norm(p)));
  }
}

TEST(ParametrizedSurface, FollowsTheMapWithPositiveWeights) {
  for (const char* equation :
       {"x = 2", "x^3+y^3+z^3+1", "x^2=y^2 z", "(x-1e5)^2+y^2+z^2=7", "x^3-3x z^2-y^3-3xy+z^2-2x-z-2"}) {
    const Parametrization map = map_of(equation);
    check(map, clear_rectangle(map));
  }
  check(map_of("x^2+y^2+z^2=1"), {{-5, 5}, {-4, 6}});  // The Bézier net has negative weights.
}

TEST(ParametrizedSurface, NamesWhatIsInTheWay) {
  const auto refusal = [](const char* equation, const ParameterRectangle& rectangle) -> std::string {
    try {
      (void)occt::make_surface(map_of(equation), rectangle);
    } catch (const GeometryError& error) {
      return error.what();
    }
    return "none";
  };
  EXPECT_THAT(refusal("x^2+y^2-z^2=1", {{-3, 3}, {-3, 3}}), testing::ContainsRegex("(pole|base point) at"));
  EXPECT_THAT(refusal("x^2+y^2-z^2+x^3+2y^3+z^3", {{-3, 3}, {-3, 3}}), testing::HasSubstr("base point at"));
  EXPECT_THAT(refusal("xyz+x^2+y^2+z^2=1", {}), testing::HasSubstr("square root"));
}

}  // namespace
}  // namespace cubica
