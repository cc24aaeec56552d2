#include <algorithm>
#include <atomic>
#include <cubica/threads.hpp>
#include <thread>
#include <vector>

#include "flint/flint.hpp"

namespace cubica {

std::size_t core_count() {
  static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  return cores;
}

void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto run = [&]() noexcept {
    try {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < std::min(threads, count) && next + 1 < count) {
      others.emplace_back([&] {
        run();
        flint_cleanup();
      });
    }
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the threads that did start do the work.
  }
  run();
  for (std::thread& other : others) other.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace cubica
