#include "files/mesh.hpp"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <GProp_GProps.hxx>
#include <NCollection_DataMap.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <bit>
#include <cstdint>
#include <cubica/error.hpp>

#include "files/formats.hpp"

namespace cubica::occt {
namespace {

constexpr double relative_deflection = 3e-4;
constexpr double angular_deflection = 0.2;

using EdgePoints = NCollection_DataMap<TopoDS_Shape, Polyline, TopTools_ShapeMapHasher>;

double diagonal(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::AddOptimal(shape, box, false, false);
  if (box.IsVoid() || box.IsOpen() || box.SquareExtent() > 1e60)
    throw InputError("the shape is unbounded; trim it first");
  return std::max(std::sqrt(box.SquareExtent()), Precision::Confusion());
}

/// Gives the face the points that its neighbours have on its edges, and records those that are new.
void weld(const TopoDS_Face& face, FaceMesh& mesh, EdgePoints& known, std::vector<Polyline>& borders) {
  TopLoc_Location location;
  const auto triangulation = BRep_Tool::Triangulation(face, location);
  for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
    const auto polygon = BRep_Tool::PolygonOnTriangulation(edge, triangulation, location);
    if (polygon.IsNull()) continue;
    if (!known.IsBound(edge)) {
      Polyline line;
      for (int i = 1; i <= polygon->NbNodes(); ++i) line.push_back(mesh.points[polygon->Node(i) - 1]);
      if (const auto first = TopExp::FirstVertex(edge); !first.IsNull())
        line.front() = BRep_Tool::Pnt(first).XYZ();
      if (const auto last = TopExp::LastVertex(edge); !last.IsNull())
        line.back() = BRep_Tool::Pnt(last).XYZ();
      if (BRep_Tool::Degenerated(edge)) line.assign(line.size(), gp_XYZ(line.front()));
      if (!BRep_Tool::IsClosed(edge, face)) borders.push_back(line);
      known.Bind(edge, line);
    }
    const Polyline& line = known(edge);
    if (std::ssize(line) != polygon->NbNodes()) continue;
    for (int i = 1; i <= polygon->NbNodes(); ++i) mesh.points[polygon->Node(i) - 1] = line[i - 1];
  }
}

FaceMesh face_mesh(const TopoDS_Face& face, const Poly_Triangulation& triangulation, const gp_Trsf& place) {
  FaceMesh mesh;
  const bool reversed = face.Orientation() == TopAbs_REVERSED;
  for (int i = 1; i <= triangulation.NbNodes(); ++i)
    mesh.points.push_back(triangulation.Node(i).Transformed(place).XYZ());
  mesh.normals.resize(mesh.points.size());
  for (int i = 1; i <= triangulation.NbTriangles(); ++i) {
    const Poly_Triangle& corners = triangulation.Triangle(i);
    std::array triangle{corners(1) - 1, corners(2) - 1, corners(3) - 1};
    if (reversed != place.IsNegative()) std::swap(triangle[1], triangle[2]);
    mesh.triangles.push_back(triangle);
    const gp_XYZ& origin = mesh.points[triangle[0]];
    const gp_XYZ area = (mesh.points[triangle[1]] - origin) ^ (mesh.points[triangle[2]] - origin);
    for (const int corner : triangle) mesh.normals[corner] += area;
  }
  // The surface's own normal replaces the triangles' mean, except at poles and other singular points.
  const BRepAdaptor_Surface surface(face, false);
  for (int i = 0; i < triangulation.NbNodes(); ++i) {
    gp_Pnt point;
    gp_Vec du;
    gp_Vec dv;
    surface.D1(triangulation.UVNode(i + 1).X(), triangulation.UVNode(i + 1).Y(), point, du, dv);
    gp_XYZ& normal = mesh.normals[i];
    const gp_XYZ exact = (du ^ dv).XYZ() * (reversed != place.IsNegative() ? -1 : 1);
    if (exact.Modulus() > 1e-9 * (du.SquareMagnitude() + dv.SquareMagnitude())) normal = exact;
    if (normal.Modulus() > 0) normal /= normal.Modulus();
  }
  return mesh;
}

/// At most ten times as wide as the mesh is accurate. The mesher cannot tell the sides of such a face apart.
bool is_sliver(const TopoDS_Face& face, double deflection) {
  GProp_GProps area;
  BRepGProp::SurfaceProperties(face, area);
  GProp_GProps border;
  BRepGProp::LinearProperties(face, border);
  return std::abs(area.Mass()) < deflection * std::max(deflection, 5 * border.Mass());
}

/// Closes the crack between a sliver's neighbours, from one end to the other.
FaceMesh sliver_mesh(const TopoDS_Face& face, const EdgePoints& known) {
  FaceMesh mesh;
  Polyline& p = mesh.points;
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  const TopoDS_Wire wire = BRepTools::OuterWire(forward);
  if (wire.IsNull()) return mesh;
  for (BRepTools_WireExplorer edges(wire, forward); edges.More(); edges.Next()) {
    Polyline line = known.IsBound(edges.Current()) ? known(edges.Current())
                                                   : Polyline(2, BRep_Tool::Pnt(edges.CurrentVertex()).XYZ());
    if (edges.Current().Orientation() == TopAbs_REVERSED) std::ranges::reverse(line);
    p.insert(p.end(), line.begin(), line.end() - 1);
  }
  if (p.size() < 3) return {};
  if (face.Orientation() == TopAbs_REVERSED) std::ranges::reverse(p);
  const auto end =
      std::ranges::max_element(p, {}, [from = p[0]](const gp_XYZ& q) { return (q - from).Modulus(); });
  std::rotate(p.begin(), end, p.end());
  const auto reach = [&](int i) { return (p[i] - p[0]).Modulus(); };
  mesh.triangles.push_back({0, 1, static_cast<int>(p.size()) - 1});
  for (int a = 1, b = static_cast<int>(p.size()) - 1; a + 1 < b;) {
    const bool onward = reach(a + 1) < reach(b - 1);
    mesh.triangles.push_back({a, onward ? a + 1 : b - 1, b});
    (onward ? a : b) += onward ? 1 : -1;
  }
  gp_Pnt point;
  gp_Vec normal;
  const BRepAdaptor_Surface surface(face);
  BRepGProp_Face(face).Normal((surface.FirstUParameter() + surface.LastUParameter()) / 2,
                              (surface.FirstVParameter() + surface.LastVParameter()) / 2, point, normal);
  mesh.normals.assign(p.size(), normal.XYZ() / std::max(normal.Magnitude(), 1e-300));
  return mesh;
}

/// The mesher gives up on some cones of real parts, and takes the same faces as splines.
TopoDS_Shape triangulated(const TopoDS_Shape& shape, double deflection) {
  const BRepMesh_IncrementalMesh mesher(shape, deflection, false, angular_deflection);
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location location;
    const TopoDS_Face& face = TopoDS::Face(faces.Current());
    if (!BRep_Tool::Triangulation(face, location).IsNull() || is_sliver(face, deflection)) continue;
    TopoDS_Shape splines = BRepBuilderAPI_NurbsConvert(BRepBuilderAPI_Copy(shape).Shape()).Shape();
    const BRepMesh_IncrementalMesh again(splines, deflection, false, angular_deflection);
    return splines;
  }
  return shape;
}

ShapeMesh mesh_in_place(const TopoDS_Shape& original, double size) {
  const double deflection = relative_deflection * size;
  const TopoDS_Shape shape = triangulated(original, deflection);
  ShapeMesh mesh;
  EdgePoints known;
  std::vector<std::pair<TopoDS_Face, bool>> slivers;

  const auto add_face = [&](const TopoDS_Face& face, bool in_solid) {
    TopLoc_Location location;
    const auto triangulation = BRep_Tool::Triangulation(face, location);
    if (triangulation.IsNull()) {
      if (!is_sliver(face, deflection))
        throw InputError("a face could not be meshed; write .step or .brep instead");
      slivers.emplace_back(face, in_solid);
      return;
    }
    mesh.faces.push_back(face_mesh(face, *triangulation, location.Transformation()));
    mesh.faces.back().in_solid = in_solid;
    weld(face, mesh.faces.back(), known, mesh.borders);
  };
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next())
    for (TopExp_Explorer faces(solids.Current(), TopAbs_FACE); faces.More(); faces.Next())
      add_face(TopoDS::Face(faces.Current()), true);
  for (TopExp_Explorer faces(shape, TopAbs_FACE, TopAbs_SOLID); faces.More(); faces.Next())
    add_face(TopoDS::Face(faces.Current()), false);
  for (const auto& [face, in_solid] : slivers)
    mesh.faces.emplace_back(sliver_mesh(face, known)).in_solid = in_solid;

  for (TopExp_Explorer edges(shape, TopAbs_EDGE, TopAbs_FACE); edges.More(); edges.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
    if (!BRep_Tool::IsGeometric(edge)) continue;
    const GCPnts_TangentialDeflection samples(BRepAdaptor_Curve(edge), angular_deflection / 2, deflection);
    Polyline& line = mesh.free_edges.emplace_back();
    for (int i = 1; i <= samples.NbPoints(); ++i) line.push_back(samples.Value(i).XYZ());
  }
  for (TopExp_Explorer vertices(shape, TopAbs_VERTEX, TopAbs_EDGE); vertices.More(); vertices.Next())
    mesh.free_edges.emplace_back(2, BRep_Tool::Pnt(TopoDS::Vertex(vertices.Current())).XYZ());
  return mesh;
}

void append_little_endian(std::string& bytes, std::uint32_t word) {
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
}

/// Adding zero turns -0 into 0, for readers that match corners by their bytes.
std::array<float, 3> to_floats(const gp_XYZ& p) {
  return {static_cast<float>(p.X()) + 0.0F, static_cast<float>(p.Y()) + 0.0F,
          static_cast<float>(p.Z()) + 0.0F};
}

}  // namespace

ShapeMesh mesh_shape(const TopoDS_Shape& shape) {
  const double size = diagonal(shape);
  if (size >= 1) return mesh_in_place(BRepBuilderAPI_Copy(shape).Shape(), size);

  // The mesher has absolute tolerances, so small shapes are enlarged, by a power of two to lose nothing.
  const double scale = std::ldexp(1.0, 4 - std::ilogb(size));
  gp_Trsf enlarge;
  enlarge.SetScale(gp_Pnt(), scale);
  ShapeMesh mesh = mesh_in_place(BRepBuilderAPI_Transform(shape, enlarge, true).Shape(), size * scale);
  const auto shrink = [&](Polyline& points) {
    for (gp_XYZ& point : points) point /= scale;
  };
  for (FaceMesh& face : mesh.faces) shrink(face.points);
  for (Polyline& line : mesh.borders) shrink(line);
  for (Polyline& line : mesh.free_edges) shrink(line);
  return mesh;
}

std::string stl_bytes(const TopoDS_Shape& shape, const WriteOptions& /*options*/) {
  const ShapeMesh mesh = shape.IsNull() ? ShapeMesh() : mesh_shape(shape);
  std::string records;
  std::uint32_t count = 0;
  for (const FaceMesh& face : mesh.faces) {
    for (const auto& [i, j, k] : face.triangles) {
      const auto a = to_floats(face.points[i]);
      const auto b = to_floats(face.points[j]);
      const auto c = to_floats(face.points[k]);
      if (a == b || b == c || c == a) continue;
      gp_XYZ normal = (face.points[j] - face.points[i]) ^ (face.points[k] - face.points[i]);
      if (normal.Modulus() > 0) normal /= normal.Modulus();
      for (const auto& vector : {to_floats(normal), a, b, c})
        for (const float value : vector) append_little_endian(records, std::bit_cast<std::uint32_t>(value));
      records.append(2, '\0');
      ++count;
    }
  }
  if (count == 0) throw InputError("STL holds only faces, and the shape has none; write .step instead");
  std::string header = "Binary STL from Cubica";
  header.resize(80, ' ');
  append_little_endian(header, count);
  return header + records;
}

}  // namespace cubica::occt
