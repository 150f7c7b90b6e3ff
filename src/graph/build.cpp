#include <algorithm>
#include <numeric>

#include "base/checked.hpp"
#include "base/run.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::detail {

GraphData build_graph(std::size_t vertex_count, std::span<const Edge> edges,
                      const std::int64_t* weights, ParallelEdges parallel_edges) {
  using graph::Rank;
  GraphData data;
  data.is_first.resize(edges.size());
  data.arc_of_edge = Buffer<graph::Arc>(edges.size());
  std::vector<std::pair<std::pair<Vertex, Vertex>, std::size_t>> sorted;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [u, v] = edges[i];
    if (std::max(u, v) >= vertex_count) throw InputError(concat("edge ", i, " has no such end"));
    if (u == v) data.loops.push_back(u);
    if (u != v) sorted.emplace_back(std::minmax(u, v), i);
  }
  std::sort(data.loops.begin(), data.loops.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<std::pair<std::pair<Vertex, Vertex>, Int128>> merged;
  std::vector<std::uint32_t> degrees(vertex_count);
  for (const auto& [ends, i] : sorted) {
    if (merged.empty() || merged.back().first != ends) {
      merged.emplace_back(ends, 0);
      data.is_first[i] = true;
      ++degrees[ends.first], ++degrees[ends.second];
    }
    merged.back().second += weights ? weights[i] : 1;
  }
  std::vector<Vertex> order(vertex_count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Vertex a, Vertex b) { return degrees[a] > degrees[b]; });
  auto& lists = data.adjacency;
  lists.vertex_count = static_cast<Rank>(vertex_count);
  lists.starts = Buffer<graph::Arc>::zeroed(vertex_count + 1);
  data.ranks = Buffer<Rank>(vertex_count);
  for (Rank r = 0; r < vertex_count; ++r) {
    data.ranks[order[r]] = r;
    lists.starts[r + 1] = lists.starts[r] + degrees[order[r]];
  }
  std::vector<std::pair<std::pair<Rank, Rank>, std::int64_t>> arcs;
  for (const auto& [ends, weight] : merged) {
    const Rank a = data.ranks[ends.first], b = data.ranks[ends.second];
    arcs.push_back({{a, b}, checked_cast<std::int64_t>(weight)});
    arcs.push_back({{b, a}, checked_cast<std::int64_t>(weight)});
  }
  std::sort(arcs.begin(), arcs.end());
  lists.targets = Buffer<Rank>::zeroed(arcs.size() + 16);
  if (weights || (parallel_edges == ParallelEdges::keep && merged.size() < sorted.size())) {
    lists.weights = Buffer<std::int64_t>(arcs.size());
  }
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    lists.targets[i] = arcs[i].first.second;
    if (lists.is_weighted()) lists.weights[i] = arcs[i].second;
  }
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [a, b] = std::minmax(data.ranks[edges[i].u], data.ranks[edges[i].v]);
    const auto list = lists.neighbours(b);
    data.arc_of_edge[i] =
        a == b
            ? GraphData::no_arc
            : lists.starts[b] + static_cast<graph::Arc>(
                                    std::lower_bound(list.begin(), list.end(), a) - list.begin());
  }
  return data;
}

}  // namespace pathcount::detail
