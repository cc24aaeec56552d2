// Triangle meshes from OBJ and STL files.
#pragma once
#include <cubica/mesh.hpp>
#include <string>

namespace cubica::plugin {

/// The mesh as the file has it, with polygons cut into triangles; equal vertices are not joined. The
/// extension tells the format. Throws InputError if the file cannot be read, is malformed or is past a limit.
[[nodiscard]] TriangleMesh read_mesh_file(const std::string& path);

}  // namespace cubica::plugin
