#include "blend_report.hpp"

#include <cubica/occt/blend.hpp>

namespace cubica::plugin {
namespace {

std::optional<std::string> type_name(const BlendPatch& piece) {
  const auto type = piece.type();
  return type ? std::optional("F" + std::to_string(static_cast<int>(*type))) : std::nullopt;
}

Json describe_pieces(const std::vector<BlendPatch>& pieces) {
  Json list = Json::array();
  for (const BlendPatch& piece : pieces) {
    const Equation equation = piece.equation();
    list.push_back({{"equation", to_string(equation)},
                    {"exact", equation.exact},
                    {"degree", piece.degree()},
                    {"type", type_name(piece)}});
  }
  return list;
}

std::string describe_piece(const BlendPatch& piece) {
  const Equation equation = piece.equation();
  const auto type = type_name(piece);
  return (type ? "One cubic of type " + *type : "One quadric") +
         (equation.exact ? ", exactly" : ", rounded") + ":\n  " + to_string(equation) + " = 0\n";
}

}  // namespace

Result describe(const Blend& blend, const Arguments& arguments) {
  const bool single = blend.pieces.size() == 1;
  const double swell = bulge(blend);
  const double size = volume(blend);
  Result result{.shape = occt::make_solid(blend)};
  result.report = {{"pieces", describe_pieces(blend.pieces)},
                   {"type", single ? type_name(blend.pieces[0]) : std::nullopt},
                   {"exact", single && blend.pieces[0].equation().exact},
                   {"bulge", swell},
                   {"volume", size}};
  result.text =
      (single ? describe_piece(blend.pieces[0]) : std::to_string(blend.pieces.size()) + " pieces. ") +
      "Bulge " + format_number(100 * swell, 3) + "%, volume " + format_number(size) + " " +
      arguments.unit_name() + "^3.";
  return result;
}

}  // namespace cubica::plugin
