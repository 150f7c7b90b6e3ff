// The words that the parts of the query engine share.
#pragma once

#include "base/checked.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::walks {

using graph::Arc;
using graph::Arcs;
using graph::has_weights;
using graph::Lists;
using graph::Rank;

/// A pair to count between. `lesser` has the larger rank, so its degree is at most that of `hub`.
struct RankPair {
  Rank lesser;
  Rank hub;
};

template <class Ring>
[[nodiscard]] Int128 count_of(Ring residue) {
  if constexpr (sizeof(Ring) == 8) return static_cast<std::int64_t>(residue);
  return static_cast<Int128>(residue);
}

/// The 2-walks from `u` to itself.
template <class Ring>
[[nodiscard]] Ring returns(const Lists& lists, Rank u) {
  if constexpr (!has_weights<Ring>) return lists.degree(u);
  Ring total = 0;
  lists.for_each<Ring>(lists.arcs(u), [&](Rank /*v*/, Ring factor) { total += factor * factor; });
  return total;
}

[[nodiscard]] inline std::uint32_t max_degree(const Lists& lists) {
  return lists.vertex_count == 0 ? 0 : lists.degree(0);
}

}  // namespace pathcount::walks
