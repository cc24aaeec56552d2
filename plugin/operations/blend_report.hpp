// What the operations that make blends share.
#pragma once
#include <cubica/blend.hpp>

#include "operation.hpp"

namespace cubica::plugin {

/// The solid, its surfaces, and the report and text that describe it.
Result describe(const Blend& blend, const Arguments& arguments);

/// Adds --wall, --max-bulge, --pieces and --tension.
[[nodiscard]] std::vector<Option> with_chain_options(std::vector<Option> options);
[[nodiscard]] BlendOptions read_chain_options(const Arguments& arguments);
/// One number for both ends, or one for each. Zeros if the option is absent.
[[nodiscard]] std::array<double, 2> read_pair(const Arguments& arguments, std::string_view name);
/// X,Y,Z:DX,DY,DZ:R[:SLOPE].
[[nodiscard]] PipeEnd read_end(const Arguments& arguments, std::string_view name);
/// Replaces the walls if --wall was given.
void apply_wall(const Arguments& arguments, PipeEnd& from, PipeEnd& to);

}  // namespace cubica::plugin
