// One account of memory that several calls draw from. docs/memory.md explains it.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <string>
#include <string_view>

namespace pathcount {

/// Put one in RunOptions::budget, and whatever is read, built, counted or written under those
/// options counts against one limit for as long as it lives. Work is planned to fit what is spare.
/// What a job cannot do without is taken even if it does not fit, which peak() then shows.
///
/// As a memory resource it gives blocks that are aligned to a cache line at most, on huge pages if
/// they are large. Any number of threads may use it at once.
class MemoryBudget : public std::pmr::memory_resource {
 public:
  /// 0 means three quarters of the least that the machine, the process's control groups and its
  /// limit on address space allow.
  explicit MemoryBudget(std::size_t bytes = 0);

  [[nodiscard]] std::size_t limit() const { return limit_; }
  [[nodiscard]] std::size_t used() const { return used_.load(std::memory_order_relaxed); }
  /// The most that has been used at once.
  [[nodiscard]] std::size_t peak() const { return peak_.load(std::memory_order_relaxed); }
  [[nodiscard]] std::size_t spare() const {
    const std::size_t now = used();
    return now < limit_ ? limit_ - now : 0;
  }

  /// The limit and where it comes from, for a message: "the 128.0 MiB that --memory allows".
  [[nodiscard]] std::string describe() const;

 private:
  friend class MemoryShare;

  void take(std::size_t bytes) noexcept;
  [[nodiscard]] bool take_if_spare(std::size_t bytes) noexcept;
  void give_back(std::size_t bytes) noexcept;

  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override;

  std::size_t limit_;
  std::string_view source_;  ///< of a default limit
  std::atomic<std::size_t> used_ = 0;
  std::atomic<std::size_t> peak_ = 0;
};

/// Stands in a budget, while it lives, for memory that was allocated some other way. With a null
/// budget everything fits. One thread may use it at a time.
class MemoryShare {
 public:
  MemoryShare() = default;
  explicit MemoryShare(std::shared_ptr<MemoryBudget> budget, std::size_t bytes = 0) noexcept;
  MemoryShare(MemoryShare&& other) noexcept;
  MemoryShare& operator=(MemoryShare&& other) noexcept;
  ~MemoryShare();

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  [[nodiscard]] const std::shared_ptr<MemoryBudget>& budget() const { return budget_; }

  /// Whether it fits or not.
  void resize(std::size_t bytes) noexcept;
  /// Changes nothing, and returns false, unless it fits.
  [[nodiscard]] bool try_resize(std::size_t bytes) noexcept;
  /// The same, but throws MemoryLimitError: "`what` needs more than" and the budget's description.
  void require(std::size_t bytes, std::string_view what);

 private:
  std::shared_ptr<MemoryBudget> budget_;
  std::size_t bytes_ = 0;
};

}  // namespace pathcount
