// What a Graph holds: its adjacency lists, and the way back to the caller's vertices and edges.
#pragma once

#include <vector>

#include "graph/adjacency.hpp"

namespace pathcount::detail {

struct GraphData {
  static constexpr graph::Arc no_arc = ~graph::Arc{0};

  static const GraphData& of(const Graph& graph) { return *graph.data_; }

  graph::Adjacency adjacency;
  Buffer<graph::Rank> ranks;
  Buffer<graph::Arc> arc_of_edge;  ///< from the end of larger rank; no_arc for a loop
  std::vector<bool> is_first;
  std::vector<Vertex> loops;  ///< sorted, with repeats
};

GraphData build_graph(std::size_t vertex_count, std::span<const Edge> edges,
                      const std::int64_t* weights, ParallelEdges parallel_edges);

}  // namespace pathcount::detail
