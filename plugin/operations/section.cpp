// cubica section: which side of an equation each face is on, and the curves where it crosses.
#include <BRepAdaptor_Curve.hxx>
#include <BRepLib_MakeVertex.hxx>
#include <BRep_Builder.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <TopoDS_Compound.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/section.hpp>

#include "operation.hpp"

namespace cubica::plugin {
namespace {

Result run(const Arguments& arguments) {
  const ExactPolynomial f = arguments.equation("equation").polynomial;
  const occt::SectionOptions options{arguments.positive("tolerance"), !arguments.has("verdicts-only")};
  const occt::Section cut = occt::section(arguments.shape("part"), f, options);
  const BRep_Builder builder;
  TopoDS_Compound shape;
  builder.MakeCompound(shape);
  Json faces = Json::array();
  Json edges = Json::array();
  int face_count = 0;
  int edge_count = 0;
  std::string text;
  for (const occt::SectionPart& part : cut.parts) {
    const std::string verdict(occt::to_string(part.verdict));
    if (part.shape.ShapeType() == TopAbs_FACE) {
      faces.push_back({{"face", ++face_count}, {"verdict", verdict}});
      text += "Face " + std::to_string(face_count) + ": " + verdict + "\n";
      continue;
    }
    text += "Edge " + std::to_string(++edge_count) + ": " + verdict + "\n";
    Json crossings = Json::array();
    for (const auto& [parameter, p] : part.crossings) {
      crossings.push_back({{"parameter", parameter}, {"point", p}});
      text += "  at (" + format_number(p.x, 10) + ", " + format_number(p.y, 10) + ", " +
              format_number(p.z, 10) + ")\n";
      builder.Add(shape, BRepLib_MakeVertex(occt::to_point(p)).Vertex());
    }
    edges.push_back({{"edge", edge_count}, {"verdict", verdict}, {"crossings", crossings}});
  }
  double length = 0;
  for (const TopoDS_Edge& edge : cut.edges) {
    length += GCPnts_AbscissaPoint::Length(BRepAdaptor_Curve(edge), options.tolerance);
    builder.Add(shape, edge);
  }
  const std::string verdict(occt::to_string(cut.verdict));
  if (shape.NbChildren() == 0 && !arguments.outputs().empty())
    throw GeometryError("there is no section to write (the verdict is " + verdict + "); leave out -o");
  const int curves = static_cast<int>(cut.edges.size());
  text += "Whole: " + verdict + "\n";
  if (curves > 0) {
    text += "Section: " + counted(curves, "curve") + ", " + format_number(length, 10) + " " +
            arguments.unit_name() + " long\n";
  }
  return {.report = {{"verdict", verdict},
                     {"faces", faces},
                     {"edges", edges},
                     {"curves", curves},
                     {"length", length}},
          .text = text,
          .shape = shape};
}

const Registration section(
    {.name = "section",
     .summary = "the side of an equation that each face is on, and the section curves",
     .usage = {"PART --equation EQ"},
     .details =
         "Each face, and each edge outside a face, is inside (f < 0), outside, crossing, touching_inside, "
         "touching_outside or on. The shape made has the section curves, and a vertex where an edge crosses.",
     .examples = {"tee.step --equation 'x^2 + y^2 + z^2 = 400' -o curves.step"},
     .options = {{.name = "part",
                  .kind = Kind::shape,
                  .placeholder = "PART",
                  .help = "the part, face or wire",
                  .positional = true},
                 {"equation", Kind::equation, "EQ", "the implicit form, in x, y and z"},
                 {"tolerance", Kind::number, "T", "the distance that counts as touching", "1e-7"},
                 {"verdicts-only", Kind::toggle, "", "skip the section curves"}},
     .makes = Makes::report_and_shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
