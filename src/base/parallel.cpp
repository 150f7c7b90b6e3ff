#include "base/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "base/run.hpp"

namespace pathcount {

void run_workers(std::size_t workers, std::size_t tasks,
                 const std::function<void(std::size_t, TaskQueue&)>& work) {
  TaskQueue queue(tasks);
  if (workers == 1) return work(0, queue);
  const auto guarded = [&](std::size_t worker) {
    try {
      work(worker, queue);
    } catch (...) {
      queue.close();
      throw;
    }
  };
  tbb::this_task_arena::isolate([&] {
    // Bound to the caller's group, the loop would silently end early when that is cancelled.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, workers, guarded, tbb::simple_partitioner(), context);
  });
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

unsigned thread_index() {
  return static_cast<unsigned>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

}  // namespace pathcount
