// Points, boxes and rays as words of a command, and in its answer.
#pragma once
#include <cubica/domain.hpp>
#include <cubica/error.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// X,Y,Z.
inline Vec3 parse_vector(std::string_view text, std::string_view label) {
  const std::vector<double> numbers = parse_numbers(text, 3, label);
  return {numbers[0], numbers[1], numbers[2]};
}

/// The value of --box, as it is: a grid's box may be flat.
inline BoxDomain read_box(const Arguments& arguments) {
  const std::vector<double> box = arguments.numbers("box", 6);
  return {{box[0], box[1], box[2]}, {box[3], box[4], box[5]}};
}

/// The value of --tetrahedron.
inline TetrahedronDomain read_tetrahedron(const Arguments& arguments) {
  const std::vector<double> numbers = arguments.numbers("tetrahedron", 12);
  TetrahedronDomain tetrahedron;
  for (int i = 0; i < 12; ++i) tetrahedron.corners[i / 3][i % 3] = numbers[i];
  return tetrahedron;
}

struct Ray {
  Vec3 origin;
  Vec3 direction;
};

/// The value of --ray.
inline Ray parse_ray(std::string_view text) {
  const auto fields = split(text, ':');
  if (fields.size() != 2) throw InputError("--ray needs the form X,Y,Z:DX,DY,DZ");
  const Ray ray{parse_vector(fields[0], "--ray"), parse_vector(fields[1], "--ray")};
  if (ray.direction == Vec3{}) throw InputError("--ray needs a direction that is not zero");
  return ray;
}

inline std::string vector_text(const Vec3& a) {
  return "(" + format_number(a.x, 10) + ", " + format_number(a.y, 10) + ", " + format_number(a.z, 10) + ")";
}

}  // namespace cubica::plugin
