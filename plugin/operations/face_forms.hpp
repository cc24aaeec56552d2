// `implicitize FILE`: an implicit form for each face.
#pragma once
#include "operation.hpp"

namespace cubica::plugin {

/// Throws InputError if the options of a shape and of a map are mixed.
[[nodiscard]] bool asks_for_face_forms(const Arguments& arguments);
[[nodiscard]] Result face_forms(const Arguments& arguments);

}  // namespace cubica::plugin
