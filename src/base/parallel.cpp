#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <exception>

#include "base/run.hpp"

// ThreadSanitizer cannot see the order that a packaged oneTBB keeps, so it is told. These are null
// in a program without it.
extern "C" [[gnu::weak]] void __tsan_acquire(void* point);
extern "C" [[gnu::weak]] void __tsan_release(void* point);

namespace pathcount {
namespace {

/// What a thread did before it called `arrive` happens before what any does after `leave`.
class Meeting {
 public:
  void arrive() {
    if (__tsan_release != nullptr) __tsan_release(this);
  }
  void leave() {
    if (__tsan_acquire != nullptr) __tsan_acquire(this);
  }
};

}  // namespace

void run_workers(std::size_t workers, std::size_t tasks,
                 const std::function<void(std::size_t, TaskQueue&)>& work) {
  TaskQueue queue(tasks);
  if (workers == 1) return work(0, queue);
  const std::shared_ptr<MemoryBudget>& budget = current_budget();
  Meeting start, finish;
  std::atomic_flag has_failed;
  std::exception_ptr failure;
  const auto guarded = [&](std::size_t worker) {
    start.leave();
    const BudgetScope scope(budget);
    try {
      work(worker, queue);
    } catch (...) {
      queue.close();
      if (!has_failed.test_and_set()) failure = std::current_exception();
    }
    finish.arrive();
  };
  start.arrive();
  tbb::this_task_arena::isolate([&] {
    // Bound to the caller's group, the loop would silently end early when that is cancelled.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, workers, guarded, tbb::simple_partitioner(), context);
  });
  finish.leave();
  if (failure) std::rethrow_exception(failure);
}

void run_in_parallel(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  const std::size_t pieces = (count + grain - 1) / grain;
  run_workers(std::min<std::size_t>(thread_count(), pieces), pieces,
              [&](std::size_t /*worker*/, TaskQueue& queue) {
                while (const auto piece = queue.take()) {
                  body(*piece * grain, std::min(count, (*piece + 1) * grain));
                }
              });
}

}  // namespace pathcount
