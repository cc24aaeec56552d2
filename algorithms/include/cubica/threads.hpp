// Shares work among threads, each of which frees the caches of exact arithmetic when it ends.
#pragma once
#include <cstddef>
#include <functional>

namespace cubica {

/// At least one.
[[nodiscard]] std::size_t core_count();

/// Calls `work` for each index below `count`, starting them in order, on up to `threads` threads with the
/// caller's among them. The first exception stops the rest, and is thrown here.
void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& work);

}  // namespace cubica
