// Counting the solvers' memory, so that reaching the limit is an error and not a kill.
//
// Solvers hold millions of small vectors. The meter is found through the thread rather than stored
// in each of them, so whoever owns a solver opens a Scope around every use of it, its end included.
#pragma once

#include <cstddef>
#include <memory>
#include <pathcount/memory_budget.hpp>
#include <utility>
#include <vector>

namespace pathcount::grid {

/// Draws from a budget in slices, so that most allocations touch nothing that threads share.
class MemoryMeter {
 public:
  explicit MemoryMeter(std::shared_ptr<MemoryBudget> budget);

  /// Charges what this thread allocates to `meter` while the scope lives.
  class Scope {
   public:
    explicit Scope(MemoryMeter& meter);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    MemoryMeter* outer_;
  };

  /// Throws MemoryLimitError, having charged nothing, if `bytes` do not fit.
  static void charge(std::size_t bytes);
  static void refund(std::size_t bytes) noexcept;
  static void* allocate(std::size_t bytes);
  static void release(void* memory, std::size_t bytes) noexcept;

  [[nodiscard]] std::size_t peak() const { return peak_; }

 private:
  void take_slices(std::size_t needed);

  MemoryShare share_;
  std::size_t slice_;
  std::size_t used_ = 0;
  std::size_t peak_ = 0;
};

template <class T>
struct MeteredAllocator {
  using value_type = T;

  MeteredAllocator() = default;
  template <class Other>
  explicit MeteredAllocator(const MeteredAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(MemoryMeter::allocate(bytes(count))); }
  void deallocate(T* memory, std::size_t count) { MemoryMeter::release(memory, bytes(count)); }
  friend bool operator==(MeteredAllocator, MeteredAllocator) { return true; }

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may rightly be a pointer.
  static std::size_t bytes(std::size_t count) { return count * sizeof(T); }
};

template <class T>
using Vector = std::vector<T, MeteredAllocator<T>>;

/// A base for objects that are allocated one at a time.
struct Metered {
  static void* operator new(std::size_t bytes) { return MemoryMeter::allocate(bytes); }
  static void operator delete(void* memory, std::size_t bytes) {
    MemoryMeter::release(memory, bytes);
  }
};

/// Stands in the meter for memory that another layer allocates.
class Reservation {
 public:
  Reservation() = default;
  Reservation(const Reservation&) = delete;
  Reservation& operator=(const Reservation&) = delete;
  ~Reservation() { MemoryMeter::refund(bytes_); }

  void grow(std::size_t bytes) {
    MemoryMeter::charge(bytes);
    bytes_ += bytes;
  }

 private:
  std::size_t bytes_ = 0;
};

}  // namespace pathcount::grid
