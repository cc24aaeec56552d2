// Memory that grows while other threads read it, up to a cap.
#pragma once
#include <atomic>
#include <memory>

namespace cubica::solid {

class Budget {
 public:
  explicit Budget(std::size_t cap) : cap_(cap) {}

  [[nodiscard]] std::size_t used() const { return used_.load(std::memory_order_relaxed); }
  /// True once anything has been refused, so that nobody prepares more in vain.
  [[nodiscard]] bool spent() const { return spent_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool has_room_for(std::size_t bytes) const { return used() + bytes <= cap_; }
  /// For what there is no doing without.
  void charge(std::size_t bytes) { used_ += bytes; }

  /// Moves `fresh` into the empty `slot`, unless another thread was first or the cap is reached. Returns what
  /// the slot then holds.
  template <class T, class Owner>
  T* publish(std::atomic<T*>& slot, Owner& fresh, std::size_t bytes) {
    std::size_t before = used();
    do {
      if (before + bytes > cap_) {
        spent_.store(true, std::memory_order_relaxed);
        return slot.load(std::memory_order_acquire);
      }
    } while (!used_.compare_exchange_weak(before, before + bytes, std::memory_order_relaxed));
    T* present = nullptr;
    if (slot.compare_exchange_strong(present, fresh.get(), std::memory_order_acq_rel)) return fresh.release();
    used_ -= bytes;
    return present;
  }

 private:
  std::size_t cap_;
  std::atomic<bool> spent_ = false;
  alignas(64) std::atomic<std::size_t> used_ = 0;
};

/// What the allocator adds to each block, at most.
inline constexpr std::size_t block_overhead = 24;

}  // namespace cubica::solid
