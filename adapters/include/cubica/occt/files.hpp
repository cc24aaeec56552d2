// Shapes to and from files, chosen by extension in any letter case. Safe to call from several threads.
#pragma once
#include <TopoDS_Shape.hxx>
#include <array>
#include <filesystem>
#include <gp_Pnt.hxx>
#include <string>
#include <string_view>
#include <vector>

namespace cubica::occt {

/// The unit of a shape's own coordinates.
enum class Unit { millimetre, centimetre, metre, inch };

/// Reads mm, cm, m, inch or in, in any letter case. Throws InputError for anything else.
[[nodiscard]] Unit parse_unit(std::string_view text);

/// A badge in a picture. Digits are drawn; any other character shows as a dash.
struct Label {
  gp_Pnt position;
  std::string text;
};

/// Red, green and blue, each from 0 to 1.
using Colour = std::array<double, 3>;

/// Curves to write beside the main shape.
struct NamedShape {
  TopoDS_Shape shape;
  std::string name;
  Colour colour{};
};

struct WriteOptions {
  Unit unit = Unit::millimetre;
  /// The product's name in STEP and IGES. Empty means the file's stem.
  std::string name;
  /// Drawn in PNG only.
  std::vector<Label> labels;
  /// Named and coloured in STEP, coloured in PNG, plain in BREP and IGES, and left out of STL.
  /// With these, the main shape may be null.
  std::vector<NamedShape> curves;
};

/// Reads .step, .stp, .iges, .igs or .brep, with coordinates in `unit`. Throws InputError for a missing,
/// empty or damaged file, and never returns a part of a model.
[[nodiscard]] TopoDS_Shape read_shape(const std::filesystem::path& file, Unit unit = Unit::millimetre);

/// Writes the shape to each file: those above, .stl, or a shaded .png. If any fails, it throws InputError,
/// and no file is made or changed.
void write_shape(const TopoDS_Shape& shape, const std::vector<std::filesystem::path>& files,
                 const WriteOptions& options = {});

/// Throws at once the InputError that write_shape would throw for these extensions and folders.
void check_writable(const std::vector<std::filesystem::path>& files);

/// Makes several files appear together or not at all. What is not committed is removed.
/// An object is for one thread at a time.
class StagedFiles {
 public:
  StagedFiles() = default;
  StagedFiles(const StagedFiles&) = delete;
  StagedFiles& operator=(const StagedFiles&) = delete;
  ~StagedFiles();

  /// Makes an empty temporary file beside `target`, with its extension, for the caller to fill.
  /// Throws InputError if the target cannot be written.
  [[nodiscard]] std::filesystem::path stage(const std::filesystem::path& target);
  /// Stages `target` and fills it.
  void write(const std::filesystem::path& target, std::string_view bytes);
  /// Moves every staged file to its target, or throws InputError with all targets as they were.
  void commit();

 private:
  struct Entry {
    std::filesystem::path temporary, target;
  };
  std::vector<Entry> entries_;
};

/// As write_shape, but the files appear only when the caller commits `staged`.
void stage_shape(StagedFiles& staged, const TopoDS_Shape& shape,
                 const std::vector<std::filesystem::path>& files, const WriteOptions& options = {});

}  // namespace cubica::occt
