// The single formats. Writers return a file's bytes. All throw InputError with the cause alone, as the
// caller names the file.
#pragma once
#include <cubica/occt/files.hpp>

namespace cubica::occt {

TopoDS_Shape read_step(std::string_view text, Unit unit);
TopoDS_Shape read_iges(const std::filesystem::path& file, std::string_view text, Unit unit);
TopoDS_Shape read_brep(const std::string& text);

std::string step_bytes(const TopoDS_Shape& shape, const WriteOptions& options);
std::string iges_bytes(const TopoDS_Shape& shape, const WriteOptions& options);
std::string brep_bytes(const TopoDS_Shape& shape, const WriteOptions& options);
std::string stl_bytes(const TopoDS_Shape& shape, const WriteOptions& options);
std::string png_bytes(const TopoDS_Shape& shape, const WriteOptions& options);

/// The main shape and the extra curves as one shape.
TopoDS_Shape with_curves(const TopoDS_Shape& shape, const WriteOptions& options);

/// The path in UTF-8.
inline std::string to_text(const std::filesystem::path& path) {
  const auto text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace cubica::occt
