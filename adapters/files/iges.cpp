#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <Bnd_Box.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_BasicEditor.hxx>
#include <IGESData_GlobalSection.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <TCollection_HAsciiString.hxx>
#include <cstdlib>
#include <cubica/error.hpp>
#include <map>
#include <sstream>

#include "files/formats.hpp"
#include "files/session.hpp"
#include "files/step_text.hpp"

namespace cubica::occt {
namespace {

/// Column 73 of each record names its section, and the last record counts the lines of each.
void check_sections(std::string_view text) {
  constexpr std::size_t section_column = 72;
  constexpr std::size_t field_width = 8;
  std::map<char, long> lines;
  std::istringstream stream{std::string(text)};
  for (std::string line; std::getline(stream, line);) {
    if (line.size() <= section_column) continue;
    ++lines[line[section_column]];
    if (line[section_column] != 'T' || line[0] != 'S') continue;
    for (const std::size_t field : {2 * field_width, 3 * field_width}) {
      if (std::strtol(line.substr(field + 1, field_width - 1).c_str(), nullptr, 10) != lines[line[field]])
        throw InputError("it is damaged, as it has not the number of lines that it states; export it again");
    }
    return;
  }
  if (!lines.contains('G')) throw InputError("it is not an IGES file of 80-column lines");
  throw InputError("it is truncated, as its last record is missing; copy or export it again");
}

/// A loop that names a missing edge is dropped without a failure, which leaves an endless face.
void check_faces_are_bounded(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box);
  if (box.IsOpen() || box.SquareExtent() > 1e60)
    throw InputError("it is damaged, as a face has no bounding edges; export it again");
}

}  // namespace

TopoDS_Shape read_iges(const std::filesystem::path& file, std::string_view text, Unit unit) {
  check_sections(text);
  ExchangeSession session;
  IGESControl_Controller::Init();
  session.set_shape_unit(unit);
  session.set("read.precision.mode", "File");
  session.set("read.surfacecurve.mode", "Default");
  session.set("read.iges.bspline.continuity", "0");  // Otherwise faces are split or altered at their knots.
  session.set("read.iges.onlyvisible", "Off");
  return read_guarded([&] {
    IGESControl_Reader reader;
    if (reader.ReadFile(to_text(file).c_str()) != IFSelect_RetDone)
      throw InputError("it is damaged, as its text breaks IGES's syntax; export it again");
    TopoDS_Shape shape = transfer_whole_model(reader);
    check_faces_are_bounded(shape);
    return shape;
  });
}

std::string iges_bytes(const TopoDS_Shape& shape, const WriteOptions& options) {
  ExchangeSession session;
  IGESControl_Controller::Init();
  // The writer ignores the shape's unit. So it is given nothing to convert, and the header is mended below.
  session.set_shape_unit(Unit::millimetre);
  session.set("write.iges.unit", "MM");
  session.set("write.iges.brep.mode", "BRep");
  session.set("write.iges.header.author", "");
  IGESControl_Writer writer;
  if (!writer.AddShape(BRepBuilderAPI_Copy(with_curves(shape, options)).Shape()))
    throw InputError("IGES cannot hold this shape; try .step or .brep");
  writer.ComputeModel();

  IGESData_GlobalSection header = writer.Model()->GlobalSection();
  const Handle(TCollection_HAsciiString) name =
      new TCollection_HAsciiString(escape_to_ascii(options.name).c_str());
  header.SetUnitName(new TCollection_HAsciiString(setting_name(options.unit)));
  header.SetUnitFlag(IGESData_BasicEditor::UnitNameFlag(setting_name(options.unit)));
  header.SetSendName(name);
  header.SetReceiveName(name);
  writer.Model()->SetGlobalSection(header);

  IGESData_IGESWriter printer(writer.Model());
  use_full_precision(printer.FloatWriter());
  printer.SendModel(Handle(IGESData_Protocol)::DownCast(writer.Model()->Protocol()));
  std::ostringstream stream;
  printer.Print(stream);
  return stream.str();
}

}  // namespace cubica::occt
