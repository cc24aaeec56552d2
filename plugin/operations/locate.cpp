// cubica locate: the faces that a point lies on, or that a ray meets.
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/locate.hpp>
#include <map>

#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

/// Gathers the answers of all faces in order of a key.
class Answers {
 public:
  void add(double key, int face, double u, double v, const Json& report, const std::string& text) {
    rows_.insert({key,
                  {report, "Face " + std::to_string(face) + " at (u, v) = (" + format_number(u, 10) + ", " +
                               format_number(v, 10) + "): " + text + "\n"}});
  }

  [[nodiscard]] Result result(std::string_view key, const std::string& if_none) const {
    Json list = Json::array();
    std::string text = rows_.empty() ? if_none : "";
    for (const auto& row : rows_) {
      list.push_back(row.second.first);
      text += row.second.second;
    }
    return {.report = {{key, list}}, .text = text};
  }

 private:
  std::multimap<double, std::pair<Json, std::string>> rows_;
};

template <class Visit>
void for_each_face(const Arguments& arguments, Visit visit) {
  const double tolerance = arguments.positive("tolerance");
  TopTools_IndexedMapOfShape faces;
  TopExp::MapShapes(arguments.shape("part"), TopAbs_FACE, faces);
  if (faces.IsEmpty()) throw InputError("the shape has no faces");
  for (int face = 1; face <= faces.Extent(); ++face) {
    visit(face, occt::FaceLocator(TopoDS::Face(faces(face)), tolerance));
    arguments.progress("faces", face, faces.Extent());
  }
}

Result locate_point(const Arguments& arguments) {
  const Vec3 point = parse_vector(arguments.text("point"), "--point");
  Answers answers;
  for_each_face(arguments, [&](int face, const occt::FaceLocator& locator) {
    for (const PatchPoint& p : locator.locate(point)) {
      answers.add(p.distance, face, p.u, p.v,
                  {{"face", face}, {"u", p.u}, {"v", p.v}, {"distance", p.distance}},
                  format_number(p.distance, 2) + " " + arguments.unit_name() + " away");
    }
  });
  return answers.result("places", "The point is on no face.");
}

Result cast_ray(const Arguments& arguments) {
  const Ray ray = parse_ray(arguments.text("ray"));
  Answers answers;
  for_each_face(arguments, [&](int face, const occt::FaceLocator& locator) {
    for (const PatchHit& hit : locator.intersect(ray.origin, ray.direction)) {
      const Vec3 point = ray.origin + hit.t * ray.direction;
      answers.add(hit.t, face, hit.u, hit.v,
                  {{"face", face},
                   {"t", hit.t},
                   {"u", hit.u},
                   {"v", hit.v},
                   {"point", point},
                   {"normal", hit.normal},
                   {"tangent", hit.tangent}},
                  "t = " + format_number(hit.t, 10) + ", point " + vector_text(point) +
                      (hit.tangent ? ", tangent" : ""));
    }
  });
  return answers.result("hits", "The ray meets no face.");
}

Result run(const Arguments& arguments) {
  if (arguments.has("point") == arguments.has("ray")) throw InputError("give either --point or --ray");
  return arguments.has("point") ? locate_point(arguments) : cast_ray(arguments);
}

const Registration locate(
    {.name = "locate",
     .summary = "the faces that a point lies on, or that a ray meets",
     .usage = {"PART --point X,Y,Z", "PART --ray X,Y,Z:DX,DY,DZ"},
     .details =
         "Gives each face by its number, from 1, with the parameters (u, v) on its surface. The hits of a "
         "ray come in order of t, the multiple of the direction that leads to them.",
     .examples = {"tee.step --point 16,0,0", "tee.step --ray 0,0,-100:0,0,1"},
     .options = {{.name = "part",
                  .kind = Kind::shape,
                  .placeholder = "PART",
                  .help = "the part, face or bounded surface",
                  .positional = true},
                 {"point", Kind::text, "X,Y,Z", "the point to find"},
                 {"ray", Kind::text, "X,Y,Z:DX,DY,DZ", "the origin and direction of the ray"},
                 {"tolerance", Kind::number, "T", "how far from a face the point may be", "1e-6"}},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
