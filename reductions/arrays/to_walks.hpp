// Equal pairs as walks, with the shape of the trees open to choice.
#pragma once

#include "arrays/instance.hpp"

namespace pathcount::arrays {

using WalkBuilder = std::function<std::unique_ptr<Solver<Edge>>(WeightedGraph)>;

/// A tree takes the fewest levels that keep within these, and is binary if none does.
struct TreeLimits {
  int digit_bits = 6;
  std::size_t spare_edges = std::size_t{1} << 21;
};

/// `target` counts 2-walks for two ranges, and 3-walks for the indexed form.
[[nodiscard]] Builder through_walks(Form form, const WalkBuilder& target,
                                    const TreeLimits& limits = {});

}  // namespace pathcount::arrays
