// The one pass over triangles that orbits need beyond counts of cycles.
#pragma once

#include "graph/graph_data.hpp"
#include "measures/prices.hpp"

namespace pathcount::measures {

/// Sums, modulo 2^32, over the third vertices w of the triangles on an edge uv.
struct TriangleSums {
  std::uint32_t cliques;  ///< the 4-cliques on uv
  std::uint32_t sides;    ///< of the triangles on uw and on vw
  std::uint32_t degrees;  ///< of the degree of w
};

/// Numbers the edges by their upward arcs, so that the edges above a vertex lie together.
[[nodiscard]] inline std::uint32_t upward_number(const graph::Lists& lists, graph::Rank lower,
                                                 graph::Arc up) {
  return up - lists.edge_starts[lower];
}

/// `triangles` has those of each edge. Both it and the result are by upward number.
[[nodiscard]] Buffer<TriangleSums> sum_over_triangles(const graph::Lists& lists,
                                                      std::span<const std::uint32_t> triangles,
                                                      const RunOptions& run, const Prices& prices);

}  // namespace pathcount::measures
