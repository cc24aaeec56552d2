// Borrowing OCCT's process-wide exchange state, and giving it back to the host as it was.
#pragma once
#include <Message_SequenceOfPrinters.hxx>
#include <cubica/occt/files.hpp>
#include <functional>
#include <mutex>
#include <utility>

class Interface_FloatWriter;
class XSControl_Reader;

namespace cubica::occt {

/// Holds the one lock on exchange work, and keeps OCCT quiet.
class ExchangeSession {
 public:
  ExchangeSession();
  ExchangeSession(const ExchangeSession&) = delete;
  ExchangeSession& operator=(const ExchangeSession&) = delete;
  ~ExchangeSession();

  /// Changes an Interface_Static setting, which the format's controller must have defined.
  void set(const char* name, const char* value);
  void set_shape_unit(Unit unit);

 private:
  std::scoped_lock<std::mutex> lock_;
  Message_SequenceOfPrinters printers_;
  std::vector<std::pair<const char*, std::string>> settings_;
  double host_unit_;
};

/// The unit as OCCT's settings spell it.
const char* setting_name(Unit unit);

/// Makes the writer print enough digits to give each double back.
void use_full_precision(Interface_FloatWriter& writer);

/// Runs a reader within a session. OCCT's readers follow bad references unchecked, so meanwhile a memory
/// fault becomes a Standard_Failure.
TopoDS_Shape read_guarded(const std::function<TopoDS_Shape()>& read);

/// Translates a loaded file. Throws InputError if any entity failed to load or to translate.
TopoDS_Shape transfer_whole_model(XSControl_Reader& reader);

}  // namespace cubica::occt
