// Shares the items of a batch among threads.
#pragma once
#include <cubica/classify.hpp>

namespace cubica {

/// Calls `work` on ranges [first, last) of at most 4096 items that together make [0, count). Threads start
/// only once the work has proved long enough to pay for them. An exception stops the batch, and is thrown
/// here.
void in_blocks(std::size_t count, const BatchOptions& options,
               const std::function<void(std::size_t first, std::size_t last)>& work);

/// Throws InputError for a negative number.
void check_threads(int threads);
/// Throws InputError unless `xyz` has three numbers for each of `count` points, and the options make sense.
void check_batch(std::span<const double> xyz, std::size_t count, const BatchOptions& options);
/// If a point in [first, last) is not finite, throws InputError for the first such point in all of `xyz`.
void check_finite(std::span<const double> xyz, std::size_t first, std::size_t last);

}  // namespace cubica
