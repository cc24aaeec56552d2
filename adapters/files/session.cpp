#if !defined(_WIN32) && !defined(OCC_CONVERT_SIGNALS)
#define OCC_CONVERT_SIGNALS  // OCCT is built with it, but its CMake targets do not pass it on.
#endif
#include "files/session.hpp"

#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_FloatWriter.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TCollection_HAsciiString.hxx>
#include <Transfer_TransientProcess.hxx>
#include <UnitsMethods.hxx>
#include <XSControl_Reader.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <cfenv>
#include <csignal>
#include <cubica/error.hpp>

namespace cubica::occt {
namespace {

std::mutex exchange_mutex;

#ifndef _WIN32
/// Lends the fault signals to OCCT. The host keeps those that come from its user.
class FaultHandlers {
 public:
  FaultHandlers() : mode_(OSD::SignalMode()) {
    std::fegetenv(&floating_point_);
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], nullptr, &host_[i]);
    OSD::SetSignal(OSD_SignalMode_Set, false);
    restore(user_signal_count);
  }
  FaultHandlers(const FaultHandlers&) = delete;
  FaultHandlers& operator=(const FaultHandlers&) = delete;
  ~FaultHandlers() {
    OSD::SetSignal(mode_, false);
    restore(signals.size());
    std::fesetenv(&floating_point_);
  }

 private:
  void restore(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) sigaction(signals[i], &host_[i], nullptr);
  }

  static constexpr std::array signals{SIGHUP, SIGINT, SIGQUIT, SIGFPE, SIGILL, SIGBUS, SIGSYS, SIGSEGV};
  static constexpr std::size_t user_signal_count = 3;
  std::array<struct sigaction, signals.size()> host_{};
  std::fenv_t floating_point_{};
  OSD_SignalMode mode_;
};
#endif

/// Colours, notes and the like: many exporters get them slightly wrong, and the shape does not need them.
bool is_annotation(const Handle(Standard_Transient) & entity) {
  constexpr std::array packages{"StepVisual_", "StepDimTol_", "StepAP2",
                                "IGESGraph_",  "IGESDimen_",  "IGESDraw_"};
  const std::string_view type = entity->DynamicType()->Name();
  return std::ranges::any_of(packages, [&](const char* package) { return type.starts_with(package); });
}

void refuse_failures(const Interface_CheckIterator& checks, const Interface_InterfaceModel& model) {
  for (checks.Start(); checks.More(); checks.Next()) {
    const auto& check = checks.Value();
    if (!check->HasFailed()) continue;
    std::string place;
    if (checks.Number() > 0 && checks.Number() <= model.NbEntities()) {
      const auto& entity = model.Value(checks.Number());
      if (is_annotation(entity)) continue;
      place = std::string(" at ") + model.StringLabel(entity)->ToCString();
    }
    throw InputError("it is damaged" + place + " (" + check->CFail(1) + "); export it again");
  }
}

}  // namespace

ExchangeSession::ExchangeSession()
    : lock_(exchange_mutex),
      printers_(Message::DefaultMessenger()->Printers()),
      host_unit_(UnitsMethods::GetCasCadeLengthUnit()) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
}

ExchangeSession::~ExchangeSession() {
  for (const auto& [name, value] : settings_) Interface_Static::SetCVal(name, value.c_str());
  UnitsMethods::SetCasCadeLengthUnit(host_unit_);
  Message::DefaultMessenger()->ChangePrinters() = printers_;
}

void ExchangeSession::set(const char* name, const char* value) {
  if (!Interface_Static::IsPresent(name)) return;
  settings_.emplace(settings_.begin(), name, Interface_Static::CVal(name));
  Interface_Static::SetCVal(name, value);
}

void ExchangeSession::set_shape_unit(Unit unit) {
  set("xstep.cascade.unit", setting_name(unit));
  UnitsMethods::SetCasCadeLengthUnit(Interface_Static::IVal("xstep.cascade.unit"));
}

const char* setting_name(Unit unit) {
  constexpr std::array names{"MM", "CM", "M", "INCH"};
  return names.at(static_cast<std::size_t>(unit));
}

void use_full_precision(Interface_FloatWriter& writer) {
  // A sign, 17 digits and a three-digit exponent would overflow OCCT's buffer.
  writer.SetFormat("%.15E");
  writer.SetFormatForRange("%.16E", 1e-98, 1e98);
}

TopoDS_Shape read_guarded(const std::function<TopoDS_Shape()>& read) {
#ifndef _WIN32
  const FaultHandlers handlers;
#endif
  try {
    OCC_CATCH_SIGNALS
    return read();
  } catch (const Standard_Failure&) {
    throw InputError("it is damaged, as its entities do not fit together; export it again");
  }
}

TopoDS_Shape transfer_whole_model(XSControl_Reader& reader) {
  // Loading checks alone: the semantic ones also fail sound files, over such things as units in headers.
  refuse_failures(reader.WS()->ModelCheckList(false), *reader.Model());
  reader.TransferRoots();
  if (const auto& process = reader.WS()->TransferReader()->TransientProcess(); !process.IsNull())
    refuse_failures(process->CheckList(true), *reader.Model());
  return reader.OneShape();
}

}  // namespace cubica::occt
