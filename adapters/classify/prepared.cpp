#include "prepared.hpp"

#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>

#include "faces.hpp"
#include "polynomial/number_text.hpp"

namespace cubica::occt {
namespace {

/// Internal and external faces and edges bound nothing.
bool bounds(const TopoDS_Shape& shape) {
  return shape.Orientation() == TopAbs_FORWARD || shape.Orientation() == TopAbs_REVERSED;
}

/// The middle of an edge, unless all of it is within the tolerance of its first vertex.
std::optional<gp_Pnt> middle_of(const TopoDS_Edge& edge) {
  double first = 0;
  double last = 0;
  const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
  const TopoDS_Vertex vertex = TopExp::FirstVertex(edge);
  if (curve.IsNull()) return vertex.IsNull() ? gp_Pnt() : BRep_Tool::Pnt(vertex);
  const gp_Pnt middle = curve->Value((first + last) / 2);
  if (!vertex.IsNull() && middle.Distance(BRep_Tool::Pnt(vertex)) <= BRep_Tool::Tolerance(vertex))
    return std::nullopt;
  return middle;
}

void require_closed(const TopoDS_Shape& shape) {
  TopTools_IndexedMapOfShape edges;
  std::vector<bool> odd;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
    if (!bounds(face.Current())) continue;
    for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
      if (!bounds(edge.Current()) || BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) continue;
      const int index = edges.Add(edge.Current());
      odd.resize(edges.Extent() + 1);
      odd[index].flip();
    }
  }
  int count = 0;
  gp_Pnt place;
  for (int index = 1; index <= edges.Extent(); ++index) {
    if (const auto middle = odd[index] ? middle_of(TopoDS::Edge(edges(index))) : std::nullopt) {
      ++count;
      place = *middle;
    }
  }
  if (count == 0) return;
  throw GeometryError("the shell is open, so it has no inside: " + std::to_string(count) +
                      (count == 1 ? " edge has" : " edges have") + " a face on one side only, as at (" +
                      number_text(place.X()) + ", " + number_text(place.Y()) + ", " + number_text(place.Z()) +
                      "); sew or cap it, and make a solid");
}

}  // namespace

Classifier::Prepared::Prepared(const TopoDS_Shape& shape, const ClassifierOptions& options)
    : budget(options.memory_cap) {
  TopTools_IndexedMapOfShape all;
  if (!shape.IsNull()) TopExp::MapShapes(shape, TopAbs_SOLID, all);
  for (int index = 1; index <= all.Extent(); ++index) {
    // Real assemblies have empty solids.
    if (!TopExp_Explorer(all(index), TopAbs_FACE).More()) continue;
    add(TopoDS::Solid(all(index)));
    box.join(bodies.back().box());
    const bool reversed = bodies.back().far_side() == Side::inside;
    boxes.push_back(reversed ? solid::Box{{}, {}}.grown(std::numeric_limits<double>::max() / 4)
                             : bodies.back().box());
  }
  if (bodies.empty()) {
    if (!shape.IsNull()) require_closed(shape);
    throw GeometryError("the shape has no solid; make one from a closed shell");
  }
  tree = solid::BoxTree(boxes);
  budget.charge(sizeof(Prepared) + tree.memory() + faces.capacity() * sizeof(TopoDS_Face));
}

Classifier::Prepared::~Prepared() {
  for (const auto& map : voxel_maps) delete map.load();
}

void Classifier::Prepared::add(const TopoDS_Solid& shape) {
  require_closed(shape);
  std::vector<solid::FaceData> own;
  for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) {
    const TopoDS_Face& face = TopoDS::Face(each.Current());
    if (auto data = bounds(face) ? face_data(face) : std::nullopt) {
      data->number = static_cast<int>(faces.size());
      faces.push_back(face);
      own.push_back(std::move(*data));
    }
  }
  if (own.empty()) throw GeometryError("a solid has no face that bounds it; remove it from the shape");
  solids.push_back(shape);
  bodies.emplace_back(std::move(own), budget);
}

}  // namespace cubica::occt
