// Building the tables of a plan, on the threads of the caller's arena.
#pragma once

#include "base/parallel.hpp"
#include "walks/index/plan.hpp"

namespace pathcount::walks {

// Each builds one copy, in the ring that is `width` bytes wide, and advances `progress` by up to
// that copy's share of plan.build_ns.

[[nodiscard]] std::unique_ptr<Counter> make_two_walk_table(const Lists& lists, const Plan& plan,
                                                           std::size_t width,
                                                           std::size_t mark_bytes,
                                                           Progress& progress);

[[nodiscard]] std::unique_ptr<Counter> make_three_walk_tables(const Lists& lists, const Plan& plan,
                                                              std::size_t width,
                                                              std::size_t mark_bytes,
                                                              Progress& progress);

/// The edges between the first `lines` ranks and the ranks in [first, end). The adjacency matrix is
/// symmetric, so this serves as the rows of a left operand or the columns of a right one.
[[nodiscard]] inline matrix::SparseView edge_block(const Lists& lists, Rank lines, Rank first,
                                                   Rank end) {
  return {lines,         first,         end - first,         lists.starts,
          lists.targets, lists.weights, sizeof(std::int64_t)};
}

/// How many of `count` items, which take `nanoseconds` in all, make a task. A job too short to gain
/// from threads is one task.
[[nodiscard]] inline std::size_t grain_for(std::size_t count, double nanoseconds) {
  constexpr double task_ns = 50'000;
  if (nanoseconds < 2 * task_ns) return count;
  return 1 + static_cast<std::size_t>(static_cast<double>(count) * task_ns / nanoseconds);
}

/// Calls body(rank) for each rank in [first, end), which takes `nanoseconds` in all.
template <class Body>
void for_each_rank(Rank first, Rank end, double nanoseconds, Progress& progress, const Body& body) {
  const std::size_t count = end - first;
  parallel_for(count, grain_for(count, nanoseconds), [&](std::size_t begin, std::size_t stop) {
    for (std::size_t i = begin; i < stop; ++i) body(static_cast<Rank>(first + i));
    progress.advance(static_cast<std::uint64_t>(nanoseconds / count * (stop - begin)));
  });
}

}  // namespace pathcount::walks
