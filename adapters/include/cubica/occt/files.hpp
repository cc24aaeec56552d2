// Shapes to and from files, chosen by extension in any letter case. Safe to call from several threads.
#pragma once
#include <TopoDS_Shape.hxx>
#include <filesystem>
#include <string>
#include <vector>

namespace cubica::occt {

/// The unit of a shape's own coordinates.
enum class Unit { millimetre, centimetre, metre, inch };

struct WriteOptions {
  Unit unit = Unit::millimetre;
  /// The product's name in STEP and IGES. Empty means the file's stem.
  std::string name;
};

/// Reads .step, .stp, .iges, .igs or .brep, with coordinates in `unit`. Throws InputError for a missing,
/// empty or damaged file, and never returns a part of a model.
[[nodiscard]] TopoDS_Shape read_shape(const std::filesystem::path& file, Unit unit = Unit::millimetre);

/// Writes the shape to each file: those above, .stl, or a shaded .png. If any fails, it throws InputError,
/// and no file is made or changed.
void write_shape(const TopoDS_Shape& shape, const std::vector<std::filesystem::path>& files,
                 const WriteOptions& options = {});

}  // namespace cubica::occt
