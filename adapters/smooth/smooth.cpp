#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <cubica/error.hpp>
#include <cubica/occt/convert.hpp>
#include <cubica/occt/smooth.hpp>

#include "classify/batch.hpp"
#include "cover/model_faces.hpp"
#include "cover/shells.hpp"
#include "polynomial/number_text.hpp"
#include "smooth/macro_patch.hpp"
#include "smooth/skin.hpp"

namespace cubica::occt {
namespace {

/// The faces share their edges by construction, so each is checked alone, and all cores can help.
void require_valid(const TopoDS_Shape& shape, const BatchOptions& options) {
  std::vector<TopoDS_Shape> faces;
  for (TopExp_Explorer each(shape, TopAbs_FACE); each.More(); each.Next()) faces.push_back(each.Current());
  in_blocks(faces.size(), options, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      if (BRepCheck_Analyzer(faces[i]).IsValid()) continue;
      const gp_Pnt corner =
          BRep_Tool::Pnt(TopoDS::Vertex(TopExp_Explorer(faces[i], TopAbs_VERTEX).Current()));
      throw GeometryError("the face at " + point_text(to_vec3(corner)) +
                          " is too small or too thin for Open CASCADE; use a smaller unit, or make the "
                          "triangles there more even");
    }
  });
}

/// For a stage that takes the work from one percentage to another.
smooth::Progress stage(double first, double last, const SmoothOptions& options) {
  return [first, last, &options](double share) {
    if (options.progress) options.progress(static_cast<std::size_t>(std::lerp(first, last, share)), 100);
  };
}

BatchOptions batch_from(double first, double last, const SmoothOptions& options) {
  return {.threads = options.threads,
          .progress = [report = stage(first, last, options)](std::size_t done, std::size_t total) {
            report(static_cast<double>(done) / static_cast<double>(total));
          }};
}

SmoothShape shape_of(const smooth::Hull& hull, bool solid, const SmoothOptions& options) try {
  const smooth::Skin skin(hull, batch_from(20, 70, options));
  const std::vector<TopoDS_Shell> shells = shells_of(skin.model, skin.origin, 1);
  require_valid(together({shells.begin(), shells.end()}), batch_from(70, 100, options));
  std::vector<TopoDS_Shape> parts;
  if (solid) {
    add_solids(shells, parts);
  } else {
    parts.assign(shells.begin(), shells.end());
  }
  return {together(parts), hull.patches(), static_cast<int>(hull.macros.size()), skin.approximated,
          solid ? skin.volume : 0};
} catch (const cover::Failure& failure) {
  throw GeometryError(std::string("no valid solid was found (") + failure.what() +
                      "); smooth each part of the mesh by itself");
} catch (const Standard_Failure& failure) {
  throw GeometryError(std::string("Open CASCADE refuses a face (") + failure.GetMessageString() +
                      "); use a smaller unit, or make the triangles more even");
}

}  // namespace

SmoothShape smooth(const TriangleMesh& mesh, const SmoothOptions& options) {
  check_threads(options.threads);
  return shape_of(smooth::closed_hull(mesh, stage(0, 20, options)), true, options);
}

SmoothShape macro_shell(const TriangleMesh& mesh, const std::vector<MacroControls>& controls) {
  return shape_of(smooth::open_hull(mesh, controls), false, {});
}

}  // namespace cubica::occt
