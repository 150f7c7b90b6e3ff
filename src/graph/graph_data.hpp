// What a Graph holds: its adjacency lists, and the way back to the caller's vertices and edges.
#pragma once

#include <algorithm>
#include <vector>

#include "graph/adjacency.hpp"

namespace pathcount::detail {

/// An edge's upper end is the one of smaller rank. Distinct edges are numbered in the order of
/// their upper ends, then of their lower ends.
struct GraphData {
  /// In `edge_of_input`: the input edge is not the first of its pair.
  static constexpr std::uint32_t repeat_bit = std::uint32_t{1} << 31;
  /// In `edge_of_input`: the input edge is a loop. Includes `repeat_bit`.
  static constexpr std::uint32_t loop = ~std::uint32_t{0};

  static const GraphData& of(const Graph& graph) { return *graph.data_; }

  graph::Adjacency adjacency;
  Buffer<graph::Rank> ranks;            ///< by the caller's vertex
  Buffer<std::uint32_t> edge_starts;    ///< by rank: the first edge that has it as its upper end
  Buffer<graph::Arc> up_arcs;           ///< by edge: its arc in the list of its lower end
  Buffer<std::uint32_t> edge_of_input;  ///< by the caller's edge
  std::vector<Vertex> loops;            ///< sorted, with repeats

  [[nodiscard]] std::uint32_t edge_count() const { return edge_starts[adjacency.vertex_count]; }

  /// The arc of `edge` in the list of its upper end.
  [[nodiscard]] graph::Arc down_arc(graph::Rank upper, std::uint32_t edge) const {
    return adjacency.starts[upper + 1] - edge_starts[upper + 1] + edge;
  }

  /// The lower ends of the edges whose upper end is `upper`, in edge order.
  [[nodiscard]] std::span<const graph::Rank> below(graph::Rank upper) const {
    return adjacency.neighbours(upper).last(edge_starts[upper + 1] - edge_starts[upper]);
  }

  /// The first rank whose edges are all numbered `edge` or later.
  [[nodiscard]] graph::Rank first_rank_from(std::size_t edge) const;

  /// Calls body(edge, upper end, down arc) for each edge in [begin, end).
  template <class Body>
  void for_edges(std::size_t begin, std::size_t end, const Body& body) const {
    auto edge = static_cast<std::uint32_t>(begin);
    for (graph::Rank upper = first_rank_from(begin + 1) - 1; edge < end; ++upper) {
      const std::size_t stop = std::min<std::size_t>(end, edge_starts[upper + 1]);
      for (graph::Arc arc = down_arc(upper, edge); edge < stop; ++edge) body(edge, upper, arc++);
    }
  }
};

}  // namespace pathcount::detail
