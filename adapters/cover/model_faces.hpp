// A finished model as OCCT faces that share their edges.
#pragma once
#include <TopoDS_Shell.hxx>

#include "cover/model.hpp"

namespace cubica::occt {

/// One shell for each set of faces that edges connect. A point p of the model goes to origin + scale·p.
std::vector<TopoDS_Shell> shells_of(const cover::Model& model, const Vec3& origin, double scale);

}  // namespace cubica::occt
