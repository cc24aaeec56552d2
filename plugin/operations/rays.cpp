// cubica rays: where rays meet the boundary of a solid.
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <algorithm>
#include <cubica/occt/classifier.hpp>
#include <cubica/occt/convert.hpp>

#include "number_table.hpp"
#include "vector_text.hpp"

namespace cubica::plugin {
namespace {

std::vector<Ray> rays_of(const Arguments& arguments) {
  if (arguments.has("ray") == arguments.has("rays")) throw InputError("give either --ray or --rays");
  std::vector<Ray> rays;
  for (std::size_t i = 0; i < arguments.count("ray"); ++i)
    rays.push_back(parse_ray(arguments.text("ray", i)));
  if (!rays.empty()) return rays;
  const std::vector<double> n = read_number_table(arguments, "rays", {"x", "y", "z", "dx", "dy", "dz"});
  for (std::size_t i = 0; i < n.size(); i += 6) {
    rays.push_back({{n[i], n[i + 1], n[i + 2]}, {n[i + 3], n[i + 4], n[i + 5]}});
    if (rays.back().direction == Vec3{})
      throw InputError("--rays: ray " + std::to_string(rays.size()) + " needs a direction that is not zero");
  }
  return rays;
}

/// OCCT refuses a direction whose square underflows.
gp_Ax1 axis_of(const Ray& ray) {
  const Vec3& d = ray.direction;
  return {occt::to_point(ray.origin),
          occt::to_direction(d / std::max({std::abs(d.x), std::abs(d.y), std::abs(d.z)}))};
}

struct Hit {
  /// From 1, among the faces of the shape.
  int face;
  Vec3 point;
  occt::BatchHit at;
};

void write_csv(const std::vector<Hit>& hits, std::ostream& file) {
  file << "ray,face,distance,x,y,z,u,v,nx,ny,nz\n";
  for (const auto& [face, point, at] : hits) {
    std::string row = std::to_string(at.ray + 1) + "," + std::to_string(face);
    for (const double value :
         {at.distance, point.x, point.y, point.z, at.u, at.v, at.normal.x, at.normal.y, at.normal.z}) {
      row.append(",") += Json(value).text();
    }
    file << row << '\n';
  }
}

Json json_of(const Hit& hit) {
  return {{"ray", hit.at.ray + 1}, {"face", hit.face}, {"distance", hit.at.distance}, {"point", hit.point},
          {"u", hit.at.u},         {"v", hit.at.v},    {"normal", hit.at.normal}};
}

std::string text_of(const Hit& hit) {
  return "face " + std::to_string(hit.face) + " at distance " + format_number(hit.at.distance, 10) +
         ", point " + vector_text(hit.point) + ", (u, v) = (" + format_number(hit.at.u, 10) + ", " +
         format_number(hit.at.v, 10) + "), normal " + vector_text(hit.at.normal);
}

Result run(const Arguments& arguments) {
  const std::vector<Ray> rays = rays_of(arguments);
  const double length = arguments.has("length") ? arguments.positive("length") : occt::Classifier::unbounded;
  const bool all = arguments.has("all");
  const bool json = arguments.has("json");
  const TopoDS_Shape shape = arguments.shape("part");
  const occt::Classifier classifier(shape);
  TopTools_IndexedMapOfShape faces;
  TopExp::MapShapes(shape, TopAbs_FACE, faces);

  std::vector<gp_Ax1> axes(rays.size());
  std::ranges::transform(rays, axes.begin(), axis_of);
  const BatchOptions options{
      .progress = [&](std::size_t done, std::size_t total) { arguments.progress("rays", done, total); }};
  const std::vector<occt::BatchHit> found =
      all ? classifier.all_hits_of(axes, length, options) : classifier.first_hits_of(axes, length, options);

  const auto hits = std::make_shared<std::vector<Hit>>();
  Json list = Json::array();
  std::string text;
  auto next = found.begin();
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const std::string lead = "Ray " + std::to_string(i + 1) + ": ";
    if (next == found.end() || next->ray != i) text += lead + "no hit\n";
    for (; next != found.end() && next->ray == i; ++next) {
      const gp_Pnt point = axes[i].Location().XYZ() + next->distance * axes[i].Direction().XYZ();
      hits->push_back({faces.FindIndex(classifier.faces()[next->face]), occt::to_vec3(point), *next});
      if (json) {
        list.push_back(json_of(hits->back()));
      } else {
        text += lead + text_of(hits->back()) + "\n";
      }
    }
  }
  return {.report = {{"rays", rays.size()}, {"hits", list}},
          .text = std::move(text),
          .write = [hits](std::string_view, std::ostream& file) { write_csv(*hits, file); }};
}

const Registration registration(
    {.name = "rays",
     .summary = "where rays meet the boundary of a solid",
     .usage = {"PART --ray X,Y,Z:DX,DY,DZ [--all]", "PART --rays FILE [--all]"},
     .details =
         "Gives each ray's first hit: the face by its number, from 1, the distance, the point, its (u, v) "
         "and the normal out of the solid. A file of rays is text with six numbers a row, or a NumPy "
         ".npy array.",
     .examples = {"tee.step --ray 0,0,-100:0,0,1 --all", "tee.step --rays beams.csv -o hits.csv"},
     .options = {{.name = "part",
                  .kind = Kind::shape,
                  .placeholder = "PART",
                  .help = "the solid or assembly",
                  .positional = true},
                 {.name = "ray",
                  .placeholder = "X,Y,Z:DX,DY,DZ",
                  .help = "the origin and direction of a ray; may be repeated",
                  .repeatable = true},
                 {"rays", Kind::text, "FILE", "the rays, as text or .npy"},
                 {"all", Kind::toggle, "", "give every hit, nearest first"},
                 {"length", Kind::number, "L", "leave out hits farther than this"},
                 decimal_option()},
     .extensions = {".csv"},
     .run = run});

}  // namespace
}  // namespace cubica::plugin
