#include <gtest/gtest.h>

#include <bit>

#include "support/program.hpp"

namespace cubica::test {
namespace {

using namespace std::string_literals;

/// The points as the program read them.
Outcome read_back(const Program& cubica, const std::string& bytes, std::vector<std::string> more = {}) {
  cubica.write("points", bytes);
  more.insert(more.begin(), {"classify", "--equation", "x", "--points", "points", "-o", "read.csv"});
  Outcome outcome = cubica.run(more);
  if (outcome.status == 0) outcome.out = cubica.read("read.csv");
  return outcome;
}

const std::string two_points = "x,y,z,state\n1.5,-2,3,out\n-4,5.25,600,in\n";

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes.append({c, '\0'});
  return bytes;
}

template <class Number>
std::string npy(const std::string& fields, const std::vector<Number>& values, bool big_endian = false) {
  std::string bytes = "\x93NUMPY\1\0"s + static_cast<char>(fields.size() + 3) + '\0' + "{" + fields + "}\n";
  for (const Number value : values) {
    const auto raw = std::bit_cast<std::array<char, sizeof(Number)>>(value);
    const bool swap = big_endian != (std::endian::native == std::endian::big);
    bytes += swap ? std::string(raw.rbegin(), raw.rend()) : std::string(raw.begin(), raw.end());
  }
  return bytes;
}

const std::string doubles = "'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), ";

TEST(ClassifyCommand, ReadsPointsAsPeopleSaveThem) {
  const Program cubica;
  for (const std::string& bytes : {
           "1.5 -2 3\n  -4   5.25\t6e2"s,
           "\xEF\xBB\xBF"
           "1.5, -2, +3\r\n,,\r\n\r\n\u22124,5.25,600,\r\n"s,
           "Scan 3 of part 7, left side\n\nX (mm);Y (mm);Z (mm)\n1,5;-2;3\n-4;5,250;600\n"s,
           "Points x y z in mm\n1.5,-2,3\n-4,5.25,600\n"s,
           "1,5 -2 3\n-4 5,25 600\n"s,
           "# x y z\n1.5 -2 3\n# more\n-4 5.25 600\n"s,
           "name,z,y,x\n,mm,mm,mm\nP 1,3,-2,1.5\n\"a,b\",600,5.25,-4\n"s,
           "\"1,5\",\"-2\",\"3\"\n\"-4\",\"5,25\",\"600\"\n"s,
           utf16("east\tnorth\tup\r\n1,5\t-2\t3\r\n-4\t5,25\t600\r\n"),
           npy<double>(doubles, {1.5, -2, 3, -4, 5.25, 600}),
           npy<float>("'descr': '>f4', 'fortran_order': True, 'shape': (2, 3)", {1.5, -4, -2, 5.25, 3, 600},
                      true),
       }) {
    const Outcome outcome = read_back(cubica, bytes);
    EXPECT_EQ(outcome.out, two_points) << bytes << outcome.err;
  }
  EXPECT_EQ(
      read_back(cubica, npy<short>("'descr': '<i2', 'fortran_order': False, 'shape': (3,)", {0, -300, 2}))
          .out,
      "x,y,z,state\n0,-300,2,on\n");
  EXPECT_EQ(read_back(cubica, "1,234\t2\t3", {"--decimal", "comma"}).out, "x,y,z,state\n1.234,2,3,out\n");
  EXPECT_EQ(read_back(cubica, "1,234\t2\t3", {"--decimal", "point"}).out, "x,y,z,state\n1234,2,3,out\n");
}

TEST(ClassifyCommand, NamesTheBadRow) {
  const Program cubica;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 2 3\n\n4 nan 6\n", "line 3"},
      {"NaN,NaN,NaN\n1,2,3\n", "line 1"},
      {"1,b,c\n1,2,3\n", "line 1"},
      {"x,y,z\nabc,def,ghi\n1,2,3\n", "line 2"},
      {"1,2,3\n#N/A,#N/A,#N/A\n", "line 2"},
      {"1,2,3\n4,,6\n", "line 2"},
      {"1,2,3\n4,5\n", "line 2"},
      {"1,2,3\ntotal\n", "line 2"},
      {"1,5,2,5,3,5\n", "line 1"},
      {"1,5;2;3\n1.234;2;3\n", "line 2"},
      {"1\t2\t3\n1,234\t2\t3\n", "line 2"},
      {"1 2 1e999\n", "line 1"},
      {"x,y,z\n", "no points"},
      {npy<double>(doubles, {1, 2, 3, 4, std::nan(""), 6}), "row 2"},
      {npy<double>(doubles, {1, 2, 3, 4, 5}), "cut short"},
      {npy<double>(doubles, {}).substr(0, 30), "damaged"},
      {npy<double>("'descr': '<f8', 'fortran_order': False, 'shape': (3, 2)", {1, 2, 3, 4, 5, 6}),
       "transpose"},
      {npy<double>("'descr': '|O', 'fortran_order': False, 'shape': (1, 3)", {1, 2, 3}), "astype"},
  };
  for (const auto& [bytes, expected] : cases) {
    const Outcome outcome = read_back(cubica, bytes);
    EXPECT_EQ(outcome.status, 2) << bytes;
    EXPECT_NE(outcome.err.find(expected), std::string::npos) << outcome.err;
    EXPECT_FALSE(cubica.files().contains("read.csv"));
  }
}

TEST(ClassifyCommand, WritesAGridWithXFastest) {
  const Program cubica;
  const Outcome outcome = cubica.run({"classify", "--equation", "x + 3y = 1", "--grid", "3,2,1", "--box",
                                      "0,0,0,2,1,8", "-o", "a.npy", "-o", "a.vti", "-o", "a.vtk"});
  EXPECT_EQ(outcome.out, "in\non\nout\nout\nout\nout\n");
  const std::string states = "\xFF\0\1\1\1\1"s;
  EXPECT_EQ(cubica.read("a.npy").substr(128), states);
  for (const auto& [file, text] : std::vector<std::pair<std::string, std::string>>{
           {"a.npy", "'fortran_order': True, 'shape': (3, 2, 1)"},
           {"a.vti", R"(WholeExtent="0 2 0 1 0 0" Origin="0 0 4" Spacing="1 1 1")"},
           {"a.vti", states},
           {"a.vtk", "default\n-1\n0\n1\n1\n1\n1\n"}}) {
    EXPECT_NE(cubica.read(file).find(text), std::string::npos) << text;
  }
  // More points than are made at a time.
  const auto counts = cubica
                          .run({"classify", "--equation", "x + z = 100", "--grid", "101,120,101", "--box",
                                "0,0,0,100,1,100", "--summary", "--json"})
                          .json()["counts"];
  EXPECT_EQ(counts, (nlohmann::json{{"in", 5050 * 120}, {"on", 101 * 120}, {"out", 5050 * 120}}));
}

TEST(ClassifyCommand, TellsSolidsAndHitsOfAnAssembly) {
  const Program cubica;
  ASSERT_EQ(cubica.draw("box a 1 1 1; box b 3 0 0 1 1 1; compound a b c; writebrep c two.brep").status, 0);
  cubica.write("points.txt", "0.5 0.5 0.5\n2 0.5 0.5\n4.001 0.5 0.5\n");
  const auto report = cubica
                          .run({"classify", "two.brep", "--points", "points.txt", "--tolerance", "0.01",
                                "--solids", "--json"})
                          .json();
  EXPECT_EQ(report["states"], (nlohmann::json{"in", "out", "on"}));
  EXPECT_EQ(report["solids"], (nlohmann::json{1, 0, 2}));
  EXPECT_GT(report["seconds"], 0);
  EXPECT_EQ(cubica.run({"classify", "two.brep", "--grid", "9,1,1", "--summary"}).out, "in 2\non 4\nout 3\n");

  cubica.write("rays.txt", "-1 5 5 1 0 0\n-1 0.5 0.5 1e-200 0 0\n");
  const auto hits = cubica.run({"rays", "two.brep", "--rays", "rays.txt", "--all", "--json"}).json()["hits"];
  ASSERT_EQ(hits.size(), 4);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_EQ(hits[i]["ray"], 2);
    EXPECT_EQ(hits[i]["face"], (std::array{1, 2, 7, 8}[i]));
    EXPECT_NEAR(hits[i]["distance"], (std::array{1, 2, 4, 5}[i]), 1e-12);
    EXPECT_NEAR(hits[i]["normal"][0], i % 2 == 0 ? -1 : 1, 1e-12);
  }
  EXPECT_EQ(cubica.run({"rays", "two.brep", "--ray", "-1,0.5,0.5:1,0,0", "--length", "0.5"}).out,
            "Ray 1: no hit\n");
}

}  // namespace
}  // namespace cubica::test
