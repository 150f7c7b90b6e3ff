// The form in which the engine sees a graph.
#pragma once

#include <cstdint>
#include <pathcount/graph.hpp>
#include <span>

#include "base/buffer.hpp"

namespace pathcount::graph {

/// A vertex's place in order of falling degree: rank 0 is the largest hub. Every degree class is
/// therefore a stretch of ranks, and a stretch of each neighbour list.
using Rank = std::uint32_t;

/// A position in the neighbour lists. Each distinct edge has two arcs, one from each end.
using Arc = std::uint32_t;

/// Ascending neighbour lists, by rank, with no loops or repeats.
struct Adjacency {
  Rank vertex_count = 0;
  Buffer<Arc> starts;            ///< vertex_count + 1 entries
  Buffer<Rank> targets;          ///< by arc; readable, though not meaningful, a little past the end
  Buffer<std::int64_t> weights;  ///< by arc, and may be 0; empty when all weights are 1

  [[nodiscard]] Arc arc_count() const { return starts[vertex_count]; }
  [[nodiscard]] bool is_weighted() const { return !weights.empty(); }
  [[nodiscard]] std::uint32_t degree(Rank u) const { return starts[u + 1] - starts[u]; }
  [[nodiscard]] std::span<const Rank> neighbours(Rank u) const {
    return {targets.data() + starts[u], degree(u)};
  }
};

/// The adjacency lists of `graph`.
[[nodiscard]] const Adjacency& adjacency(const Graph& graph);

/// The rank of each of the caller's vertices.
[[nodiscard]] std::span<const Rank> ranks(const Graph& graph);

/// What is left of the memory budget once the graph itself is counted.
[[nodiscard]] std::size_t spare_memory(const Graph& graph, const RunOptions& run);

}  // namespace pathcount::graph
