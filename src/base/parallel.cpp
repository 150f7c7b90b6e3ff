#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "base/run.hpp"

namespace pathcount {

void run_in_parallel(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t, std::size_t)>& body) {
  // Pieces are handed out in order, so a loop that puts its largest pieces first stays balanced.
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t /*worker*/) {
    try {
      for (std::size_t begin = 0; (begin = next.fetch_add(grain)) < count;) {
        body(begin, std::min(count, begin + grain));
      }
    } catch (...) {
      next = count;
      throw;
    }
  };
  const std::size_t workers = std::min<std::size_t>(thread_count(), (count + grain - 1) / grain);
  if (workers == 1) return work(0);
  tbb::this_task_arena::isolate([&] {
    // Bound to the caller's group, the loop would silently end early when that is cancelled.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, workers, work, tbb::simple_partitioner(), context);
  });
}

unsigned thread_index() {
  return static_cast<unsigned>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

}  // namespace pathcount
