// A supersampled image with a depth buffer.
#pragma once
#include <cubica/occt/files.hpp>
#include <gp_XYZ.hxx>

namespace cubica::occt {

/// Points are in pixels: x to the right, y up, z toward the viewer.
class Canvas {
 public:
  static constexpr int width = 1000;
  static constexpr int height = 750;

  struct Corner {
    gp_XYZ point;
    gp_XYZ normal;
  };

  Canvas();

  /// A lit triangle. It shows `front` where its corners run anticlockwise.
  void triangle(const std::array<Corner, 3>& corners, const Colour& front, const Colour& back);
  /// A line with round ends, hidden where a triangle drawn earlier is in front.
  void line(const gp_XYZ& from, const gp_XYZ& to, double radius, const Colour& colour);
  [[nodiscard]] bool is_hidden(const gp_XYZ& point) const;
  [[nodiscard]] std::string png() const;

 private:
  std::vector<std::array<unsigned char, 3>> colours_;
  std::vector<float> depths_;
};

}  // namespace cubica::occt
