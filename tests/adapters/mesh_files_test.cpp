#include <gtest/gtest.h>
#include <png.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/error.hpp>
#include <fstream>
#include <map>
#include <numbers>

#include "support/files.hpp"

namespace cubica::occt {
namespace {
using std::numbers::pi;

/// Expects each edge to be run once each way, and returns the volume enclosed.
double watertight_volume(const std::filesystem::path& file) {
  using Corner = std::array<float, 3>;
  std::ifstream stream(file, std::ios::binary);
  stream.ignore(84);
  std::map<std::pair<Corner, Corner>, int> edges;
  double volume = 0;
  for (std::array<Corner, 4> record{}; stream.read(reinterpret_cast<char*>(&record), sizeof record);
       stream.ignore(2)) {
    const auto point = [&](int i) { return gp_XYZ(record[i][0], record[i][1], record[i][2]); };
    volume += point(1).DotCross(point(2), point(3)) / 6;
    for (int i = 1; i <= 3; ++i) ++edges[{record[i], record[i % 3 + 1]}];
  }
  int faults = 0;
  for (const auto& [edge, uses] : edges) faults += uses != 1 || !edges.contains({edge.second, edge.first});
  EXPECT_EQ(faults, 0);
  return volume;
}

TEST(Stl, IsWatertightAtEveryScale) {
  const test::TemporaryFolder folder;
  gp_Trsf turn;
  turn.SetRotation(gp_Ax1({}, {1, 2, 3}), 1);
  for (const double r : {1e-3, 1.0, 1e5}) {
    SCOPED_TRACE(r);
    const TopoDS_Shape elbow = BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeTorus(3 * r, r, 1.5).Shape());
    write_shape(elbow.Moved(turn), {folder / "a.stl"});
    EXPECT_NEAR(watertight_volume(folder / "a.stl") / (4.5 * pi * r * r * r), 1, 5e-3);
    TopLoc_Location location;
    EXPECT_FALSE(
        BRep_Tool::Triangulation(TopoDS::Face(TopExp_Explorer(elbow, TopAbs_FACE).Current()), location));
    write_shape(BRepPrimAPI_MakeSphere(r), {folder / "a.stl"});
    EXPECT_NEAR(watertight_volume(folder / "a.stl") / (4 * pi * r * r * r / 3), 1, 5e-3);
  }
  EXPECT_THROW(write_shape(BRepBuilderAPI_MakeEdge(gp_Pnt(), gp_Pnt(1, 0, 0)), {folder / "a.stl"}),
               InputError);
}

/// How many pixels of the shape's picture have the channel well above the other two.
int pixels_in(int channel, const TopoDS_Shape& shape, const WriteOptions& options = {}) {
  const test::TemporaryFolder folder;
  write_shape(shape, {folder / "a.png"}, options);
  png_image image{.version = PNG_IMAGE_VERSION};
  EXPECT_TRUE(png_image_begin_read_from_file(&image, (folder / "a.png").string().c_str()));
  std::vector<std::array<unsigned char, 3>> pixels(std::size_t{image.width} * image.height);
  image.format = PNG_FORMAT_RGB;
  EXPECT_TRUE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr));
  int total = 0;
  for (const auto& pixel : pixels)
    total += pixel[channel] > 10 + std::max(pixel[(channel + 1) % 3], pixel[(channel + 2) % 3]);
  return total;
}

TEST(Picture, ASphereIsADiscThatFillsTheFrameAtEveryScale) {
  for (const double radius : {1e-3, 1e5})
    EXPECT_NEAR(pixels_in(2, BRepPrimAPI_MakeSphere(radius)) / (pi * 325 * 325), 1, 0.02);
}

TEST(Picture, FacesHideCurvesButNotLabels) {
  const TopoDS_Shape ball = BRepPrimAPI_MakeSphere(2);
  const WriteOptions options{.labels = {{{}, "12"}},
                             .curves = {{BRepBuilderAPI_MakeEdge(gp_Pnt(), gp_Pnt(1, 0, 0)), "", {0, 1, 0}}}};
  EXPECT_EQ(pixels_in(1, ball, options), 0);
  EXPECT_GT(pixels_in(1, {}, options), 1000);
  EXPECT_GT(pixels_in(0, ball, options), 100);
}

}  // namespace
}  // namespace cubica::occt
