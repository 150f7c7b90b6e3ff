// A trellis's sums through inversions, to whichever end of the chain is expected to be fastest.
#pragma once

#include <memory>
#include <pathcount/trellis.hpp>

#include "trellis/chain_end.hpp"

namespace pathcount::trellis {

/// Thrown at the first query, unless the end is `walks`, if the adds are so wide that only 3-walks
/// could count them. A scan of the updates is faster than that at any size that fits in memory.
struct NoCheapChain {};

/// For adds and sets. Each array's end is chosen when its first queries are known.
/// `options` has a budget.
[[nodiscard]] std::unique_ptr<reductions::Solver<RangePair>> build_priced_chain(
    const reductions::Trellis& grid, ChainEnd end, const CountOptions& options,
    const std::shared_ptr<reductions::WalkStatistics>& statistics);

}  // namespace pathcount::trellis
