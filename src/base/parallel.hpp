// The parallel loop. oneTBB's templates are compiled once, behind it.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>

namespace pathcount {

/// Hands out the numbers below `count` in order, so work that puts its largest tasks first stays
/// balanced.
class TaskQueue {
 public:
  explicit TaskQueue(std::size_t count) : count_(count) {}

  [[nodiscard]] std::optional<std::size_t> take() {
    const std::size_t task = next_.fetch_add(1, std::memory_order_relaxed);
    return task < count_ ? std::optional(task) : std::nullopt;
  }
  void close() { next_ = count_; }

 private:
  std::size_t count_;
  std::atomic<std::size_t> next_ = 0;
};

/// Calls work(worker, queue) in parallel for each worker below `workers`, for loops whose workers
/// keep scratch space between tasks. If one throws, the queue closes and the call throws.
void run_workers(std::size_t workers, std::size_t tasks,
                 const std::function<void(std::size_t, TaskQueue&)>& work);

void run_in_parallel(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body);

/// Calls body(begin, end) on pieces of [0, count) that hold at most `grain` items, in parallel.
/// A single piece runs at once on the calling thread, so small jobs never start the scheduler.
/// The caller takes no unrelated task while it waits, so it may hold a lock.
template <class Body>
void parallel_for(std::size_t count, std::size_t grain, const Body& body) {
  if (count > grain) {
    run_in_parallel(count, grain, std::cref(body));
  } else if (count != 0) {
    body(std::size_t{0}, count);
  }
}

}  // namespace pathcount
