#include <BRep_Builder.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <cubica/error.hpp>

#include "blend_report.hpp"
#include "port_report.hpp"

namespace cubica::plugin {
namespace {

/// One side of the join: the ports that it may use, and their numbers.
struct Choices {
  std::string name;
  TopoDS_Shape whole;
  std::vector<occt::Port> ports;
  std::vector<std::optional<int>> ids;
};

Choices of_edge_or_face(const Part& part, const TopoDS_Shape& owner) {
  if (part.id) throw InputError(in_quotes(part.name) + " is an edge or a face, and takes no :ID");
  Choices choices{part.name, owner, {occt::port_of(part.shape, owner)}};
  if (owner.IsNull() && part.shape.ShapeType() == TopAbs_EDGE) {
    choices.ports.push_back(choices.ports[0]);
    choices.ports[1].direction = -choices.ports[0].direction;
  }
  choices.ids.resize(choices.ports.size());
  return choices;
}

Choices choices_of(const Part& part, const Arguments& arguments, std::string_view owner) {
  const TopAbs_ShapeEnum type = part.shape.ShapeType();
  if (type == TopAbs_EDGE || type == TopAbs_FACE)
    return of_edge_or_face(part, arguments.has(owner) ? arguments.shape(owner) : TopoDS_Shape());
  if (arguments.has(owner))
    throw InputError(arguments.label(owner) + " is for an edge or a face, which " + in_quotes(part.name) +
                     " is not");
  const std::vector<occt::Port> ports = occt::find_ports(part.shape);
  const auto count = static_cast<int>(ports.size());
  if (count == 0) {
    throw GeometryError(in_quotes(part.name) +
                        " has no round port; give the ends as numbers to the blend command");
  }
  if (part.id && (*part.id < 1 || *part.id > count)) {
    throw InputError(in_quotes(part.name) + " has no port " + std::to_string(*part.id) +
                     "; the ends command lists its ports, 1 to " + std::to_string(count));
  }
  Choices choices{part.name, part.shape};
  for (int id = part.id.value_or(1); id <= part.id.value_or(count); ++id) {
    choices.ports.push_back(ports[id - 1]);
    choices.ids.emplace_back(id);
  }
  return choices;
}

bool name_one_part(const Part& a, const Part& b) {
  std::error_code not_files;
  return a.name == b.name || std::filesystem::equivalent(a.name, b.name, not_files);
}

/// The fused solid, with any other solids of the assemblies beside it.
TopoDS_Shape fused_shape(const occt::Port& from, const TopoDS_Shape& tube, const occt::Port& to,
                         const std::array<TopoDS_Shape, 2>& wholes, const Arguments& arguments) {
  const occt::Fused fused = occt::fuse(from, tube, to);
  if (fused.overlapping)
    arguments.note("the parts and the blend also meet away from the ports, which may block the passage");
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  builder.Add(all, fused.solid);
  for (std::size_t i = 0; i < (wholes[0].IsSame(wholes[1]) ? 1 : 2); ++i) {
    for (TopExp_Explorer it(wholes.at(i), TopAbs_SOLID); it.More(); it.Next())
      if (!it.Current().IsSame(from.body) && !it.Current().IsSame(to.body)) builder.Add(all, it.Current());
  }
  if (all.NbChildren() == 1) return fused.solid;
  arguments.note("the solids that have neither port are kept beside the fused one");
  return all;
}

Result run(const Arguments& arguments) {
  const BlendOptions options = read_chain_options(arguments);
  const Part first_part = arguments.part("first");
  Part second_part = arguments.part("second");
  if (name_one_part(first_part, second_part)) second_part.shape = first_part.shape;
  const Choices first = choices_of(first_part, arguments, "first-in");
  const Choices second = choices_of(second_part, arguments, "second-in");
  const auto [i, j] = occt::facing_ports(first.ports, second.ports);
  const auto line = [](const Choices& choices, std::size_t index) {
    const std::optional<int> id = choices.ids[index];
    return choices.name + (id ? ":" + std::to_string(*id) : "") + " " + port_text(choices.ports[index]);
  };
  const std::string chosen = "From " + line(first, i) + "\nto " + line(second, j) + ".\n";

  auto [from, to] = occt::pipe_ends(first.ports[i], second.ports[j]);
  apply_wall(arguments, from, to);
  Result result;
  try {
    result = describe(blend(from, to, options), arguments);
    if (arguments.has("fuse")) {
      result.shape =
          fused_shape(first.ports[i], result.shape, second.ports[j], {first.whole, second.whole}, arguments);
    }
  } catch (const GeometryError& error) {
    throw GeometryError(error.what() + ("\n" + chosen.substr(0, chosen.size() - 1)));
  }
  result.report.add("from", port_json(first.ports[i], first.ids[i]));
  result.report.add("to", port_json(second.ports[j], second.ids[j]));
  result.text = chosen + result.text;
  return result;
}

const Registration registration(
    {.name = "join",
     .summary = "a blend from a port of one part to a port of another",
     .usage = {"PART[:ID] OTHER[:ID] [--fuse]"},
     .details = "The ends command lists the IDs. Without one, the port that best faces the other part is "
                "taken. The blend is hollow when both ports are. Either part may also be a round edge or a "
                "flat end face.",
     .examples = {"tee.step:1 pump.step --fuse -o joined.step"},
     .options = with_chain_options({{.name = "first",
                                     .kind = Kind::shape,
                                     .placeholder = "PART",
                                     .help = "the part to start from",
                                     .positional = true},
                                    {.name = "second",
                                     .kind = Kind::shape,
                                     .placeholder = "OTHER",
                                     .help = "the part to end at",
                                     .positional = true},
                                    {"fuse", Kind::toggle, "", "make one solid of both parts and the blend"},
                                    {"first-in", Kind::shape, "SOLID",
                                     "the solid that has PART, if that is an edge or a face"},
                                    {"second-in", Kind::shape, "SOLID", "the same for OTHER"}}),
     .makes = Makes::shape,
     .run = run});

}  // namespace
}  // namespace cubica::plugin
