#include "map_report.hpp"

#include <cubica/base_points.hpp>
#include <cubica/error.hpp>
#include <cubica/mu_basis.hpp>

namespace cubica::plugin {
namespace {

using Complex = std::complex<double>;
using Texts = std::vector<std::string>;

std::string joined(const Texts& parts, const std::string& separator) {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : separator) + part;
  return text;
}

std::string number_text(Complex value, int digits) {
  std::string real = format_number(value.real(), digits);
  if (value.imag() == 0) return real;
  const std::string imaginary = format_number(std::abs(value.imag()), digits) + "*I";
  if (value.real() == 0) return (value.imag() < 0 ? "-" : "") + imaginary;
  return real + (value.imag() < 0 ? " - " : " + ") + imaginary;
}

Texts seam_text(const Seam& seam, int digits) {
  Texts entries;
  for (std::size_t v = 0; v < 4; ++v) {
    Texts terms;
    for (auto k = seam.coefficients[v].size(); k-- > 0;) {
      if (seam.coefficients[v][k] == 0.0) continue;
      terms.push_back("(" + number_text(seam.coefficients[v][k], digits) + ")" + (k > 0 ? "*t" : "") +
                      (k > 1 ? "^" + std::to_string(k) : ""));
    }
    if (terms.empty()) terms.emplace_back("0");
    entries.push_back(seam.exact ? to_string((*seam.exact)[v], "t") : joined(terms, " + "));
  }
  return entries;
}

Json report_point(const ResolvedBasePoint& base, std::string& text) {
  Json point = Json::array();
  Texts place;
  for (std::size_t k = 0; k < 3; ++k) {
    point.push_back(Json::array({base.point[k].real(), base.point[k].imag()}));
    place.push_back(base.exact ? (*base.exact)[k].to_string() : number_text(base.point[k], 6));
  }
  text += "\n  " + joined(place, " : ") + ", multiplicity " + std::to_string(base.multiplicity);
  Json seams = Json::array();
  for (const Seam& seam : base.seams) {
    const Texts entries = seam_text(seam, 17);
    seams.push_back({{"x", entries[0]},
                     {"y", entries[1]},
                     {"z", entries[2]},
                     {"w", entries[3]},
                     {"exact", seam.exact.has_value()},
                     {"depth", seam.depth}});
    text += "\n    seam (" + joined(seam_text(seam, 6), " : ") + ")";
  }
  if (!base.all_seams) text += "\n    the seams of some infinitely near points are not listed";
  return {{"point", point},
          {"real", base.real},
          {"exact", base.exact ? Json(place) : Json()},
          {"multiplicity", base.multiplicity},
          {"seams", seams},
          {"all_seams", base.all_seams}};
}

void report_base_points(const std::array<ExactPolynomial, 4>& map, const std::vector<int>& radicands,
                        Result& result) {
  std::vector<ResolvedBasePoint> found;
  try {
    found = base_points(map, radicands);
  } catch (const Error& limit) {
    result.report.add("base_points", Json());
    result.text += std::string("\nBase points are not listed: ") + limit.what() + ".";
    return;
  }
  result.text += found.empty() ? "\nNo base points." : "\nBase points (s : t : u):";
  Json points = Json::array();
  for (const ResolvedBasePoint& base : found) points.push_back(report_point(base, result.text));
  result.report.add("base_points", points);
}

void report_mu_basis(const MuBasisForm& form, Result& result) {
  result.text += "\nMoving planes of a minimal mu-basis:";
  Json planes;
  const std::array basis{&form.basis.p, &form.basis.q, &form.basis.r};
  for (std::size_t k = 0; k < 3; ++k) {
    const std::string name(1, "pqr"[k]);
    Texts entries;
    for (const ExactPolynomial& entry : *basis[k]) entries.push_back(to_string(entry, "st"));
    planes.add(name, entries);
    result.text += "\n  " + name + " = (" + joined(entries, ", ") + ")";
  }
  result.text += "\nInverse, at the point (x, y, z):";
  Json inverse;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::string name(1, "st"[k]);
    const Texts parts{to_string(form.inverse[k].numerator), to_string(form.inverse[k].denominator)};
    inverse.add(name, {{"numerator", parts[0]}, {"denominator", parts[1]}});
    result.text += "\n  " + name + " = (" + joined(parts, ") / (") + ")";
  }
  result.report.add("mu_basis", planes).add("inverse", inverse);
}

}  // namespace

void report_map_structure(const std::array<ExactPolynomial, 4>& map, const std::vector<int>& radicands,
                          Result& result) {
  report_base_points(map, radicands, result);
  if (!radicands.empty()) return;
  if (const auto form = minimal_mu_basis(map)) report_mu_basis(*form, result);
}

}  // namespace cubica::plugin
