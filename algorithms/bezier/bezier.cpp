#include <cubica/bezier.hpp>

#include "bezier/bernstein.hpp"
#include "bezier/spline.hpp"

namespace cubica {
namespace {

constexpr std::size_t max_knots = 65;
// OCCT picks its quadrature order from the number of knots. This bound on the ratio of neighbouring
// weights gives a steep weight enough of them for the default volume to be right.
constexpr double max_weight_step = 1.6;

/// The B-spline poles, over `knots`, of one Bézier curve.
std::vector<Vec4> refined(const std::vector<Vec4>& curve, const std::vector<double>& knots) {
  const int degree = static_cast<int>(curve.size()) - 1;
  if (knots.size() == 2) return curve;
  std::vector<double> flat(degree - 1, 0.0);
  flat.insert(flat.end(), knots.begin(), knots.end());
  flat.insert(flat.end(), degree - 1, 1.0);
  std::vector<Vec4> poles(flat.size() + 1 - degree);
  for (std::size_t i = 0; i < poles.size(); ++i) poles[i] = blossom(curve, degree, &flat[i]);
  return poles;
}

void set_poles(const BezierNet& net, SplineNet& spline) {
  spline.poles.assign(net.degree_u + spline.knots_u.size() - 1, {});
  std::vector<Vec4> column(net.degree_u + 1);
  for (int j = 0; j <= net.degree_v; ++j) {
    for (int i = 0; i <= net.degree_u; ++i) column[i] = net.at(i, j);
    const std::vector<Vec4> poles = refined(column, spline.knots_u);
    for (std::size_t i = 0; i < poles.size(); ++i) spline.poles[i].push_back(poles[i]);
  }
  for (auto& row : spline.poles) row = refined(row, spline.knots_v);
}

/// Halves the longest span under each step from pole i to i + 1 that is `steep`. False if none is.
bool split_spans(std::vector<double>& knots, int degree, const std::vector<bool>& steep) {
  const int spans = static_cast<int>(knots.size()) - 1;
  std::vector<double> result = knots;
  for (int i = 0; i < static_cast<int>(steep.size()); ++i) {
    if (!steep[i]) continue;
    int longest = std::min(i, spans - 1);
    for (int s = std::max(0, i + 1 - degree); s < std::min(i, spans); ++s) {
      if (knots[s + 1] - knots[s] > knots[longest + 1] - knots[longest]) longest = s;
    }
    result.push_back((knots[longest] + knots[longest + 1]) / 2);
  }
  if (result.size() == knots.size()) return false;
  std::ranges::sort(result);
  knots.assign(result.begin(), std::unique(result.begin(), result.end()));
  return true;
}

bool is_steep(double a, double b) { return !(a < max_weight_step * b && b < max_weight_step * a); }

}  // namespace

Vec3 point_at(const BezierNet& net, double u, double v) {
  std::vector<Vec4> column;
  for (int i = 0; i <= net.degree_u; ++i) {
    const std::vector<Vec4> row(&net.at(i, 0), &net.at(i, net.degree_v) + 1);
    column.push_back(bernstein_at(row, net.degree_v, v).value);
  }
  return net.origin + projected(bernstein_at(column, net.degree_u, u).value);
}

std::optional<SplineNet> positive_spline(const BezierNet& net) {
  std::optional<SplineNet> best;
  SplineNet spline{{0, 1}, {0, 1}, {}};
  const double sign = net.at(0, 0)[3] < 0 ? -1 : 1;
  while (std::max(spline.knots_u.size(), spline.knots_v.size()) <= max_knots) {
    set_poles(net, spline);
    auto& poles = spline.poles;
    std::vector<bool> steep_u(poles.size() - 1);
    std::vector<bool> steep_v(poles[0].size() - 1);
    bool positive = true;
    for (std::size_t i = 0; i < poles.size(); ++i) {
      for (std::size_t j = 0; j < poles[i].size(); ++j) {
        poles[i][j] = sign * poles[i][j];
        const double weight = poles[i][j][3];
        positive = positive && weight > 0;
        if (i > 0 && is_steep(weight, poles[i - 1][j][3])) steep_u[i - 1] = true;
        if (j > 0 && is_steep(weight, poles[i][j - 1][3])) steep_v[j - 1] = true;
      }
    }
    if (positive) best = spline;
    const bool split_u = split_spans(spline.knots_u, net.degree_u, steep_u);
    if (!split_spans(spline.knots_v, net.degree_v, steep_v) && !split_u) break;
  }
  return best;
}

}  // namespace cubica
