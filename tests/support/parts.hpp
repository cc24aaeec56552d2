// Solids to classify against, and points and rays around them.
#pragma once
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <cubica/occt/blend.hpp>
#include <deque>
#include <functional>

#include "support/files.hpp"
#include "support/random.hpp"

namespace cubica::test {

struct Part {
  std::string name;
  /// Gives a null shape if the part's file is absent.
  std::function<TopoDS_Shape()> make;
};

/// Our blends, the public parts, and those of OCCT's samples that have solids.
inline std::vector<Part> parts() {
  using Ends = std::array<PipeEnd, 2>;
  const std::pair<std::string, Ends> blends[] = {
      {"elbow", {PipeEnd{{0, 0, 0}, {1, 0, 0}, 20}, PipeEnd{{60, 62, 0}, {0, -1, 0}, std::sqrt(156.0)}}},
      {"skew_reducer", {PipeEnd{{0, 0, 0}, {1, 0, 0}, 20}, PipeEnd{{100, 120, 50}, {0.36, -0.8, -0.48}, 15}}},
      {"hollow_elbow",
       {PipeEnd{{0, 0, 0}, {1, 0, 0}, 20, 0, 3}, PipeEnd{{70, 80, 0}, {0, -1, 0}, 14, 0, 2}}}};
  std::vector<Part> all;
  for (const auto& named : blends) {
    const auto make = [ends = named.second] { return occt::make_solid(blend(ends[0], ends[1])); };
    all.push_back({"blend_" + named.first, make});
    all.push_back({"blend_" + named.first + "_step", [make] { return step_round_trip(make()); }});
  }
  const auto add = [&](const std::filesystem::path& file) {
    std::string name = file.stem().string();
    std::replace(name.begin(), name.end(), '-', '_');
    all.push_back({name, [file] { return exists(file) ? occt::read_shape(file) : TopoDS_Shape(); }});
  };
  for (const std::string name :
       {"inline_filter", "oxygen_mixer", "pvc_elbow_32", "pvc_tee_32", "tee_valve_body"})
    add(std::filesystem::path(CUBICA_SHARED_DIR) / "real/step" / (name + ".step"));
  const std::filesystem::path samples = "/usr/share/opencascade/data";
  for (const std::string name : {"screw", "linkrods"}) add(samples / "step" / (name + ".step"));
  for (const std::string name : {"bottle",
                                 "Pump_TopCover",
                                 "Pump_Nut",
                                 "Axis_of_bearing",
                                 "Ball",
                                 "Bottom",
                                 "Top",
                                 "CrankArm",
                                 "Motor-c",
                                 "mal_ecrou",
                                 "mal_tige",
                                 "mal_vis",
                                 "solid",
                                 "wedge_ok",
                                 "MODERN_Chair_1",
                                 "MODERN_Cooker_1",
                                 "MODERN_Cooker_1_opened",
                                 "MODERN_Exhaust_1",
                                 "MODERN_MVCooker_1",
                                 "MODERN_MVCooker_1_opened",
                                 "MODERN_Refrigerator_1",
                                 "MODERN_Refrigerator_1_opened",
                                 "MODERN_Sink_1",
                                 "MODERN_Sink_1_opened",
                                 "MODERN_Table_1"})
    add(samples / "occ" / (name + ".brep"));
  return all;
}

inline std::vector<TopoDS_Shape> sub_shapes(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape map;
  TopExp::MapShapes(shape, type, map);
  std::vector<TopoDS_Shape> all;
  for (int i = 1; i <= map.Extent(); ++i) all.push_back(map(i));
  return all;
}

/// Out of the solid, and nothing at a singular point.
inline std::optional<gp_Dir> outward_normal(const BRepAdaptor_Surface& surface, double u, double v) {
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  surface.D1(u, v, point, du, dv);
  const gp_Vec normal = du ^ dv;
  if (normal.Magnitude() <= 1e-9 * (du.SquareMagnitude() + dv.SquareMagnitude())) return std::nullopt;
  return surface.Face().Orientation() == TopAbs_REVERSED ? -normal : normal;
}

/// Seeded points in a shape's bounding box and near its boundary.
class Sampler {
 public:
  /// The tight box of a spline part takes OCCT seconds.
  Sampler(const TopoDS_Shape& shape, unsigned seed, bool tight_box = false) : random_(seed) {
    Bnd_Box box;
    if (tight_box)
      BRepBndLib::AddOptimal(shape, box, false);
    else
      BRepBndLib::Add(shape, box, false);
    low_ = box.CornerMin();
    high_ = box.CornerMax();
    for (const TopoDS_Shape& face : sub_shapes(shape, TopAbs_FACE)) faces_.emplace_back(TopoDS::Face(face));
    for (const TopoDS_Shape& edge : sub_shapes(shape, TopAbs_EDGE))
      if (!BRep_Tool::Degenerated(TopoDS::Edge(edge))) edges_.emplace_back(TopoDS::Edge(edge));
    vertices_ = sub_shapes(shape, TopAbs_VERTEX);
  }

  [[nodiscard]] double size() const { return low_.Distance(high_); }

  gp_Pnt uniform() {
    return {random_.uniform(low_.X(), high_.X()), random_.uniform(low_.Y(), high_.Y()),
            random_.uniform(low_.Z(), high_.Z())};
  }
  gp_Ax1 ray() { return {uniform(), occt::to_direction(random_.direction())}; }

  /// A point of a face, with its outward normal. Small faces are as likely as large ones.
  gp_Ax1 on_face() {
    while (true) {
      const Face& face = any(faces_);
      const double u = random_.uniform(face.surface.FirstUParameter(), face.surface.LastUParameter());
      const double v = random_.uniform(face.surface.FirstVParameter(), face.surface.LastVParameter());
      if (face.trim.Perform({u, v}) != TopAbs_IN) continue;
      if (const auto normal = outward_normal(face.surface, u, v)) return {face.surface.Value(u, v), *normal};
    }
  }
  gp_Pnt on_edge() {
    const BRepAdaptor_Curve& edge = any(edges_);
    return edge.Value(random_.uniform(edge.FirstParameter(), edge.LastParameter()));
  }
  gp_Pnt on_vertex() { return BRep_Tool::Pnt(TopoDS::Vertex(any(vertices_))); }

  /// From a millionth to a thousandth of the size.
  double offset() { return size() * random_.log_uniform(1e-6, 1e-3); }
  /// Just off a face, an edge and a vertex, in turn.
  gp_Pnt near_boundary() {
    const int kind = turn_++ % 3;
    const gp_Pnt base = kind == 0 ? on_face().Location() : kind == 1 ? on_edge() : on_vertex();
    return base.Translated(offset() * gp_Vec(occt::to_direction(random_.direction())));
  }

 private:
  struct Face {
    explicit Face(const TopoDS_Face& face) : surface(face), trim(face, 1e-9) {}
    BRepAdaptor_Surface surface;
    BRepTopAdaptor_FClass2d trim;
  };

  template <class List>
  const typename List::value_type& any(const List& list) {
    return list[random_.integer(0, static_cast<int>(list.size()) - 1)];
  }

  Random random_;
  gp_Pnt low_, high_;
  std::deque<Face> faces_;
  std::deque<BRepAdaptor_Curve> edges_;
  std::vector<TopoDS_Shape> vertices_;
  int turn_ = 0;
};

inline std::vector<double> coordinates(std::size_t count, const std::function<gp_Pnt()>& next) {
  std::vector<double> xyz;
  xyz.reserve(3 * count);
  while (xyz.size() < 3 * count) {
    const gp_Pnt point = next();
    xyz.insert(xyz.end(), {point.X(), point.Y(), point.Z()});
  }
  return xyz;
}

inline gp_Pnt point_at(const std::vector<double>& xyz, std::size_t i) {
  return {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
}

/// OCCT's classifier, loaded once for each solid. In an assembly it skips solids by their boxes.
class OcctClassifier {
 public:
  explicit OcctClassifier(const TopoDS_Shape& shape) {
    const auto solids = sub_shapes(shape, TopAbs_SOLID);
    for (const TopoDS_Shape& solid : solids) {
      classifiers_.emplace_back(solid);
      Bnd_Box& box = boxes_.emplace_back();
      if (solids.size() > 1)
        BRepBndLib::Add(solid, box, false);
      else
        box.SetWhole();
    }
  }

  TopAbs_State classify(const gp_Pnt& point) {
    TopAbs_State state = TopAbs_OUT;
    for (std::size_t i = 0; i < boxes_.size() && state != TopAbs_IN; ++i) {
      if (boxes_[i].IsOut(point)) continue;
      classifiers_[i].Perform(point, default_tolerance);
      if (classifiers_[i].State() != TopAbs_OUT) state = classifiers_[i].State();
    }
    return state;
  }

 private:
  std::deque<BRepClass3d_SolidClassifier> classifiers_;
  std::vector<Bnd_Box> boxes_;
};

}  // namespace cubica::test
