// Between one range, two ranges and the indexed form.
#pragma once

#include "arrays/instance.hpp"

namespace pathcount::arrays {

/// Solvers for one range and for two ranges of the same array. They share their tables.
struct RangeSolvers {
  std::unique_ptr<Solver<Range>> one_range;
  std::unique_ptr<PairSolver> two_ranges;
};

/// `build` gets narrow two-range instances.
[[nodiscard]] RangeSolvers build_range_solvers(Pairs pairs, WeightedArray array,
                                               const Builder& build);

/// Solves an indexed instance whose entries are short as two ranges, with an item for each position
/// of each entry. Any other goes to `otherwise`. Instances must be narrow.
[[nodiscard]] Builder through_listing(const Builder& two_ranges, const Builder& otherwise);

}  // namespace pathcount::arrays
