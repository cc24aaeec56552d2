#include "owner.hpp"

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <cmath>
#include <gp_Mat.hxx>

namespace cubica::plugin {
namespace {

GProp_GProps edges_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::LinearProperties(shape, properties);
  return properties;
}

/// The length, centre and inertia of its edges fix a circle, a disc or a ring.
bool coincide(const GProp_GProps& a, const GProp_GProps& b) {
  const double length = a.Mass();
  const double slack = Precision::Confusion();
  if (std::abs(b.Mass() - length) > slack || a.CentreOfMass().Distance(b.CentreOfMass()) > slack)
    return false;
  const gp_Mat difference = a.MatrixOfInertia() - b.MatrixOfInertia();
  for (int column = 1; column <= 3; ++column)
    if (difference.Column(column).Modulus() > slack * length * length * (1 + length)) return false;
  return true;
}

}  // namespace

TopoDS_Shape twin_in(const TopoDS_Shape& owner, const TopoDS_Shape& part) {
  const TopAbs_ShapeEnum type = part.ShapeType();
  if (type != TopAbs_EDGE && type != TopAbs_FACE) return part;
  for (TopExp_Explorer it(owner, type); it.More(); it.Next())
    if (it.Current().IsSame(part)) return part;
  const GProp_GProps wanted = edges_of(part);
  for (TopExp_Explorer it(owner, type); it.More(); it.Next())
    if (coincide(wanted, edges_of(it.Current()))) return it.Current();
  return part;
}

}  // namespace cubica::plugin
