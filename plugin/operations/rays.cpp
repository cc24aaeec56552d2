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

Vec3 normal_of(const occt::RayHit& hit) { return {hit.normal.X(), hit.normal.Y(), hit.normal.Z()}; }

struct Hit {
  std::size_t ray;
  int face;
  occt::RayHit at;
};

void write_csv(const std::vector<Hit>& hits, std::ostream& file) {
  file << "ray,face,distance,x,y,z,u,v,nx,ny,nz\n";
  for (const auto& [ray, face, at] : hits) {
    std::string row = std::to_string(ray + 1) + "," + std::to_string(face);
    for (const double value : {at.distance, at.point.X(), at.point.Y(), at.point.Z(), at.u, at.v,
                               at.normal.X(), at.normal.Y(), at.normal.Z()}) {
      row.append(",") += Json(value).text();
    }
    file << row << '\n';
  }
}

Json json_of(const Hit& hit) {
  return {{"ray", hit.ray + 1},
          {"face", hit.face},
          {"distance", hit.at.distance},
          {"point", occt::to_vec3(hit.at.point)},
          {"u", hit.at.u},
          {"v", hit.at.v},
          {"normal", normal_of(hit.at)}};
}

std::string text_of(const Hit& hit) {
  return "face " + std::to_string(hit.face) + " at distance " + format_number(hit.at.distance, 10) +
         ", point " + vector_text(occt::to_vec3(hit.at.point)) + ", (u, v) = (" +
         format_number(hit.at.u, 10) + ", " + format_number(hit.at.v, 10) + "), normal " +
         vector_text(normal_of(hit.at));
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

  const auto hits = std::make_shared<std::vector<Hit>>();
  Json list = Json::array();
  std::string text;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    std::vector<occt::RayHit> found;
    if (all) {
      found = classifier.all_hits(axis_of(rays[i]), length);
    } else if (const auto first = classifier.first_hit(axis_of(rays[i]), length)) {
      found.push_back(*first);
    }
    const std::string lead = "Ray " + std::to_string(i + 1) + ": ";
    if (found.empty()) text += lead + "no hit\n";
    for (const occt::RayHit& at : found) {
      hits->push_back({i, faces.FindIndex(at.face), at});
      if (json) {
        list.push_back(json_of(hits->back()));
      } else {
        text += lead + text_of(hits->back()) + "\n";
      }
    }
    arguments.progress("rays", i + 1, rays.size());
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
