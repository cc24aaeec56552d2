// What the operations that make blends share.
#pragma once
#include <cubica/blend.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// The solid, its surfaces, and the report and text that describe it.
Result describe(const Blend& blend, const Arguments& arguments);

}  // namespace cubica::plugin
