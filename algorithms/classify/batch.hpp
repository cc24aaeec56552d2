// Shares the items of a batch among threads.
#pragma once
#include <cubica/classify.hpp>

namespace cubica {

inline constexpr std::size_t largest_block = 4096;

/// Calls `work` on ranges [first, last) of at most `largest_block` items that together make [0, count).
/// Threads start only once the work has proved long enough to pay for them. An exception stops the batch, and
/// is thrown here.
void in_blocks(std::size_t count, const BatchOptions& options,
               const std::function<void(std::size_t first, std::size_t last)>& work);

/// Throws InputError for a negative number.
void check_threads(int threads);
/// Throws InputError unless `xyz` has three numbers for each of `count` points, and the options make sense.
void check_batch(std::span<const double> xyz, std::size_t count, const BatchOptions& options);
/// Of the bytes of doubles.
[[nodiscard]] bool all_finite(std::span<const std::byte> numbers);
/// Throws InputError for the first point that is not finite, which there must be.
[[noreturn]] void refuse_infinite(std::span<const double> xyz);

}  // namespace cubica
