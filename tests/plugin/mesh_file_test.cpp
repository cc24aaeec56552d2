#include "mesh_file.hpp"

#include <gmock/gmock.h>

#include <bit>
#include <cubica/error.hpp>

#include "support/meshes.hpp"
#include "support/program.hpp"

namespace cubica::plugin {
namespace {
using testing::HasSubstr;
using Triangles = std::vector<std::array<int, 3>>;

TriangleMesh read(const std::string& name, const std::string& bytes) {
  const test::Program folder;
  folder.write(name, bytes);
  return read_mesh_file(folder.path(name));
}

std::string refusal(const std::string& name, const std::string& bytes) {
  try {
    read(name, bytes);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string binary_stl(const TriangleMesh& mesh, std::string bytes) {
  bytes.resize(80, ' ');
  const auto append = [&](std::uint32_t value) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(value >> shift);
  };
  append(mesh.triangles.size());
  for (const auto& triangle : mesh.triangles) {
    bytes.append(12, '\xFF');
    for (const int corner : triangle)
      for (int axis = 0; axis < 3; ++axis)
        append(std::bit_cast<std::uint32_t>(static_cast<float>(mesh.vertices[corner][axis])));
    bytes.append(2, '\0');
  }
  return bytes;
}

const std::string three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const std::string facet =
    "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n";

TEST(MeshFile, ObjKeepsEveryDigit) {
  TriangleMesh mesh = test::star();
  mesh.normals = mesh.vertices;
  const TriangleMesh result = read("a.OBJ", test::obj_text(mesh));
  EXPECT_EQ(result.vertices, mesh.vertices);
  EXPECT_EQ(result.triangles, mesh.triangles);
  EXPECT_EQ(result.normals, mesh.normals);
}

TEST(MeshFile, ObjAsProgramsSaveIt) {
  const TriangleMesh mesh =
      read("a.obj",
           "\xEF\xBB\xBF# C:\\parts\\\r\nmtllib a b.mtl\r\no part\r\ng C:\\\r\n"
           "v 0 0 0 1\r\nv\t+1.0E+00  0 0 .5 .5 .5 # red\r\nv 0 \\\r\n 1 0\r\nv 0 0 1\r\n"
           "vt 0 0\r\nvn 0 0 -1\r\nvn 0 -1 0\r\ns off\r\nusemtl x\r\n"
           "f 1/1/1 3/1/1 2/1/1\r\nf -4//-1 -3//-1 \\\r\n-1//-1\r\nf 2/1 3/1 4/1 4/1\r\nf 3 1 4");
  EXPECT_EQ(mesh.vertices, (std::vector<Vec3>{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}));
  EXPECT_EQ(mesh.triangles, (Triangles{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}));
  EXPECT_EQ(mesh.normals, (std::vector<Vec3>{{}, {}, {0, 0, -1}, {0, -1, 0}}));
  EXPECT_EQ(read("a.obj", "f 1 2 3\n" + three + "vn 0 0 1\nvn -nan 0 0\nvn 1 0 0\n").normals,
            (std::vector<Vec3>{{0, 0, 1}, {}, {1, 0, 0}}));
}

TEST(MeshFile, PolygonsAreCutWithoutOverlapOrNeedles) {
  test::Random random(1);
  for (int round = 0; round < 200; ++round) {
    // A jagged outline, every other time with the middles of its sides as corners too.
    std::vector<Vec3> outline;
    const int count = random.integer(4, 30);
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      outline.push_back(random.uniform(0.2, 1) * Vec3{std::cos(angle), std::sin(angle), 0});
    }
    const test::Placement placement = random.placement(random.log_uniform(1e-3, 1e5));
    TriangleMesh polygon;
    double area = 0;
    for (int i = 0; i < count; ++i) {
      const Vec3& next = outline[(i + 1) % count];
      area += cross(outline[i], next).z;
      polygon.vertices.push_back(placement.point(outline[i]));
      if (round % 2 == 1) polygon.vertices.push_back(placement.point((outline[i] + next) / 2));
    }
    std::string text = test::obj_text(polygon) + "f";
    for (std::size_t i = 1; i <= polygon.vertices.size(); ++i) text += " " + std::to_string(i);
    const TriangleMesh mesh = read("a.obj", text);
    ASSERT_EQ(mesh.triangles.size(), polygon.vertices.size() - 2);
    for (const auto& [a, b, c] : mesh.triangles) {
      const Vec3 normal = cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]);
      const double part = dot(normal, placement.axes[2]) / (placement.scale * placement.scale);
      EXPECT_GT(part, 1e-5);
      area -= part;
    }
    EXPECT_NEAR(area, 0, 1e-11);
  }
}

TEST(MeshFile, AQuadIsCutAlongItsFirstDiagonalUnlessTheOtherIsBetter) {
  EXPECT_EQ(read("a.obj", "v 0 0 0\nv 3 0 0\nv 3.000001 1 0\nv 0 1 0\nf 1 2 3 4").triangles,
            (Triangles{{0, 1, 2}, {0, 2, 3}}));
  EXPECT_EQ(read("a.obj", "v -3 0 0\nv 0 -1 0\nv 3 0 0\nv 0 1 0\nf 1 2 3 4").triangles,
            (Triangles{{0, 1, 3}, {1, 2, 3}}));
}

TEST(MeshFile, ABadObjLineIsNamed) {
  for (const char* line :
       {"v 1 2", "v 1 2 x", "v 1 2 nan", "v 1 2 1.#INF", "v 1 2 1e999", "vn 1", "f 1 2", "f 0 1 2", "f 1 2 4",
        "f 1 2 -4", "f 1 2 3.5", "f 1 2 99999999999", "f 1//2 2 3\nvn 0 0 1", "vertex 1 2 3", "surf 0 1 0 1"})
    EXPECT_THAT(refusal("a.obj", three + line + "\nf 1 2 3\n"), HasSubstr("a.obj', line 4: ")) << line;
}

TEST(MeshFile, TextStl) {
  const std::string text =
      "solid one part\n" + facet +
      "endsolid one part\r\nSOLID\r\n FACET NORMAL nan -1.#IND 0 OUTER LOOP\r\n" +
      "VERTEX 1E+01 -2.5e-1 +3\r\nVERTEX 1 0 0 VERTEX 0 1 0\r\nEND LOOP\r\nENDFACET\r\nENDSOLID";
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  for (const std::string& bytes : {text, wide}) {
    const TriangleMesh mesh = read("a.Stl", bytes);
    EXPECT_EQ(mesh.triangles, (Triangles{{0, 1, 2}, {3, 4, 5}}));
    EXPECT_EQ(mesh.vertices.at(3), (Vec3{10, -0.25, 3}));
    EXPECT_TRUE(mesh.normals.empty());
  }
  EXPECT_THAT(refusal("a.stl", "solid\n" + facet.substr(0, 40)), HasSubstr("line 4: the file is cut short"));
  EXPECT_THAT(refusal("a.stl", three), HasSubstr("line 1: STL has 'facet' here, not 'v'"));
}

TEST(MeshFile, BinaryStl) {
  TriangleMesh cube = test::cube();
  for (const std::string& header :
       {std::string("solid facet normal"), std::string(80, '\0'), "solid" + std::string(75, '\0')}) {
    const std::string bytes = binary_stl(cube, header);
    for (const std::string& whole : {bytes, bytes + "\r\n", std::string(bytes).replace(80, 1, 1, '\0')}) {
      const TriangleMesh mesh = read("a.stl", whole);
      ASSERT_EQ(mesh.triangles.size(), 12U);
      for (int i = 0; i < 36; ++i) EXPECT_EQ(mesh.vertices[i], cube.vertices[cube.triangles[i / 3][i % 3]]);
    }
    EXPECT_THAT(refusal("a.stl", bytes.substr(0, 600)),
                HasSubstr("announces 12 triangles and has room for 10"));
  }
  cube.vertices[0].x = std::nan("");
  EXPECT_THAT(refusal("a.stl", binary_stl(cube, "")), HasSubstr("triangle 1: a coordinate"));
}

TEST(MeshFile, RefusesWhatIsNoMeshOrTooLarge) {
  EXPECT_THAT(refusal("a.ply", three), HasSubstr(".obj or .stl"));
  EXPECT_THAT(refusal("a.obj", three), HasSubstr("no faces"));
  EXPECT_THAT(refusal("a.stl", ""), HasSubstr("no faces"));
  TriangleMesh mesh = test::cube();
  mesh.triangles.resize(max_mesh_triangles + 1, {0, 1, 2});
  EXPECT_THAT(refusal("a.obj", test::obj_text(mesh)), HasSubstr("limit of 50000"));
  EXPECT_THAT(refusal("a.stl", binary_stl(mesh, "")), HasSubstr("limit of 50000"));
  const test::Program folder;
  const auto reading = [&] { return read_mesh_file(folder.path("a.stl")); };
  EXPECT_THAT(reading, testing::ThrowsMessage<InputError>(HasSubstr("cannot read")));
  folder.write("a.stl", "");
  std::filesystem::resize_file(folder.path("a.stl"), 65U << 20U);
  EXPECT_THAT(reading, testing::ThrowsMessage<InputError>(HasSubstr("64 MB")));
}

}  // namespace
}  // namespace cubica::plugin
