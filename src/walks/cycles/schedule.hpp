// How the per-edge job is cut into tasks, and which kernel takes each.
//
// Every cycle has one vertex of smallest rank, its top. A wedge runs from a top through a middle to
// a far end, both ranked below the top. Two wedges with the same top and far end make a 4-cycle; a
// wedge whose far end is joined to its top makes a triangle. There are O(m^1.5) wedges.
#pragma once

#include <optional>
#include <pathcount/graph.hpp>
#include <vector>

#include "graph/adjacency.hpp"
#include "matrix/lanes.hpp"

namespace pathcount::cycles {

using graph::Arc;
using graph::Rank;

enum class Kernel {
  wedges,  ///< one top at a time
  panel,   ///< up to 32 tops at once, by sparse x dense products
};

/// The wedges with tops in one range of ranks and far ends in another.
struct Task {
  Kernel kernel;
  Rank first_top;
  Rank end_top;
  Rank first_far;
  Rank end_far;
  std::uint64_t cost;  ///< roughly, in nanoseconds
};

struct Schedule {
  std::vector<Task> tasks;
  std::uint64_t cost = 0;
  Rank tile_rows = 0;       ///< far ends that a panel holds at once
  std::size_t workers = 1;  ///< threads
  std::size_t copies = 1;   ///< arrays of sums that they share
};

/// What the planner takes as given. Tests shrink these to reach every path with small graphs.
struct Limits {
  /// Far ends of higher degree could overflow a lane, and are left to the wedge kernel.
  std::uint32_t lane_degree = matrix::max_lane_value;
  /// 768 KiB of lanes: within a second-level cache.
  Rank tile_rows = 12288;
  /// Shorter tasks are not worth sharing out, in nanoseconds.
  std::uint64_t task_cost = 200'000;
  /// Beyond two, threads get arrays of sums to themselves only while all fit in this many bytes.
  std::size_t copy_bytes = std::size_t{64} << 20;
};

/// Plans for the threads at hand, and explains the plan.
[[nodiscard]] Schedule plan(const Graph& graph, const CountOptions& options, const Limits& limits);

}  // namespace pathcount::cycles
