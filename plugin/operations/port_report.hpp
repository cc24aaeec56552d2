// What the operations on ports share.
#pragma once
#include <cubica/occt/ports.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// `id` counts from 1, and is absent for an edge or a face.
Json port_json(const occt::Port& port, std::optional<int> id);

/// Such as "at 0,0,48 toward 0,0,1, radius 19, inner radius 16".
std::string port_text(const occt::Port& port);

}  // namespace cubica::plugin
