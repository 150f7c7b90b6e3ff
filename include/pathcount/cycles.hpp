// Triangles and 4-cycles: through each edge, through each vertex, and in total.
//
// A 4-cycle has four distinct vertices and may have chords. With weights or kept parallel edges, a
// cycle counts as the product of its edges' weights, except that a per-edge count leaves out the
// edge's own weight. Per-edge counts come in the order of the edges given: a loop gets 0, and each
// repeat gets the count of its pair. Per-vertex counts are indexed by vertex.
//
// Every function here takes O(n + m^1.5) time at worst unless a method is forced, may run
// concurrently with any other use of the graph, and throws OverflowError if a count does not fit
// its type, or Cancelled. The forms that fill `counts` throw InputError if it has the wrong size,
// and leave it unspecified when they throw.
#pragma once

#include <pathcount/graph.hpp>
#include <pathcount/integer.hpp>
#include <span>
#include <vector>

namespace pathcount {

enum class Cycle { triangle, four_cycle };

template <CountType Count>
void count_per_edge(const Graph& graph, Cycle cycle, std::span<Count> counts,
                    const CountOptions& options = {});

template <CountType Count>
void count_per_vertex(const Graph& graph, Cycle cycle, std::span<Count> counts,
                      const CountOptions& options = {});

template <CountType Count = std::int64_t>
[[nodiscard]] Count total_four_cycles(const Graph& graph, const CountOptions& options = {});

template <CountType Count = std::int64_t>
[[nodiscard]] Count total_triangles(const Graph& graph, const CountOptions& options = {});

template <CountType Count = std::int64_t>
[[nodiscard]] std::vector<Count> edge_four_cycles(const Graph& graph,
                                                  const CountOptions& options = {}) {
  std::vector<Count> counts(graph.edge_count());
  count_per_edge<Count>(graph, Cycle::four_cycle, counts, options);
  return counts;
}

template <CountType Count = std::int64_t>
[[nodiscard]] std::vector<Count> edge_triangles(const Graph& graph,
                                                const CountOptions& options = {}) {
  std::vector<Count> counts(graph.edge_count());
  count_per_edge<Count>(graph, Cycle::triangle, counts, options);
  return counts;
}

template <CountType Count = std::int64_t>
[[nodiscard]] std::vector<Count> vertex_four_cycles(const Graph& graph,
                                                    const CountOptions& options = {}) {
  std::vector<Count> counts(graph.vertex_count());
  count_per_vertex<Count>(graph, Cycle::four_cycle, counts, options);
  return counts;
}

template <CountType Count = std::int64_t>
[[nodiscard]] std::vector<Count> vertex_triangles(const Graph& graph,
                                                  const CountOptions& options = {}) {
  std::vector<Count> counts(graph.vertex_count());
  count_per_vertex<Count>(graph, Cycle::triangle, counts, options);
  return counts;
}

}  // namespace pathcount
