#include "support/files.hpp"

#include <gmock/gmock.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <cubica/error.hpp>
#include <fstream>
#include <future>
#include <set>

namespace cubica::occt {
namespace {
namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Files : public testing::Test {
 protected:
  static GProp_GProps mass(const TopoDS_Shape& shape) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(shape, properties, 1e-10);
    return properties;
  }
  static int count(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
    int total = 0;
    for (TopExp_Explorer parts(shape, type); parts.More(); parts.Next()) ++total;
    return total;
  }
  static std::string load(const fs::path& file) {
    std::ifstream stream(file, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
  }
  fs::path save(const std::string& name, const std::string& text) {
    std::ofstream(folder / name, std::ios::binary) << text;
    return folder / name;
  }
  std::string box_text(const std::string& name, const WriteOptions& options = {}) {
    write_shape(box, {folder / name}, options);
    return load(folder / name);
  }
  static void expect_refusal(const fs::path& file, const std::string& cause) {
    EXPECT_THAT([&] { std::ignore = read_shape(file); }, ThrowsMessage<InputError>(HasSubstr(cause))) << file;
  }
  long file_count() { return std::distance(fs::directory_iterator(folder.path()), {}); }

  test::TemporaryFolder folder;
  TopoDS_Shape box = BRepPrimAPI_MakeBox(1, 2, 3).Shape();
  const std::vector<std::string> names{"a.step", "a.IGS", "a.brep"};
};

TEST_F(Files, StepGivesEveryBitBackWithTightTolerances) {
  const auto corners = [](const TopoDS_Shape& shape) {
    std::set<std::array<double, 3>> points;
    for (TopExp_Explorer vertices(shape, TopAbs_VERTEX); vertices.More(); vertices.Next()) {
      const gp_Pnt p = BRep_Tool::Pnt(TopoDS::Vertex(vertices.Current()));
      points.insert({p.X(), p.Y(), p.Z()});
    }
    return points;
  };
  for (const double size : {1e-3, 1.0, 1e5}) {
    const TopoDS_Shape shape = BRepPrimAPI_MakeBox({size / 3, -size / 7, -1.1e-120}, size, size / 9, size);
    const TopoDS_Shape back = test::step_round_trip(shape);
    EXPECT_LE(BRep_Tool::MaxTolerance(back, TopAbs_VERTEX), 1.1e-7);
    const TopoDS_Shape plain = BRepPrimAPI_MakeBox({size / 3, -size / 7, size / 11}, size, size / 9, size);
    EXPECT_EQ(corners(test::step_round_trip(plain)), corners(plain));
  }
}

TEST_F(Files, SolidsKeepTheirPlacements) {
  gp_Trsf move;
  move.SetRotation(gp_Ax1({50, 0, 0}, {1, 2, 3}), 1);
  const TopoDS_Shape elbow = BRepBuilderAPI_NurbsConvert(BRepPrimAPI_MakeTorus(9, 2, 1.5).Shape()).Shape();
  TopoDS_Compound pair;
  BRep_Builder().MakeCompound(pair);
  BRep_Builder().Add(pair, elbow);
  BRep_Builder().Add(pair, elbow.Moved(move));
  for (const TopoDS_Shape& shape : {pair.Moved(move), box.Moved(move)}) {
    for (const auto& name : names) {
      SCOPED_TRACE(name);
      write_shape(shape, {folder / ("größe 管 " + name)});
      const TopoDS_Shape back = read_shape(folder / ("größe 管 " + name));
      EXPECT_TRUE(BRepCheck_Analyzer(back).IsValid());
      EXPECT_EQ(count(back, TopAbs_SOLID), count(shape, TopAbs_SOLID));
      EXPECT_LT(mass(back).CentreOfMass().Distance(mass(shape).CentreOfMass()), 1e-5);
    }
  }
}

TEST_F(Files, StepAssembliesKeepTheirPlacements) {
  gp_Trsf move;
  move.SetTranslation(gp_Vec(10, 0, 0));
  TopoDS_Compound pair;
  BRep_Builder().MakeCompound(pair);
  BRep_Builder().Add(pair, box);
  BRep_Builder().Add(pair, box.Moved(move));
  testing::internal::CaptureStdout();
  STEPControl_Writer writer;
  writer.Transfer(pair, STEPControl_AsIs);
  writer.Write((folder / "a.step").string().c_str());
  testing::internal::GetCapturedStdout();
  ASSERT_THAT(load(folder / "a.step"), HasSubstr("NEXT_ASSEMBLY_USAGE_OCCURRENCE"));
  EXPECT_NEAR(mass(read_shape(folder / "a.step")).CentreOfMass().X(), 5.5, 1e-12);
  EXPECT_NEAR(mass(read_shape(folder / "a.step", Unit::centimetre)).CentreOfMass().X(), 0.55, 1e-12);
}

TEST_F(Files, UnitsAreDeclaredAndConverted) {
  for (const auto& [unit, mm] : {std::pair{"in", 25.4}, {"CM", 10.0}, {"m", 1000.0}, {"mm", 1.0}}) {
    for (const char* name : {"a.stp", "a.iges"}) {
      SCOPED_TRACE(std::string(name) + unit);
      write_shape(box, {folder / name}, {.unit = parse_unit(unit)});
      EXPECT_NEAR(mass(read_shape(folder / name)).Mass() / (mm * mm * mm), 6, 1e-9);
      EXPECT_NEAR(mass(read_shape(folder / name, parse_unit(unit))).Mass(), 6, 1e-9);
    }
  }
  EXPECT_THROW(std::ignore = parse_unit("ell"), InputError);
}

TEST_F(Files, NamesStayText) {
  EXPECT_THAT(box_text("a.step", {.name = "it's é\n"}), HasSubstr(R"('it''s \X2\00E9\X0\\X2\000A\X0\')"));
  for (const std::string& name :
       {std::string("');\n#1=X('\\"), std::string("@7 /* 😀 \xFF,;9H"), std::string(300, ';')}) {
    for (const auto& file : names) {
      write_shape(box, {folder / file}, {.name = name});
      EXPECT_NEAR(mass(read_shape(folder / file)).Mass(), 6, 1e-9) << file << name;
    }
  }
}

TEST_F(Files, CurvesAreNamedAndColoured) {
  const WriteOptions options{
      .curves = {{BRepBuilderAPI_MakeEdge(gp_Pnt(5, 0, 0), gp_Pnt(5, 5, 5)), "line 1", {0.25, 0.5, 0.75}}}};
  EXPECT_THAT(box_text("a.step", options),
              testing::AllOf(HasSubstr("CURVE('line 1'"), HasSubstr("COLOUR_RGB"), HasSubstr("CURVE_STYLE")));
  for (const auto& name : names) {
    write_shape(box, {folder / name}, options);
    EXPECT_EQ(count(read_shape(folder / name), TopAbs_EDGE), 25) << name;
    write_shape({}, {folder / name}, options);
    EXPECT_EQ(count(read_shape(folder / name), TopAbs_EDGE), 1) << name;
  }
}

TEST_F(Files, FailedWritesChangeNothing) {
  const fs::path kept = save("kept.step", "old");
  fs::create_directory(folder / "folder.step");
  for (const char* bad : {"a.txt", "a", "missing/a.step", "folder.step"})
    EXPECT_THROW(write_shape(box, {kept, folder / "new.brep", folder / bad}), InputError) << bad;
  EXPECT_THROW(write_shape({}, {kept}), InputError);
  {
    StagedFiles staged;
    for (const char* name : {"kept.step", "new.txt", "late"}) staged.write(folder / name, "new");
    fs::create_directory(folder / "late");
    EXPECT_THROW(staged.commit(), InputError);
  }
  EXPECT_EQ(load(kept), "old");
  EXPECT_EQ(file_count(), 3);
  write_shape(box, {kept, kept});
  EXPECT_EQ(file_count(), 3);
}

TEST_F(Files, UnreadableFilesNameTheCause) {
  for (const auto& name : names) {
    expect_refusal(folder / name, "no such file");
    expect_refusal(save(name, ""), "empty");
    expect_refusal(save(name, "hello\n"), "it is not a");
    const std::string text = box_text(name);
    for (std::size_t size = 200; size + 20 < text.size(); size += 97)
      expect_refusal(save(name, text.substr(0, size)), "truncated");
  }
  const std::string start = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=ORIENTED_EDGE('',*,*,";
  expect_refusal(save("a.stp", start + "#1,.T.);ENDSEC;END-ISO-10303-21;"), "circular");
  expect_refusal(save("a.stp", start + "#2,.T.);ENDSEC;END-ISO-10303-21;"), "#2, which is missing");
}

TEST_F(Files, ALostLineNeverGivesAPartOfTheModel) {
  for (const auto& name : names) {
    const std::string text = box_text(name);
    for (std::size_t start = 0, end = 0; (end = text.find('\n', start)) != std::string::npos;
         start = end + 1) {
      try {
        const TopoDS_Shape back = read_shape(save(name, text.substr(0, start) + text.substr(end + 1)));
        EXPECT_EQ(count(back, TopAbs_FACE), 6) << name << text.substr(start, end - start);
        EXPECT_EQ(count(back, TopAbs_SOLID), 1) << name << text.substr(start, end - start);
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), HasSubstr(name));
      }
    }
  }
}

TEST_F(Files, AnIgesLoopWithAMissingEdgeIsRefused) {
  write_shape(BRepPrimAPI_MakeTorus(30, 10, 1.57), {folder / "a.igs"});
  std::string text = load(folder / "a.igs");
  const std::size_t loop = text.find("\n508,1,0,");
  ASSERT_NE(loop, std::string::npos);
  text[text.find(',', loop + 9) + 1] = '9';
  expect_refusal(save("a.igs", text), "damaged");
}

TEST_F(Files, WindowsTextReads) {
  for (const auto& name : names) {
    std::string text = "\xEF\xBB\xBF";
    for (const char c : box_text(name)) text += c == '\n' ? std::string("\r\n") : std::string(1, c);
    EXPECT_NEAR(mass(read_shape(save(name, text))).Mass(), 6, 1e-9) << name;
  }
}

TEST_F(Files, ThreadsLeaveTheHostAsItWas) {
  box_text("first.step");
  const int printers = Message::DefaultMessenger()->Printers().Size();
  testing::internal::CaptureStdout();
  const auto volume = [&](Unit unit, const char* name) {
    write_shape(box, {folder / name}, {.unit = unit});
    return mass(read_shape(folder / name, unit)).Mass();
  };
  auto other = std::async(std::launch::async, volume, Unit::inch, "a.step");
  EXPECT_NEAR(volume(Unit::metre, "b.igs"), other.get(), 1e-9);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(Message::DefaultMessenger()->Printers().Size(), printers);
  EXPECT_STREQ(Interface_Static::CVal("xstep.cascade.unit"), "MM");
  EXPECT_STREQ(Interface_Static::CVal("write.step.unit"), "MM");
}

TEST_F(Files, PublicPartsRead) {
  const auto parts = test::shared_file("real/step");
  const fs::path samples = "/usr/share/opencascade/data";
  if (!parts || !fs::exists(samples)) GTEST_SKIP() << "the public parts or OCCT's samples are absent";
  for (const fs::path& source : {*parts, samples / "step", samples / "iges", samples / "occ"}) {
    for (const auto& entry : fs::directory_iterator(source)) {
      if (source.filename() == "occ" && entry.path().extension() != ".brep") continue;
      EXPECT_NO_THROW(EXPECT_GT(count(read_shape(entry.path()), TopAbs_EDGE), 0));
    }
  }
}

}  // namespace
}  // namespace cubica::occt
