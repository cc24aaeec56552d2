#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <cubica/error.hpp>
#include <fstream>
#include <iostream>
#include <sstream>

#include "files/formats.hpp"
#include "files/session.hpp"

namespace cubica::occt {
namespace {
namespace fs = std::filesystem;

std::string lower_case(const std::string& text) { return boost::to_lower_copy(text, std::locale::classic()); }

auto writer_for(const fs::path& file) {
  const std::string extension = lower_case(to_text(file.extension()));
  if (extension == ".step" || extension == ".stp") return &step_bytes;
  if (extension == ".iges" || extension == ".igs") return &iges_bytes;
  if (extension == ".brep") return &brep_bytes;
  if (extension == ".stl") return &stl_bytes;
  if (extension == ".png") return &png_bytes;
  throw InputError("cannot write '" + to_text(file) +
                   "': its extension must be .step, .stp, .iges, .igs, .brep, .stl or .png");
}

/// Runs `work`, and turns whatever it throws into an InputError that starts with `action` and the file.
template <class Work>
auto naming_file(const char* action, const fs::path& file, const Work& work) {
  std::ostringstream cause;
  try {
    return work();
  } catch (const Standard_Failure& failure) {
    failure.Print(cause);
  } catch (const std::exception& error) {
    cause << error.what();
  }
  throw InputError(std::string(action) + " '" + to_text(file) + "': " + cause.str());
}

std::string contents(const fs::path& file) {
  if (!fs::exists(file)) throw InputError("no such file");
  if (fs::is_directory(file)) throw InputError("it is a folder, not a file");
  if (!fs::is_regular_file(file)) throw InputError("it is not a regular file");
  std::string text(fs::file_size(file), '\0');
  if (!std::ifstream(file, std::ios::binary).read(text.data(), std::ssize(text)))
    throw InputError("it cannot be opened; check its permissions");
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    throw InputError("it is UTF-16 text; save it as UTF-8 or ASCII");
  if (text.find_first_not_of(" \t\r\n") == std::string::npos) throw InputError("the file is empty");
  return text;
}

bool is_empty(const TopoDS_Shape& shape) {
  return shape.IsNull() ||
         !(TopExp_Explorer(shape, TopAbs_FACE).More() || TopExp_Explorer(shape, TopAbs_VERTEX).More());
}

void require_geometry(const TopoDS_Shape& shape) {
  if (is_empty(shape)) throw InputError("the model is empty, with no face, edge or vertex");
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location location;
    if (BRep_Tool::Surface(TopoDS::Face(faces.Current()), location).IsNull())
      throw InputError("a face has no surface");
  }
}

/// OCCT's BREP reader prints its complaints straight to std::cout.
class MutedOutput {
 public:
  MutedOutput() : host_(std::cout.rdbuf(&sink_)) {}
  MutedOutput(const MutedOutput&) = delete;
  MutedOutput& operator=(const MutedOutput&) = delete;
  ~MutedOutput() { std::cout.rdbuf(host_); }

 private:
  std::stringbuf sink_;
  std::streambuf* host_;
};

}  // namespace

TopoDS_Shape with_curves(const TopoDS_Shape& shape, const WriteOptions& options) {
  if (options.curves.empty()) return shape;
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  if (!shape.IsNull()) builder.Add(all, shape);
  for (const NamedShape& curve : options.curves) builder.Add(all, curve.shape);
  return all;
}

TopoDS_Shape read_brep(const std::string& text) {
  const std::size_t start = text.find("CASCADE Topology V");
  if (start == std::string::npos) throw InputError("it is not a BREP text file");
  std::istringstream stream(text.substr(start) + "\n");
  // Left to itself, the reader loops for ever on a failed stream.
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  const ExchangeSession session;
  const MutedOutput muted;
  return read_guarded([&] {
    TopoDS_Shape shape;
    try {
      BRepTools::Read(shape, stream, BRep_Builder());
    } catch (const std::ios::failure&) {
      shape.Nullify();
    }
    if (shape.IsNull()) throw InputError("it is truncated or damaged; export it again");
    require_geometry(shape);
    return shape;
  });
}

std::string brep_bytes(const TopoDS_Shape& shape, const WriteOptions& options) {
  std::ostringstream stream;
  BRepTools::Write(with_curves(shape, options), stream, false, false, TopTools_FormatVersion_VERSION_1);
  return stream.str();
}

Unit parse_unit(std::string_view text) {
  const std::string name = lower_case(std::string(text));
  if (name == "mm") return Unit::millimetre;
  if (name == "cm") return Unit::centimetre;
  if (name == "m") return Unit::metre;
  if (name == "inch" || name == "in") return Unit::inch;
  throw InputError("unknown unit '" + std::string(text) + "'; use mm, cm, m or inch");
}

TopoDS_Shape read_shape(const fs::path& file, Unit unit) {
  return naming_file("cannot read", file, [&] {
    const std::string extension = lower_case(to_text(file.extension()));
    TopoDS_Shape shape;
    if (extension == ".step" || extension == ".stp") {
      shape = read_step(contents(file), unit);
    } else if (extension == ".iges" || extension == ".igs") {
      shape = read_iges(file, contents(file), unit);
    } else if (extension == ".brep") {
      shape = read_brep(contents(file));
    } else {
      throw InputError("its extension must be .step, .stp, .iges, .igs or .brep");
    }
    require_geometry(shape);
    return shape;
  });
}

void check_writable(const std::vector<fs::path>& files) {
  StagedFiles trial;
  for (const fs::path& file : files) {
    std::ignore = trial.stage(file);
    writer_for(file);
  }
}

void stage_shape(StagedFiles& staged, const TopoDS_Shape& shape, const std::vector<fs::path>& files,
                 const WriteOptions& options) {
  check_writable(files);
  for (const fs::path& file : files) {
    WriteOptions named = options;
    if (named.name.empty()) named.name = to_text(file.stem());
    std::erase_if(named.curves, [](const NamedShape& curve) { return is_empty(curve.shape); });
    staged.write(file, naming_file("cannot write", file, [&] {
                   require_geometry(with_curves(shape, named));
                   return writer_for(file)(is_empty(shape) ? TopoDS_Shape() : shape, named);
                 }));
  }
}

void write_shape(const TopoDS_Shape& shape, const std::vector<fs::path>& files, const WriteOptions& options) {
  StagedFiles staged;
  stage_shape(staged, shape, files, options);
  staged.commit();
}

}  // namespace cubica::occt
