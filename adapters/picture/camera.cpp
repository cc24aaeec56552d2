#include "picture/camera.hpp"

#include <Bnd_Box.hxx>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numbers>

#include "picture/canvas.hpp"

namespace cubica::occt {
namespace {

/// Directions toward the eye, spread evenly over the sphere from the top down.
std::vector<gp_XYZ> candidate_eyes() {
  constexpr int count = 600;
  std::vector<gp_XYZ> eyes;
  for (int i = 0; i < count; ++i) {
    const double z = 1 - (2 * i + 1.0) / count;
    const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
    eyes.emplace_back(std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z);
  }
  return eyes;
}

/// Grows with the area shown. The roots of the faces' areas favour showing small faces too, such as ends.
double face_merit(const std::vector<ShapeMesh>& meshes, const gp_XYZ& eye) {
  double total = 0;
  double roots = 0;
  for (const ShapeMesh& mesh : meshes) {
    for (const FaceMesh& face : mesh.faces) {
      double shown = 0;
      double back = 0;
      for (const auto& [a, b, c] : face.triangles) {
        const double area = eye.DotCross(face.points[b] - face.points[a], face.points[c] - face.points[a]);
        (area > 0 ? shown : back) += std::abs(area);
      }
      // An open tube is best seen into its ends, and a sheet from its front.
      if (!face.in_solid) shown += (shown > 0.3 * back ? 1.5 : 0.8) * back;
      total += shown;
      roots += std::sqrt(shown);
    }
  }
  return std::sqrt(total) * roots;
}

/// Greatest where the free edges are long, and spread in both directions of the picture.
double edge_merit(const std::vector<ShapeMesh>& meshes, const gp_XYZ& eye) {
  double merit = 0;
  gp_XYZ previous;
  for (const ShapeMesh& mesh : meshes) {
    for (const Polyline& line : mesh.free_edges) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        const gp_XYZ step = (line[i] - line[i - 1]) ^ eye;
        merit += step.Modulus() + std::sqrt(step.CrossMagnitude(previous));
        previous = step;
      }
    }
  }
  return merit;
}

/// The direction in which the surface spreads least. For an elbow it is normal to the plane of the bend.
gp_XYZ thinnest_direction(const std::vector<ShapeMesh>& meshes) {
  double total = 0;
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  for (const ShapeMesh& mesh : meshes) {
    for (const FaceMesh& face : mesh.faces) {
      for (const auto& [a, b, c] : face.triangles) {
        const double area = (face.points[b] - face.points[a]).CrossMagnitude(face.points[c] - face.points[a]);
        // The midpoints of a triangle's sides integrate a quadratic exactly.
        for (const auto& [from, to] : {std::pair{a, b}, {b, c}, {c, a}}) {
          const gp_XYZ middle = (face.points[from] + face.points[to]) / 2;
          const Eigen::Vector3d point(middle.X(), middle.Y(), middle.Z());
          total += area;
          sum += area * point;
          moments += area * point * point.transpose();
        }
      }
    }
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
  axes.computeDirect(total * moments - sum * sum.transpose());
  const Eigen::Vector3d least = axes.eigenvectors().col(0);
  return {least.x(), least.y(), least.z()};
}

gp_XYZ best_eye(const std::vector<ShapeMesh>& meshes) {
  const gp_XYZ usual = gp_XYZ(0.5, -0.7, 0.5).Normalized();
  const bool has_faces =
      std::ranges::any_of(meshes, [](const ShapeMesh& mesh) { return !mesh.faces.empty(); });
  const gp_XYZ thinnest = thinnest_direction(meshes);
  gp_XYZ best = usual;
  double best_merit = 0;
  for (const gp_XYZ& eye : candidate_eyes()) {
    // Nearly along that direction the profile shows, and enough off it the depth does too.
    const double alignment = std::abs(eye * thinnest);
    if (has_faces && (alignment < 0.78 || alignment > 0.9)) continue;
    // Among near equals, the view that CAD users are used to wins.
    const double merit = (has_faces ? face_merit(meshes, eye) : edge_merit(meshes, eye)) * (25 + eye * usual);
    if (merit > best_merit) {
      best_merit = merit;
      best = eye;
    }
  }
  return best;
}

}  // namespace

Camera::Camera(const std::vector<ShapeMesh>& meshes, std::vector<gp_XYZ> marks) {
  for (const ShapeMesh& mesh : meshes) {
    for (const FaceMesh& face : mesh.faces) marks.insert(marks.end(), face.points.begin(), face.points.end());
    for (const Polyline& line : mesh.free_edges) marks.insert(marks.end(), line.begin(), line.end());
  }
  if (marks.empty()) marks.emplace_back();
  const gp_XYZ eye = best_eye(meshes);
  constexpr double margin = 50;
  // Up is z, unless another axis makes the model clearly larger.
  for (const gp_XYZ& up : {gp_XYZ(0, 0, 1), gp_XYZ(0, 1, 0), gp_XYZ(1, 0, 0)}) {
    if (std::abs(up * eye) > 0.95) continue;
    const gp_XYZ right = (up ^ eye).Normalized();
    gp_Mat rotation;
    rotation.SetRows(right, eye ^ right, eye);
    Bnd_Box box;
    for (const gp_XYZ& mark : marks) box.Add(gp_Pnt(mark.Multiplied(rotation)));
    const gp_XYZ extent = box.CornerMax().XYZ() - box.CornerMin().XYZ();
    const double scale = 1 / std::max({extent.X() / (Canvas::width - 2 * margin),
                                       extent.Y() / (Canvas::height - 2 * margin), 1e-15});
    if (scale <= 1.25 * scale_) continue;
    rotation_ = rotation;
    centre_ = box.CornerMin().XYZ() + extent / 2;
    scale_ = scale;
  }
}

gp_XYZ Camera::point(const gp_XYZ& point) const {
  return (direction(point) - centre_) * scale_ + gp_XYZ(Canvas::width, Canvas::height, 0) / 2;
}

}  // namespace cubica::occt
