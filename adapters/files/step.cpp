#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Precision.hxx>
#include <Quantity_Color.hxx>
#include <STEPConstruct_Styles.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepRepr_HArray1OfRepresentationItem.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_GeometricSetSelect.hxx>
#include <StepShape_ShapeRepresentation.hxx>
#include <StepVisual_Colour.hxx>
#include <StepVisual_MechanicalDesignGeometricPresentationRepresentation.hxx>
#include <StepVisual_PresentationStyleAssignment.hxx>
#include <StepVisual_StyledItem.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <cubica/error.hpp>
#include <sstream>

#include "files/formats.hpp"
#include "files/session.hpp"
#include "files/step_text.hpp"

namespace cubica::occt {
namespace {

/// OCCT's reader replaces a pcurve that is off by more than twice this with one through 23 points, which can
/// be far worse. It also heals away what is smaller, so a loose shape's tolerance is not passed on whole.
double uncertainty_of(const TopoDS_Shape& shape) {
  Bnd_Box box;
  BRepBndLib::Add(shape, box, false);
  const double most = box.IsVoid() || box.IsOpen() ? 0 : 2e-7 * std::sqrt(box.SquareExtent());
  return std::max(std::min(BRep_Tool::MaxTolerance(shape, TopAbs_EDGE) / 2, most), Precision::Confusion());
}

/// A STEP model under construction, with one product for each shape.
class StepDocument {
 public:
  explicit StepDocument(const std::string& title) {
    APIHeaderSection_MakeHeader header(writer_.Model());
    header.SetName(placeholder(title));
    header.SetOriginatingSystem(new TCollection_HAsciiString("Cubica"));
  }

  void add(const TopoDS_Shape& shape, const std::string& name, const Colour* curve_colour) {
    const auto model = writer_.Model();
    const int first = model->NbEntities() + 1;
    writer_.SetTolerance(uncertainty_of(shape));
    // The translator repairs what it is given in place.
    if (writer_.Transfer(BRepBuilderAPI_Copy(shape).Shape(), STEPControl_AsIs, false) != IFSelect_RetDone)
      throw InputError("STEP cannot hold this shape; try .brep");
    const auto text = placeholder(name);
    Handle(StepRepr_RepresentationContext) context;
    std::vector<Handle(StepRepr_RepresentationItem)> curves;
    for (int i = first; i <= model->NbEntities(); ++i) {
      const auto& entity = model->Value(i);
      if (const auto product = Handle(StepBasic_Product)::DownCast(entity)) {
        product->SetId(text);
        product->SetName(text);
      } else if (const auto representation = Handle(StepShape_ShapeRepresentation)::DownCast(entity)) {
        context = representation->ContextOfItems();
      } else if (const auto set = Handle(StepShape_GeometricSet)::DownCast(entity)) {
        for (int k = 1; k <= set->NbElements(); ++k) {
          curves.push_back(Handle(StepRepr_RepresentationItem)::DownCast(set->ElementsValue(k).Value()));
          curves.back()->SetName(text);
        }
      }
    }
    if (curve_colour != nullptr && !curves.empty()) paint(curves, *curve_colour, context);
  }

  std::string text() {
    StepData_StepWriter printer(writer_.Model());
    use_full_precision(printer.FloatWriter());
    printer.SendModel(Handle(StepData_Protocol)::DownCast(writer_.WS()->Protocol()));
    std::ostringstream stream;
    printer.Print(stream);
    return finish_step_text(stream.str(), names_);
  }

 private:
  Handle(TCollection_HAsciiString) placeholder(const std::string& name) {
    names_.push_back(name);
    return new TCollection_HAsciiString(("@" + std::to_string(names_.size() - 1)).c_str());
  }

  void paint(const std::vector<Handle(StepRepr_RepresentationItem)>& curves, Colour rgb,
             const Handle(StepRepr_RepresentationContext) & context) {
    for (double& channel : rgb) channel = std::clamp(channel, 0.0, 1.0);
    const auto colour = STEPConstruct_Styles::EncodeColor({rgb[0], rgb[1], rgb[2], Quantity_TOC_sRGB});
    STEPConstruct_Styles styles;
    const Handle(StepRepr_HArray1OfRepresentationItem) items =
        new StepRepr_HArray1OfRepresentationItem(1, static_cast<int>(curves.size()));
    int index = 0;
    for (const auto& curve : curves)
      items->SetValue(++index, styles.AddStyle(curve, styles.MakeColorPSA(curve, {}, colour, {}, 0), {}));
    const Handle(StepRepr_Representation) presentation =
        new StepVisual_MechanicalDesignGeometricPresentationRepresentation;
    presentation->Init(new TCollection_HAsciiString(""), items, context);
    writer_.Model()->AddWithRefs(presentation, writer_.WS()->Protocol());
  }

  STEPControl_Writer writer_;
  std::vector<std::string> names_;
};

}  // namespace

TopoDS_Shape read_step(std::string_view text, Unit unit) {
  std::istringstream stream(std::string(checked_step_text(text)) + ";\n");
  ExchangeSession session;
  STEPControl_Controller::Init();
  session.set_shape_unit(unit);
  session.set("read.precision.mode", "File");
  session.set("read.surfacecurve.mode", "Default");
  session.set("read.step.product.mode", "ON");
  session.set("read.step.assembly.level", "All");
  return read_guarded([&] {
    STEPControl_Reader reader;
    if (reader.ReadStream("model", stream) != IFSelect_RetDone)
      throw InputError("it is damaged, as its text breaks STEP's syntax; export it again");
    return transfer_whole_model(reader);
  });
}

std::string step_bytes(const TopoDS_Shape& shape, const WriteOptions& options) {
  ExchangeSession session;
  STEPControl_Controller::Init();
  session.set_shape_unit(options.unit);
  session.set("write.step.unit", setting_name(options.unit));
  session.set("write.step.schema", "AP214IS");
  session.set("write.step.assembly", "Off");
  session.set("write.step.nonmanifold", "Off");
  session.set("write.surfacecurve.mode", "On");
  StepDocument document(options.name);
  if (!shape.IsNull()) document.add(shape, options.name, nullptr);
  for (const NamedShape& curve : options.curves) document.add(curve.shape, curve.name, &curve.colour);
  return document.text();
}

}  // namespace cubica::occt
