#include "cover/affine.hpp"

#include <algorithm>

namespace cubica::cover {
namespace {

class MappedChart : public Chart {
 public:
  MappedChart(ChartPointer chart, const Affine& map)
      : chart_(std::move(chart)), map_(map), back_(map.inverse()), back_gain_(back_.gain()) {}

  [[nodiscard]] Jet at(const Uv& uv) const override {
    const Jet jet = chart_->at(uv);
    return {map_(jet.point), times(map_.rows, jet.du), times(map_.rows, jet.dv), jet.weight};
  }

  [[nodiscard]] std::optional<Uv> invert(const Vec3& point, Uv guess, double slack,
                                         double damping) const override {
    return chart_->invert(back_(point), guess, slack * back_gain_, damping);
  }

  [[nodiscard]] ChartPointer cropped(Rect& rect, std::vector<Uv>& uvs, bool affine) const override {
    ChartPointer part = chart_->cropped(rect, uvs, affine);
    return part ? std::make_shared<MappedChart>(std::move(part), map_) : nullptr;
  }

  [[nodiscard]] std::optional<Surface> surface(double tolerance) const override {
    const auto own = chart_->surface(tolerance / map_.gain());
    if (!own || !std::holds_alternative<SplineNet>(*own)) return std::nullopt;
    return mapped(std::get<SplineNet>(*own), map_);
  }

 private:
  ChartPointer chart_;
  Affine map_, back_;
  double back_gain_;
};

}  // namespace

Affine Affine::placing(const Vec3& origin, double scale) {
  return {{Vec3{scale, 0, 0}, Vec3{0, scale, 0}, Vec3{0, 0, scale}}, origin};
}

Affine Affine::after(const Affine& first) const {
  const Mat3 columns{first.column(0), first.column(1), first.column(2)};
  return {{times(columns, rows[0]), times(columns, rows[1]), times(columns, rows[2])}, (*this)(first.shift)};
}

Affine Affine::inverse() const {
  const Mat3 c{column(0), column(1), column(2)};
  const double volume = dot(c[0], cross(c[1], c[2]));
  const Mat3 back{cross(c[1], c[2]) / volume, cross(c[2], c[0]) / volume, cross(c[0], c[1]) / volume};
  return {back, -times(back, shift)};
}

double Affine::gain() const {
  return std::max(
      {norm(rows[0]), norm(rows[1]), norm(rows[2]), norm(column(0)), norm(column(1)), norm(column(2))});
}

Field composed(const Field& f, const Affine& map) {
  const Mat3 axes{map.column(0), map.column(1), map.column(2)};
  Field result;
  result.degree = f.degree;
  result.constant = f.value(map.shift);
  result.linear = times(axes, f.gradient(map.shift));
  for (int i = 0; i < 3; ++i) {
    result.second[i] = times(axes, f.bend(map.shift, axes[i]));
    for (int j = 0; j < 3; ++j) result.third[i][j] = times(axes, f.third_of(axes[i], axes[j]));
  }
  return result;
}

SplineNet mapped(SplineNet net, const Affine& map) {
  for (auto& row : net.poles) {
    for (Vec4& pole : row) pole = lifted(times(map.rows, spatial(pole)) + pole[3] * map.shift, pole[3]);
  }
  return net;
}

Anchored mapped(const Anchored& anchored, const Affine& map) {
  return {std::make_shared<MappedChart>(anchored.chart, map), map(anchored.point), anchored.uv};
}

}  // namespace cubica::cover
