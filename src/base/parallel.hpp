// The parallel loop. oneTBB's templates are compiled once, behind it.
#pragma once

#include <cstddef>
#include <functional>

namespace pathcount {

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

/// The calling thread's number in the current parallel loop, below thread_count().
[[nodiscard]] unsigned thread_index();

}  // namespace pathcount
