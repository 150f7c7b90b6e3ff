// How the per-edge job is cut into tasks, and which kernel takes each.
//
// Every cycle has one vertex of smallest rank, its top. A wedge runs from a top through a middle to
// a far end, both ranked below the top. Two wedges with the same top and far end make a 4-cycle; a
// wedge whose far end is joined to its top makes a triangle. There are O(m^1.5) wedges.
#pragma once

#include <algorithm>
#include <optional>
#include <pathcount/graph.hpp>
#include <vector>

#include "graph/graph_data.hpp"
#include "matrix/lanes.hpp"

namespace pathcount::cycles {

using graph::Arc;
using graph::Rank;

enum class Kernel {
  wedges,      ///< one top at a time
  panel,       ///< many tops at once, by sparse x dense products
  full_panel,  ///< the same, for tops that between them reach most of the graph
};

/// The blocks in each row of a panel.
[[nodiscard]] constexpr std::uint32_t blocks_for(Rank tops) {
  return tops <= matrix::block_lanes ? 1 : matrix::wide_blocks;
}

/// The wedges with tops in one range of ranks and far ends in another.
struct Task {
  Kernel kernel;
  Rank first_top;
  Rank end_top;
  Rank first_far;
  Rank end_far;
  std::uint64_t cost;  ///< roughly, in nanoseconds

  [[nodiscard]] std::uint32_t blocks() const { return blocks_for(end_top - first_top); }
};

/// The first tile of far ends fits a second-level cache. Later far ends have lower degrees, and
/// tiles that small would cut the lists into pieces too short to pay, so the tiles grow.
struct Tiling {
  std::size_t least_blocks = 12288;
  std::size_t most_blocks = 131072;

  [[nodiscard]] Rank end_of_tile(Rank first_far, Rank end_far, std::uint32_t blocks) const {
    const std::size_t rows = std::clamp<std::size_t>(2 * std::size_t{first_far},
                                                     least_blocks / blocks, most_blocks / blocks);
    return static_cast<Rank>(std::min<std::size_t>(end_far, first_far + rows));
  }
};

/// What the panel kernel needs room for.
struct PanelSize {
  std::uint32_t blocks = 0;
  std::size_t tile_blocks = 0;
  std::size_t middles = 0;
};

struct Schedule {
  std::vector<Task> tasks;
  std::uint64_t cost = 0;
  Tiling tiling;
  PanelSize panel_size;
  std::size_t workers = 1;  ///< threads
  std::size_t copies = 1;   ///< arrays of sums that they share
};

/// What the planner takes as given. Tests change these to reach every path with small graphs.
struct Limits {
  /// Far ends of higher degree could overflow a lane, and are left to the wedge kernel.
  std::uint32_t lane_degree = matrix::max_lane_value;
  Tiling tiling = {};
  /// Shorter tasks are not worth sharing out, in nanoseconds.
  std::uint64_t task_cost = 200'000;
  /// Beyond two, threads get arrays of sums to themselves only while all fit in this many bytes.
  std::size_t copy_bytes = std::size_t{64} << 20;
  /// The form of every panel, if not the cheapest.
  std::optional<Kernel> panel_kernel = {};
  std::optional<bool> wide_panels = {};
};

/// Plans for the threads at hand, and explains the plan.
[[nodiscard]] Schedule plan(const Graph& graph, const CountOptions& options, const Limits& limits);

}  // namespace pathcount::cycles
