// An edge's orbits follow from a few counts that ignore chords: those of its triangles, 4-cycles
// and 4-cliques, two sums over its triangles, and three numbers at each end. Each count takes in
// one orbit and some denser ones, so they are peeled off from the clique down. A vertex's orbits
// follow from the sums of its edges' orbits.
#pragma once

#include <pathcount/orbits.hpp>

#include "measures/orbits/triangle_sums.hpp"

namespace pathcount::detail {

struct OrbitData {
  using EdgeRow = std::array<std::uint64_t, edge_orbit_names.size()>;
  using VertexRow = std::array<Int128, vertex_orbit_names.size()>;

  /// Runs on the threads at hand.
  OrbitData(Graph counted, const CountOptions& options, const measures::Prices& prices = {});

  /// By distinct edge.
  [[nodiscard]] EdgeRow edge_row(std::uint32_t edge) const;
  [[nodiscard]] VertexRow vertex_row(graph::Rank u) const;

  Graph graph;
  RunOptions run;

 private:
  struct End {
    std::uint32_t degree;
    std::uint32_t triangles;
    std::uint32_t degrees_around;  ///< the sum of its neighbours' degrees
  };

  /// Calls visit(edge, neighbour) for each distinct edge at `u`.
  template <class Visit>
  void for_edges_at(graph::Rank u, const Visit& visit) const;
  [[nodiscard]] EdgeRow edge_row(std::uint32_t edge, graph::Rank upper, graph::Rank lower) const;

  const GraphData& data_;
  Buffer<std::uint32_t> triangles_;      ///< by edge
  Buffer<std::uint32_t> four_cycles_;    ///< by edge
  Buffer<graph::Rank> uppers_;           ///< by edge
  Buffer<std::uint32_t> edges_;          ///< by upward number
  Buffer<measures::TriangleSums> sums_;  ///< by upward number
  Buffer<End> ends_;                     ///< by rank
};

}  // namespace pathcount::detail
