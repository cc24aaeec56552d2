// The one cubic between two clipped quadrics.
#pragma once
#include "blend/patch_data.hpp"

namespace cubica {

/// With `directed`, each plane's normal must point into the tube, and advice is worded for pipe ends.
/// Throws GeometryError with the cause, and with a shift of one plane that would mend it if there is one.
PatchData single_cubic(const ClippedQuadric& from, const ClippedQuadric& to, double tolerance, bool directed);

/// The cubic between two round ends, if their numbers are short decimals for which it is exact.
std::optional<PatchData> exact_cubic(const PipeEnd& from, const PipeEnd& to);

}  // namespace cubica
