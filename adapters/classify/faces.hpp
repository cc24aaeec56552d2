// OCCT's faces in the classifier's terms.
#pragma once
#include <TopoDS_Face.hxx>

#include "classify/solid/face.hpp"

namespace cubica::occt {

/// Nothing for a face without area. Throws if the face is unbounded or lacks its geometry.
[[nodiscard]] std::optional<solid::FaceData> face_data(const TopoDS_Face& face);

}  // namespace cubica::occt
