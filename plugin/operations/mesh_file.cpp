#include "mesh_file.hpp"

#include <cubica/error.hpp>
#include <filesystem>

#include "mesh_formats/formats.hpp"

namespace cubica::plugin {

TriangleMesh read_mesh_file(const std::string& path) {
  constexpr std::uintmax_t max_bytes = 64U << 20U;
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension != ".obj" && extension != ".stl")
    throw InputError("'" + path + "' is not a mesh that can be read; give an .obj or .stl file");
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError("cannot read '" + path + "': " + error.message());
  if (size > max_bytes)
    throw InputError("'" + path + "' is larger than 64 MB; decimate the mesh to " +
                     std::to_string(max_mesh_triangles) + " triangles or fewer");
  TriangleMesh mesh = extension == ".obj" ? read_obj(path) : read_stl(path, size);
  if (mesh.triangles.empty())
    throw InputError("'" + path + "' has no faces; export a mesh of triangles or polygons");
  return mesh;
}

}  // namespace cubica::plugin
