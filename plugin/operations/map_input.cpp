#include "map_input.hpp"

#include <algorithm>
#include <charconv>
#include <cubica/error.hpp>
#include <numeric>
#include <sstream>

#include "text_file.hpp"

namespace cubica::plugin {
namespace {

constexpr int max_radicand = 1'000'000'000;

/// sqrt(value) in a and b, the roots of `radicands`, which may grow. Empty if that takes a third root.
std::optional<std::string> root_text(int value, std::vector<int>& radicands) {
  int outside = 1;
  for (int k = 2; k * k <= value; ++k)
    for (; value % (k * k) == 0; value /= k * k) outside *= k;
  const std::string start = "(" + std::to_string(outside);
  if (value == 1) return start + ")";
  if (radicands.size() < 2 && std::count(radicands.begin(), radicands.end(), value) == 0)
    radicands.push_back(value);
  if (value == radicands[0]) return start + "*a)";
  if (value == radicands[1]) return start + "*b)";
  const int shared = std::gcd(radicands[0], radicands[1]);
  if (long{radicands[0] / shared} * (radicands[1] / shared) != value) return std::nullopt;
  return start + "*a*b/" + std::to_string(shared) + ")";
}

/// Reads the text again with its square roots of whole numbers as variables, so that nothing is rounded.
std::optional<ExactPolynomial> with_exact_roots(std::string text, std::vector<int>& radicands) {
  constexpr std::string_view opening = "sqrt(";
  for (auto at = text.find(opening); at != std::string::npos; at = text.find(opening, at)) {
    const auto close = text.find(')', at);
    if (close == std::string::npos) return std::nullopt;
    const auto digits =
        trimmed(std::string_view(text).substr(at + opening.size(), close - at - opening.size()));
    int value = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, value).ptr != end || value < 1 || value > max_radicand)
      return std::nullopt;
    const auto root = root_text(value, radicands);
    if (!root) return std::nullopt;
    text.replace(at, close + 1 - at, *root);
  }
  try {
    const Equation equation = parse_equation(text, "stab");
    return equation.exact ? std::optional(equation.polynomial) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::array<Rational, 4> control_point(std::string text, const std::string& place) {
  const std::string fault =
      place + " needs x y z and maybe a weight, with decimal points or as fractions, not " + in_quotes(text);
  const auto commas = static_cast<std::size_t>(std::count(text.begin(), text.end(), ','));
  std::replace(text.begin(), text.end(), ',', ' ');
  std::istringstream fields(text);
  std::array<Rational, 4> point{0, 0, 0, 1};
  std::size_t count = 0;
  for (std::string field; fields >> field; ++count) {
    Equation number;
    try {
      number = parse_equation(field);
    } catch (const InputError&) {
      throw InputError(fault);
    }
    if (count == 4 || !number.exact || number.polynomial.degree() > 0) throw InputError(fault);
    point[count] = number.polynomial.coefficient({});
  }
  // Commas between only some of the numbers are decimal commas.
  if (count < 3 || (commas > 0 && commas + 1 != count)) throw InputError(fault);
  // A point of weight zero is a direction, as `parametrize` prints it.
  if (point[3] != 0)
    for (int k = 0; k < 3; ++k) point[k] *= point[3];
  return point;
}

RationalMap read_net(const std::string& path) {
  const std::string text = read_text_file(path);
  std::vector<std::vector<std::array<Rational, 4>>> net;
  int number = 0;
  for (std::string_view line : text_lines(text)) {
    const std::string place = "line " + std::to_string(++number) + " of " + in_quotes(path);
    line = trimmed(line.substr(0, line.find('#')));
    if (line.empty()) continue;
    auto& row = net.emplace_back();
    for (const std::string_view point : split(line, ';'))
      if (!trimmed(point).empty()) row.push_back(control_point(std::string(point), "each point in " + place));
  }
  if (net.size() > 1 && net[0].size() == 1)
    throw InputError(in_quotes(path) +
                     " must have a whole row of control points on each line, with ; between them");
  return bezier_map(net);
}

}  // namespace

MapInput read_map(const Arguments& arguments) {
  MapInput input;
  for (std::size_t k = 0; k < 4; ++k) {
    const std::string name(1, "xyzw"[k]);
    if (arguments.has("net")) {
      if (arguments.has(name))
        throw InputError("give " + arguments.label("net") + " or " + arguments.label(name) + ", not both");
      continue;
    }
    const Equation typed = arguments.equation(name, "st");
    const auto polynomial =
        typed.exact ? typed.polynomial : with_exact_roots(arguments.text(name), input.radicands);
    if (!polynomial)
      throw InputError(arguments.label(name) +
                       " has a number that cannot be kept exact; use decimals, fractions "
                       "and, as factors, at most two independent square roots of whole numbers");
    input.map[k] = *polynomial;
  }
  if (arguments.has("net")) input.map = read_net(arguments.text("net"));
  return input;
}

}  // namespace cubica::plugin
