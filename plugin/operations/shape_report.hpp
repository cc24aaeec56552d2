// What reports say of a finished shape.
#pragma once
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>

#include "operation.hpp"

namespace cubica::plugin {

inline int count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  TopTools_IndexedMapOfShape all;
  TopExp::MapShapes(shape, type, all);
  return all.Extent();
}

inline double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-9);
  return properties.Mass();
}

inline std::string volume_line(double volume, const Arguments& arguments) {
  return "Volume: " + format_number(volume, 7) + " " + arguments.unit_name() + "^3\n";
}

}  // namespace cubica::plugin
