// One piece of a blend: a tube on a cubic surface, in both of its forms.
#pragma once
#include <array>
#include <cubica/bezier.hpp>
#include <cubica/equation.hpp>
#include <memory>
#include <optional>

namespace cubica {

/// Guo, Wu and Zhang's label: the blend's quartic has 0, 2 or 4 real roots. Every blend is a singular
/// cubic, so this is not the family of a smooth one.
enum class BlendType { F3 = 3, F4 = 4, F5 = 5 };

/// An ellipse with its semi-axes. major × minor points along the tube.
struct Section {
  Vec3 center;
  Vec3 major;
  Vec3 minor;
};

struct PatchData;

/// An immutable value, cheap to copy. u runs from 0 to 1 along the tube, and v from 0 to 4 around it, a
/// unit for each quarter. ∂u × ∂v points outward.
class BlendPatch {
 public:
  explicit BlendPatch(std::shared_ptr<const PatchData> data) : data_(std::move(data)) {}

  /// Negative inside the tube. It is a quadric where the cubic factors.
  [[nodiscard]] Equation equation() const;
  /// Nothing where the cubic factors.
  [[nodiscard]] std::optional<BlendType> type() const;
  /// In u and v: (2, 2) for F3, (4, 2) for F4 and F5, and (1, 2) for a cylinder or a cone.
  [[nodiscard]] std::array<int, 2> degree() const;

  [[nodiscard]] Vec3 point(double u, double v) const;
  /// The outward unit normal.
  [[nodiscard]] Vec3 normal(double u, double v) const;
  /// The (u, v) of a point on the patch, in closed form.
  [[nodiscard]] std::array<double, 2> parameters(const Vec3& point) const;
  /// The plane curve on which u is constant.
  [[nodiscard]] Section section(double u) const;
  /// The exact net of the part with v from `index` to `index` + 1.
  [[nodiscard]] BezierNet quarter(int index) const;

  /// For the library's own use.
  [[nodiscard]] const PatchData& data() const { return *data_; }

 private:
  std::shared_ptr<const PatchData> data_;
};

}  // namespace cubica
