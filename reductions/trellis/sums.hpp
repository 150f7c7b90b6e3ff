// Box sums of a static trellis, from inversions.
#pragma once

#include "arrays/instance.hpp"
#include "trellis/runs.hpp"

namespace pathcount::trellis {

/// A solver tabulates the sums up to all corners of runs, and frees its targets, as soon as there
/// are no more corners than `at_once` plus `for_each_query` for each query asked, nor than `most`.
struct TableLimits {
  std::size_t at_once = 2048;
  std::size_t for_each_query = 32;
  std::size_t most = std::size_t{1} << 20;
};

struct Targets {
  arrays::Builder for_sets;
  /// Solves indexed inversions. Empty if adds are not allowed.
  arrays::Builder for_adds = {};
  TableLimits limits = {};
};

[[nodiscard]] std::unique_ptr<arrays::PairSolver> build_sum_solver(
    const Trellis& grid, std::shared_ptr<const Targets> targets);

}  // namespace pathcount::trellis
