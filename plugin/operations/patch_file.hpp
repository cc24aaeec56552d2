// Tetrahedral patches as JSON. docs/patches.md has the format.
#pragma once
#include <cubica/tetra_patch.hpp>
#include <iosfwd>

namespace cubica::plugin {

void write_patches(std::ostream& file, std::span<const TetraPatch> patches);

/// At least one patch. Throws InputError, which names the patch and the field.
[[nodiscard]] std::vector<TetraPatch> read_patches(const std::string& path);

}  // namespace cubica::plugin
