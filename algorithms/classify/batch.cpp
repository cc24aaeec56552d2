#include "classify/batch.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <cubica/error.hpp>
#include <mutex>
#include <thread>

#include "flint/flint.hpp"

namespace cubica {
namespace {

using Clock = std::chrono::steady_clock;
/// A few times what it costs to start a thread.
constexpr Clock::duration time_alone = std::chrono::microseconds(300);
constexpr std::size_t largest_block = 4096;

std::size_t thread_count(const BatchOptions& options) {
  static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  return options.threads > 0 ? options.threads : cores;
}

}  // namespace

void in_blocks(std::size_t count, const BatchOptions& options,
               const std::function<void(std::size_t first, std::size_t last)>& work) {
  const std::size_t threads = thread_count(options);
  // Many blocks a thread even out their costs; a multiple of 32 fills the vector registers.
  const std::size_t block = std::clamp<std::size_t>(count / (threads * 64) / 32 * 32, 32, largest_block);
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr failure;
  const auto run_block = [&]() noexcept {
    const std::size_t first = next.fetch_add(block);
    if (first >= count) return false;
    const std::size_t last = std::min(count, first + block);
    try {
      work(first, last);
      if (options.progress) {
        const std::scoped_lock lock(mutex);
        options.progress(done += last - first, count);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
    return true;
  };

  const Clock::time_point until = Clock::now() + time_alone;
  while (run_block() && Clock::now() < until) {
  }
  std::vector<std::thread> others;
  others.reserve(std::min(threads, count / block + 1));
  try {
    while (others.size() + 1 < threads && next + block < count) {
      others.emplace_back([&] {
        while (run_block()) {
        }
        flint_cleanup();  // Exact arithmetic keeps caches for each thread.
      });
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the threads that did start do the work.
  }
  while (run_block()) {
  }
  for (std::thread& other : others) other.join();
  if (failure) std::rethrow_exception(failure);
}

void check_batch(std::span<const double> xyz, std::size_t count, const BatchOptions& options) {
  if (xyz.size() != 3 * count) {
    throw InputError("there are " + std::to_string(xyz.size()) + " coordinates and room for " +
                     std::to_string(count) + " states; give three coordinates for each state");
  }
  if (!std::isfinite(options.tolerance) || options.tolerance < 0)
    throw InputError("the tolerance must be a finite distance, zero or more");
  if (options.threads < 0) throw InputError("the number of threads must be positive, or zero for all cores");
}

void check_finite(std::span<const double> xyz, std::size_t first, std::size_t last) {
  // Adding one to an exponent of all ones carries into the sign bit. Unlike a search, this is vectorised.
  constexpr std::uint64_t exponent = 0x7FFULL << 52;
  std::uint64_t carries = 0;
  for (const double value : xyz.subspan(3 * first, 3 * (last - first)))
    carries |= (std::bit_cast<std::uint64_t>(value) & exponent) + (1ULL << 52);
  if (carries >> 63 == 0) return;
  const auto bad = std::ranges::find_if(xyz, [](double value) { return !std::isfinite(value); });
  throw InputError("the point of index " + std::to_string((bad - xyz.begin()) / 3) +
                   " has a coordinate that is not finite");
}

}  // namespace cubica
