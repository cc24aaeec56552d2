// Files for tests.
#pragma once
#include <cubica/occt/files.hpp>
#include <filesystem>
#include <optional>
#include <random>
#include <string>

namespace cubica::test {

/// A new empty folder, removed with its contents at the end of the scope.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::random_device random;
    while (path_.empty() || !std::filesystem::create_directory(path_))
      path_ = std::filesystem::temp_directory_path() / ("cubica-test-" + std::to_string(random()));
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// A file of the folder of public data, or nothing where that is absent.
inline std::optional<std::filesystem::path> shared_file(const std::filesystem::path& relative) {
  auto path = std::filesystem::path(CUBICA_SHARED_DIR) / relative;
  if (!std::filesystem::exists(path)) return std::nullopt;
  return path;
}

/// The shape as it comes back from a STEP file.
inline TopoDS_Shape step_round_trip(const TopoDS_Shape& shape) {
  const TemporaryFolder folder;
  occt::write_shape(shape, {folder / "shape.step"});
  return occt::read_shape(folder / "shape.step");
}

}  // namespace cubica::test
