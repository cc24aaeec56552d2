#include "lines_report.hpp"

#include <algorithm>

namespace cubica::plugin {
namespace {

bool has_finitely_many(const CubicLines& cubic) {
  return cubic.kind == CubicKind::smooth || cubic.kind == CubicKind::isolated_singularities;
}

long real_count(const CubicLines& cubic) { return std::ranges::count(cubic.lines, true, &Line::real); }

std::string family_name(Family family) { return "F" + std::to_string(static_cast<int>(family)); }

const char* kind_name(CubicKind kind) {
  constexpr std::array names{"smooth", "isolated_singularities", "ruled", "cone", "reducible"};
  return names.at(static_cast<std::size_t>(kind));
}

Json point_json(const ProjectivePoint& point) {
  Json result;
  for (const auto& z : point) result.push_back(Json().push_back(z.real()).push_back(z.imag()));
  return result;
}

Json fractions_json(const std::array<Rational, 4>& point) {
  Json result;
  for (const Rational& value : point) result.push_back(value.to_string());
  return result;
}

Json line_json(const Line& line, bool exact) {
  Json result;
  result.add("real", line.real);
  result.add("points", Json().push_back(point_json(line.points[0])).push_back(point_json(line.points[1])));
  if (exact && line.exact) {
    result.add("exact", Json::array({fractions_json((*line.exact)[0]), fractions_json((*line.exact)[1])}));
  }
  if (!line.decimals.empty()) result.add("decimals", line.decimals);
  return result;
}

std::string complex_text(const std::string& re, const std::string& im) {
  if (im == "0") return re;
  if (re == "0") return im + "i";
  return re + (im.starts_with('-') ? "" : "+") + im + "i";
}

/// A direction where w is 0.
std::string point_text(const ProjectivePoint& point, const std::array<Rational, 4>* exact = nullptr,
                       const DecimalPoint* decimals = nullptr) {
  const bool finite = point[3] != 0.0;
  std::string text;
  for (int k = 0; k < 3; ++k) {
    text += k == 0 ? "(" : ", ";
    if (exact != nullptr) {
      text += (finite ? (*exact)[k] / (*exact)[3] : (*exact)[k]).to_string();
    } else if (decimals != nullptr) {
      text += complex_text((*decimals)[k][0], (*decimals)[k][1]);
    } else {
      const std::complex<double> z = finite ? point[k] / point[3] : point[k];
      text += complex_text(format_number(z.real() + 0.0, 10), format_number(z.imag() + 0.0, 10));
    }
  }
  return text + ")";
}

std::string line_text(const Line& line, bool exact) {
  const auto point = [&](int n) {
    return point_text(line.points[n], exact && line.exact ? &(*line.exact)[n] : nullptr,
                      line.decimals.empty() ? nullptr : &line.decimals[n]);
  };
  const std::string kind = line.real ? "real    " : "complex ";
  if (line.points[0][3] == 0.0)
    return kind + "at infinity, in the directions " + point(0) + " and " + point(1);
  return kind + point(0) + " + t " + point(1);
}

std::string place_text(const ProjectivePoint& point, const std::array<Rational, 4>* exact = nullptr) {
  return (point[3] == 0.0 ? "at infinity, in the direction " : "at ") + point_text(point, exact);
}

std::string headline(const CubicLines& cubic) {
  const std::string count =
      counted(cubic.lines.size(), "line") + ", " + std::to_string(real_count(cubic)) + " real.";
  if (cubic.family) return "A smooth cubic of family " + family_name(*cubic.family) + ": " + count;
  if (has_finitely_many(cubic)) return "A singular cubic: " + count;
  const std::string name =
      cubic.kind == CubicKind::cone ? "cone" : kind_name(cubic.kind) + std::string(" cubic");
  return "A " + name + ": infinitely many lines." + (cubic.lines.empty() ? "" : " It is singular along:");
}

}  // namespace

Json lines_json(const CubicLines& cubic, bool exact) {
  Json lines = Json::array();
  for (const Line& line : cubic.lines) lines.push_back(line_json(line, exact));
  Json points = Json::array();
  for (const SingularPoint& point : cubic.singular_points) {
    Json entry{{"type", point.type}, {"real", point.real}, {"point", point_json(point.point)}};
    if (exact && point.exact) entry.add("exact", fractions_json(*point.exact));
    points.push_back(entry);
  }
  const bool finite = has_finitely_many(cubic);
  return {{"smooth", cubic.kind == CubicKind::smooth},
          {"kind", kind_name(cubic.kind)},
          {"family", cubic.family ? Json(family_name(*cubic.family)) : Json()},
          {"line_count", finite ? Json(cubic.lines.size()) : Json("infinite")},
          {"real_line_count", finite ? Json(real_count(cubic)) : Json("infinite")},
          {"singular_points", points},
          {"lines", lines}};
}

void add_configuration(Json& report, const LineConfiguration& configuration) {
  if (configuration.cubic.kind != CubicKind::smooth) return;
  Json incidence;
  for (const std::uint32_t others : configuration.cubic.meets) {
    Json row;
    for (unsigned j = 0; j < 27; ++j) {
      if ((others >> j & 1U) != 0) row.push_back(j);
    }
    incidence.push_back(row);
  }
  Json planes;
  Json points = Json::array();
  for (const TritangentPlane& plane : configuration.tritangent_planes) {
    planes.push_back({{"lines", plane.lines}, {"real", plane.real}, {"plane", point_json(plane.plane)}});
    if (!plane.eckardt_point) continue;
    points.push_back(
        {{"lines", plane.lines}, {"real", plane.real}, {"point", point_json(*plane.eckardt_point)}});
  }
  report.add("incidence", incidence).add("tritangent_planes", planes);
  report.add("double_sixes", configuration.double_sixes).add("eckardt_points", points);
  report.add("eckardt_points_proved", configuration.eckardt_points_proved);
}

std::string lines_text(const LineConfiguration& configuration, bool exact) {
  const CubicLines& cubic = configuration.cubic;
  std::string text = headline(cubic) + "\n";
  for (std::size_t i = 0; i < cubic.lines.size(); ++i) {
    text += (i < 9 ? "   " : "  ") + std::to_string(i + 1) + ": " + line_text(cubic.lines[i], exact) + "\n";
  }
  for (const SingularPoint& point : cubic.singular_points) {
    text += "Singular point (" + point.type + ") " +
            place_text(point.point, exact && point.exact ? &*point.exact : nullptr) + "\n";
  }
  if (cubic.kind != CubicKind::smooth) return text;
  const auto& planes = configuration.tritangent_planes;
  text += std::to_string(planes.size()) + " tritangent planes, " +
          std::to_string(std::ranges::count(planes, true, &TritangentPlane::real)) + " real, and " +
          std::to_string(configuration.double_sixes.size()) + " double sixes; --json lists them.\n";
  if (!configuration.eckardt_points_proved)
    text += "These hold in 8,000-bit arithmetic; the coefficients are too long for a proof:\n";
  for (const TritangentPlane& plane : planes) {
    if (!plane.eckardt_point) continue;
    const auto number = [&](int side) { return std::to_string(plane.lines[side] + 1); };
    text += "Eckardt point of lines " + number(0) + ", " + number(1) + " and " + number(2) + " " +
            place_text(*plane.eckardt_point) + "\n";
  }
  return text;
}

}  // namespace cubica::plugin
