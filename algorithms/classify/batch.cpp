#include "classify/batch.hpp"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <cubica/error.hpp>
#include <cubica/threads.hpp>
#include <mutex>

namespace cubica {
namespace {

using Clock = std::chrono::steady_clock;
/// A few times what it costs to start a thread.
constexpr Clock::duration time_alone = std::chrono::microseconds(300);
/// So many take longer than that at a nanosecond each, and their first block, which builds, is the slowest.
constexpr std::size_t items_for_threads = 300'000;

}  // namespace

void in_blocks(std::size_t count, const BatchOptions& options,
               const std::function<void(std::size_t first, std::size_t last)>& work) {
  const std::size_t threads = options.threads > 0 ? options.threads : core_count();
  // Many blocks a thread even out their costs; a multiple of 32 fills the vector registers.
  const std::size_t block = std::clamp<std::size_t>(count / (threads * 64) / 32 * 32, 32, largest_block);
  const std::size_t blocks = (count + block - 1) / block;
  std::mutex mutex;
  std::size_t done = 0;
  const auto run_block = [&](std::size_t index) {
    const std::size_t first = index * block;
    const std::size_t last = std::min(count, first + block);
    work(first, last);
    if (options.progress) {
      const std::scoped_lock lock(mutex);
      options.progress(done += last - first, count);
    }
  };

  const Clock::time_point until = Clock::now() + time_alone;
  std::size_t alone = 0;
  while (count < items_for_threads && alone < blocks && (alone == 0 || Clock::now() < until))
    run_block(alone++);
  for_each_index(blocks - alone, threads, [&](std::size_t index) { run_block(alone + index); });
}

void check_threads(int threads) {
  if (threads < 0) throw InputError("the number of threads must be positive, or zero for all cores");
}

void check_batch(std::span<const double> xyz, std::size_t count, const BatchOptions& options) {
  if (xyz.size() != 3 * count) {
    throw InputError("there are " + std::to_string(xyz.size()) + " coordinates and room for " +
                     std::to_string(count) + " states; give three coordinates for each state");
  }
  if (!std::isfinite(options.tolerance) || options.tolerance < 0)
    throw InputError("the tolerance must be a finite distance, zero or more");
  check_threads(options.threads);
}

bool all_finite(std::span<const std::byte> numbers) {
  // Adding one to an exponent of all ones carries into the sign bit. Unlike a search, this is vectorised.
  constexpr std::uint64_t exponent = 0x7FFULL << 52;
  std::uint64_t carries = 0;
  for (std::size_t i = 0; i < numbers.size() / sizeof(double); ++i) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &numbers[i * sizeof(double)], sizeof bits);
    carries |= (bits & exponent) + (1ULL << 52);
  }
  return carries >> 63 == 0;
}

void refuse_infinite(std::span<const double> xyz) {
  const auto bad = std::ranges::find_if(xyz, [](double value) { return !std::isfinite(value); });
  throw InputError("the point of index " + std::to_string((bad - xyz.begin()) / 3) +
                   " has a coordinate that is not finite");
}

}  // namespace cubica
