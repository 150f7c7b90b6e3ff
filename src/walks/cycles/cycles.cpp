#include <pathcount/cycles.hpp>
#include <pathcount/walk_index.hpp>

#include "base/checked.hpp"
#include "base/run.hpp"
#include "graph/graph_data.hpp"

namespace pathcount {
namespace {

std::vector<Int128> per_arc(const Graph& graph, Cycle cycle, const CountOptions& options) {
  const auto& lists = graph::adjacency(graph);
  std::vector<Vertex> vertices(lists.vertex_count);
  for (Vertex v = 0; v < vertices.size(); ++v) vertices[graph::ranks(graph)[v]] = v;
  std::vector<Edge> pairs;
  for (graph::Rank u = 0; u < vertices.size(); ++u) {
    for (const graph::Rank v : lists.neighbours(u)) pairs.push_back({vertices[u], vertices[v]});
  }
  return WalkIndex(graph, options)
      .count<Int128>(cycle == Cycle::triangle ? Walk::two_walks : Walk::simple_three_paths, pairs);
}

template <CountType Count>
Count total(const Graph& graph, Cycle cycle, const CountOptions& options) {
  std::vector<Int128> counts(graph.vertex_count());
  count_per_vertex<Int128>(graph, cycle, counts, options);
  Int128 sum = 0;
  for (const Int128 count : counts) sum = checked_add(sum, count);
  return checked_cast<Count>(sum / (cycle == Cycle::triangle ? 3 : 4));
}

}  // namespace

template <CountType Count>
void count_per_edge(const Graph& graph, Cycle cycle, std::span<Count> counts,
                    const CountOptions& options) {
  if (counts.size() != graph.edge_count()) throw InputError("there must be one count an edge");
  const auto arcs = per_arc(graph, cycle, options);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const graph::Arc arc = detail::GraphData::of(graph).arc_of_edge[i];
    counts[i] = arc == detail::GraphData::no_arc ? 0 : checked_cast<Count>(arcs[arc]);
  }
}

template <CountType Count>
void count_per_vertex(const Graph& graph, Cycle cycle, std::span<Count> counts,
                      const CountOptions& options) {
  if (counts.size() != graph.vertex_count()) throw InputError("there must be one count a vertex");
  const auto arcs = per_arc(graph, cycle, options);
  const auto& lists = graph::adjacency(graph);
  for (Vertex v = 0; v < counts.size(); ++v) {
    const graph::Rank u = graph::ranks(graph)[v];
    Int128 sum = 0;
    for (graph::Arc i = lists.starts[u]; i < lists.starts[u + 1]; ++i) {
      const Int128 weight = lists.is_weighted() ? lists.weights[i] : 1;
      sum = checked_add(sum, checked_multiply(arcs[i], weight));
    }
    counts[v] = checked_cast<Count>(sum / 2);
  }
}

template <CountType Count>
Count total_four_cycles(const Graph& graph, const CountOptions& options) {
  return total<Count>(graph, Cycle::four_cycle, options);
}

template <CountType Count>
Count total_triangles(const Graph& graph, const CountOptions& options) {
  return total<Count>(graph, Cycle::triangle, options);
}

template void count_per_edge(const Graph&, Cycle, std::span<std::int64_t>, const CountOptions&);
template void count_per_edge(const Graph&, Cycle, std::span<Int128>, const CountOptions&);
template void count_per_vertex(const Graph&, Cycle, std::span<std::int64_t>, const CountOptions&);
template void count_per_vertex(const Graph&, Cycle, std::span<Int128>, const CountOptions&);
template std::int64_t total_four_cycles(const Graph&, const CountOptions&);
template Int128 total_four_cycles(const Graph&, const CountOptions&);
template std::int64_t total_triangles(const Graph&, const CountOptions&);
template Int128 total_triangles(const Graph&, const CountOptions&);

}  // namespace pathcount
