#pragma once

#include "graph/graph_data.hpp"

namespace pathcount::graph {

/// Ranks the vertices and sorts the edges into lists. Loops are set aside, but repeats are not
/// merged: they lie side by side in input order, and `has_repeats` says whether there are any.
detail::GraphData sort_into_lists(std::size_t vertex_count, std::span<const Edge> edges,
                                  bool& has_repeats);

/// The whole build. `weights` has one entry an edge, or none for weights of 1.
detail::GraphData build(std::size_t vertex_count, std::span<const Edge> edges,
                        std::span<const std::int64_t> weights, ParallelEdges parallel_edges);

}  // namespace pathcount::graph
