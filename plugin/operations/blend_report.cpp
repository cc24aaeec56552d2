#include "blend_report.hpp"

#include <cubica/error.hpp>
#include <cubica/occt/blend.hpp>

#include "vector_text.hpp"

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

std::vector<Option> with_chain_options(std::vector<Option> options) {
  options.insert(options.end(),
                 {{"wall", Kind::text, "T[,T]", "make it hollow, with this wall, or one for each end"},
                  {"max-bulge", Kind::number, "B",
                   "how far the radius may leave the range of the ends', as a fraction", "0.02"},
                  {"pieces", Kind::integer, "N", "exactly this many cubics, whatever their bulge"},
                  {"tension", Kind::number, "K",
                   "from 0.1 to 10; more keeps the directions of the ends for longer", "1"}});
  return options;
}

BlendOptions read_chain_options(const Arguments& arguments) {
  return {.pieces = arguments.has("pieces") ? arguments.integer("pieces", 1, max_pieces) : 0,
          .max_bulge = arguments.number("max-bulge"),
          .tension = arguments.number("tension")};
}

std::array<double, 2> read_pair(const Arguments& arguments, std::string_view name) {
  if (!arguments.has(name)) return {};
  const auto values = arguments.numbers(name, split(arguments.text(name), ',').size() > 1 ? 2 : 1);
  return {values.front(), values.back()};
}

PipeEnd read_end(const Arguments& arguments, std::string_view name) {
  const std::string label = arguments.label(name);
  const auto fields = split(arguments.text(name), ':');
  if (fields.size() != 3 && fields.size() != 4) {
    throw InputError(label + " must be X,Y,Z:DX,DY,DZ:R or X,Y,Z:DX,DY,DZ:R:SLOPE, not " +
                     in_quotes(arguments.text(name)));
  }
  return {parse_vector(fields[0], label), parse_vector(fields[1], label), parse_number(fields[2], label),
          fields.size() == 4 ? parse_number(fields[3], label) : 0};
}

void apply_wall(const Arguments& arguments, PipeEnd& from, PipeEnd& to) {
  if (!arguments.has("wall")) return;
  const auto walls = read_pair(arguments, "wall");
  from.wall = walls[0];
  to.wall = walls[1];
  from.bore_slope = to.bore_slope = std::nullopt;
}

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
  const auto wall = thinnest_wall(blend);
  result.report.add("bore", describe_pieces(blend.bore)).add("thinnest_wall", wall);
  if (wall) result.text += " Thinnest wall " + format_number(*wall, 4) + " " + arguments.unit_name() + ".";
  return result;
}

}  // namespace cubica::plugin
