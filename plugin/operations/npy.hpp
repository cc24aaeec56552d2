// NumPy's .npy files.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace cubica::plugin {

/// By the file's first bytes.
[[nodiscard]] bool is_npy(const std::string& path);

/// An array of floats or integers whose last axis has `columns` entries, row by row. Throws InputError if the
/// file is damaged, has another type or shape, or holds a number that is not finite.
[[nodiscard]] std::vector<double> read_npy(const std::string& path, std::size_t columns);

/// What comes before an array in Fortran order. `type` is such as "i4", in this machine's byte order.
[[nodiscard]] std::string npy_header(std::string_view type, const std::vector<std::size_t>& shape);

}  // namespace cubica::plugin
