#include <cubica/error.hpp>
#include <cubica/occt/brep.hpp>

#include "formats.hpp"

namespace cubica::occt {

std::string to_brep(const TopoDS_Shape& shape) { return brep_bytes(shape, {}); }

TopoDS_Shape from_brep(const std::string& text) {
  try {
    return read_brep(text);
  } catch (const InputError& error) {
    throw InputError(std::string("cannot read the shape: ") + error.what());
  }
}

}  // namespace cubica::occt
