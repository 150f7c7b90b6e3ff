#pragma once

#include "arrays/instance.hpp"

namespace pathcount::arrays {

/// The fewest ranks that keep each comparison between the arrays: consecutive values of one array
/// share a rank unless the other array tells them apart.
[[nodiscard]] Ranks coarse_ranks(const ArrayPair& arrays);

}  // namespace pathcount::arrays
