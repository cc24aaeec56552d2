// A shaded picture of a shape, made without a display.
#include <algorithm>

#include "files/formats.hpp"
#include "picture/camera.hpp"
#include "picture/canvas.hpp"

namespace cubica::occt {
namespace {

constexpr Colour outside_colour{0.47, 0.67, 0.88};
constexpr Colour inside_colour{0.95, 0.74, 0.42};
constexpr Colour border_colour{0.1, 0.16, 0.26};
constexpr Colour accent_colour{0.78, 0.16, 0.13};
constexpr Colour pale_accent_colour{0.72, 0.45, 0.43};
constexpr Colour white{1, 1, 1};

/// A character's pen stroke, as pairs of digits x and y on a grid 6 wide and 9 high.
std::string_view stroke_of(char character) {
  constexpr std::array<std::string_view, 10> digits{
      "20110306182949586663514020",       "173930",   "07182949586755010060",
      "1829495867563555636251402001",     "40490262", "59191536465564625140201102",
      "58492918060211204051625445251403", "096920",   "25161718294958575645251403021120405162635445",
      "11204051636758492918071524445566"};
  return character >= '0' && character <= '9' ? digits.at(character - '0') : "1454";
}

void draw_badge(Canvas& canvas, gp_XYZ centre, std::string_view text, bool hidden) {
  constexpr double grid = 1.6;
  constexpr double advance = 8.5 * grid;
  constexpr double radius = 14;
  centre.SetZ(1e30);
  const gp_XYZ half(advance * (static_cast<double>(text.size()) - 1) / 2, 0, 0);
  canvas.line(centre - half, centre + half, radius + 1.5, hidden ? pale_accent_colour : white);
  canvas.line(centre - half, centre + half, radius, hidden ? Colour{1, 0.94, 0.93} : accent_colour);
  gp_XYZ origin = centre - half - gp_XYZ(3, 4.5, 0) * grid;
  for (const char character : text) {
    const std::string_view stroke = stroke_of(character);
    const auto pen = [&](std::size_t i) {
      return origin + gp_XYZ(stroke[i] - '0', stroke[i + 1] - '0', 0) * grid;
    };
    for (std::size_t i = 0; i + 3 < stroke.size(); i += 2)
      canvas.line(pen(i), pen(i + 2), 1.15, hidden ? pale_accent_colour : white);
    origin += gp_XYZ(advance, 0, 0);
  }
}

/// Badges that would cover each other, as at the two ends of a pipe seen end on, are moved apart.
void draw_labels(Canvas& canvas, const Camera& camera, const std::vector<Label>& labels) {
  constexpr double spacing = 32;
  constexpr int most_moves = 40;
  std::vector<gp_XYZ> taken;
  for (const Label& label : labels) {
    const gp_XYZ anchor = camera.point(label.position.XYZ());
    gp_XYZ place = anchor;
    const auto covers = [&](const gp_XYZ& other) {
      return std::hypot((other.X() - place.X()) / 1.3, other.Y() - place.Y()) < spacing;
    };
    for (int move = 1; move <= most_moves && std::ranges::any_of(taken, covers); ++move)
      place = anchor + gp_XYZ(std::cos(2.4 * move), std::sin(2.4 * move), 0) * (spacing + 2 * move);
    taken.push_back(place);
    canvas.line({anchor.X(), anchor.Y(), 1e30}, {place.X(), place.Y(), 1e30}, 0.8, accent_colour);
  }
  for (std::size_t i = 0; i < labels.size(); ++i)
    draw_badge(canvas, taken[i], labels[i].text, canvas.is_hidden(camera.point(labels[i].position.XYZ())));
}

void draw_face(Canvas& canvas, const Camera& camera, const FaceMesh& face, const Colour& colour) {
  const auto corner = [&](int i) {
    return Canvas::Corner{camera.point(face.points[i]), camera.direction(face.normals[i])};
  };
  for (const auto& [a, b, c] : face.triangles)
    canvas.triangle({corner(a), corner(b), corner(c)}, colour, face.in_solid ? colour : inside_colour);
}

void draw_lines(Canvas& canvas, const Camera& camera, const std::vector<Polyline>& lines, double radius,
                const Colour& colour) {
  for (const Polyline& line : lines)
    for (std::size_t i = 1; i < line.size(); ++i)
      canvas.line(camera.point(line[i - 1]), camera.point(line[i]), radius, colour);
}

}  // namespace

std::string png_bytes(const TopoDS_Shape& shape, const WriteOptions& options) {
  std::vector<ShapeMesh> meshes{shape.IsNull() ? ShapeMesh() : mesh_shape(shape)};
  for (const NamedShape& curve : options.curves) meshes.push_back(mesh_shape(curve.shape));
  std::vector<gp_XYZ> marks;
  for (const Label& label : options.labels) marks.push_back(label.position.XYZ());
  const Camera camera(meshes, marks);

  Canvas canvas;
  const auto colour_of = [&](std::size_t i, const Colour& main) {
    return i == 0 ? main : options.curves[i - 1].colour;
  };
  for (std::size_t i = 0; i < meshes.size(); ++i)
    for (const FaceMesh& face : meshes[i].faces)
      draw_face(canvas, camera, face, colour_of(i, outside_colour));
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    draw_lines(canvas, camera, meshes[i].borders, 0.65, border_colour);
    draw_lines(canvas, camera, meshes[i].free_edges, 1.4, colour_of(i, accent_colour));
  }
  draw_labels(canvas, camera, options.labels);
  return canvas.png();
}

}  // namespace cubica::occt
