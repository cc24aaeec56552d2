// The default for all that continuity leaves free.
#pragma once
#include <cubica/macro_patch.hpp>
#include <functional>

#include "smooth/cubics.hpp"
#include "smooth/scaffold.hpp"

namespace cubica::smooth {

/// Gets the share of some work that is done. It may be empty.
using Progress = std::function<void(double share)>;

/// The coefficients of each triangle that make third derivatives and jumps of second ones least. `stiffness`
/// is for each vertex, from 1 up: how firmly its gradient is held to its normal.
std::vector<Coefficients> fair_coefficients(const Scaffold& mesh, const std::vector<Frame>& frames,
                                            const std::vector<double>& stiffness,
                                            const std::vector<MacroControls>& controls,
                                            const Progress& progress);

}  // namespace cubica::smooth
