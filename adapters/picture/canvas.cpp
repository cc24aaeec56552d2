#include "picture/canvas.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>
#include <cubica/error.hpp>
#include <limits>

namespace cubica::occt {
namespace {

constexpr int samples = 3;  // Along each side of a pixel.
constexpr int columns = Canvas::width * samples;
constexpr int rows = Canvas::height * samples;

std::size_t sample_index(int column, int row) { return static_cast<std::size_t>(row) * columns + column; }

/// Calls visit(index, x, y) for each sample within a rectangle.
template <class Visit>
void for_samples(std::pair<double, double> xs, std::pair<double, double> ys, double margin,
                 const Visit& visit) {
  const auto first_from = [](double pixel, int count) {
    return static_cast<int>(std::fmin(std::fmax(std::ceil(pixel * samples - 0.5), 0), count));
  };
  const int left = first_from(xs.first - margin, columns);
  const int right = first_from(xs.second + margin, columns);
  const int top = first_from(ys.second + margin, rows);
  for (int row = first_from(ys.first - margin, rows); row < top; ++row)
    for (int column = left; column < right; ++column)
      visit(sample_index(column, row), (column + 0.5) / samples, (row + 0.5) / samples);
}

std::array<unsigned char, 3> to_bytes(const Colour& colour) {
  const auto byte = [](double value) {
    return static_cast<unsigned char>(255.9 * std::clamp(value, 0.0, 1.0));
  };
  return {byte(colour[0]), byte(colour[1]), byte(colour[2])};
}

/// A key light from the upper left with its highlight, a weak fill from below, and a lamp at the eye.
Colour lit(const Colour& base, const gp_XYZ& normal) {
  static const gp_XYZ key = gp_XYZ(-0.45, 0.65, 0.6).Normalized();
  static const gp_XYZ fill = gp_XYZ(0.5, -0.7, 0.4).Normalized();
  static const gp_XYZ halfway = (key + gp_XYZ(0, 0, 1)).Normalized();
  const double diffuse = 0.3 + 0.52 * std::max(0.0, normal * key) + 0.26 * std::max(0.0, normal * fill) +
                         0.22 * std::abs(normal.Z());
  const double gloss = normal * halfway;
  const double highlight = gloss > 0.85 ? 0.28 * std::pow(gloss, 48) : 0;
  return {base[0] * diffuse + highlight, base[1] * diffuse + highlight, base[2] * diffuse + highlight};
}

}  // namespace

Canvas::Canvas()
    : colours_(sample_index(0, rows), {255, 255, 255}),
      depths_(colours_.size(), std::numeric_limits<float>::lowest()) {}

void Canvas::triangle(const std::array<Corner, 3>& corners, const Colour& front, const Colour& back) {
  const gp_XYZ& a = corners[0].point;
  const gp_XYZ u = corners[1].point - a;
  const gp_XYZ v = corners[2].point - a;
  const gp_XYZ area = u ^ v;
  if (area.Z() == 0) return;
  // Pushed back by its slope, a face leaves the whole width of the lines on it visible.
  const double offset = std::min(1.2 * std::hypot(area.X(), area.Y()) / std::abs(area.Z()), 6.0) + 0.5;
  constexpr double slack = 1e-9;
  for_samples(std::minmax({a.X(), corners[1].point.X(), corners[2].point.X()}),
              std::minmax({a.Y(), corners[1].point.Y(), corners[2].point.Y()}), slack,
              [&](std::size_t index, double x, double y) {
                const double s = ((x - a.X()) * v.Y() - (y - a.Y()) * v.X()) / area.Z();
                const double t = ((y - a.Y()) * u.X() - (x - a.X()) * u.Y()) / area.Z();
                if (s < -slack || t < -slack || s + t > 1 + slack) return;
                const auto depth = static_cast<float>(a.Z() + s * u.Z() + t * v.Z() - offset);
                if (depth <= depths_[index]) return;
                depths_[index] = depth;
                gp_XYZ normal =
                    (1 - s - t) * corners[0].normal + s * corners[1].normal + t * corners[2].normal;
                normal /= std::copysign(std::max(normal.Modulus(), slack), area.Z());
                colours_[index] = to_bytes(lit(area.Z() > 0 ? front : back, normal));
              });
}

void Canvas::line(const gp_XYZ& from, const gp_XYZ& to, double radius, const Colour& colour) {
  const gp_XYZ step = to - from;
  const double length_squared = std::max(step.X() * step.X() + step.Y() * step.Y(), 1e-12);
  const auto bytes = to_bytes(colour);
  for_samples(std::minmax({from.X(), to.X()}), std::minmax({from.Y(), to.Y()}), radius,
              [&](std::size_t index, double x, double y) {
                const double t = ((x - from.X()) * step.X() + (y - from.Y()) * step.Y()) / length_squared;
                const gp_XYZ gap = from + std::clamp(t, 0.0, 1.0) * step - gp_XYZ(x, y, depths_[index]);
                if (gap.X() * gap.X() + gap.Y() * gap.Y() <= radius * radius && gap.Z() >= -radius)
                  colours_[index] = bytes;
              });
}

bool Canvas::is_hidden(const gp_XYZ& point) const {
  bool hidden = false;
  for_samples({point.X(), point.X()}, {point.Y(), point.Y()}, 0.5 / samples,
              [&](std::size_t index, double, double) { hidden = depths_[index] > point.Z() + 2; });
  return hidden;
}

std::string Canvas::png() const {
  std::vector<unsigned char> pixels;
  for (int y = height - 1; y >= 0; --y) {
    for (int x = 0; x < width; ++x) {
      for (int channel = 0; channel < 3; ++channel) {
        int sum = 0;
        for (int k = 0; k < samples * samples; ++k)
          sum += colours_[sample_index(x * samples + k % samples, y * samples + k / samples)][channel];
        pixels.push_back(static_cast<unsigned char>(sum / (samples * samples)));
      }
    }
  }
  png_image image{.version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels.data(), 0, nullptr) == 0)
    throw InputError(static_cast<const char*>(image.message));
  bytes.resize(size);
  return bytes;
}

}  // namespace cubica::occt
