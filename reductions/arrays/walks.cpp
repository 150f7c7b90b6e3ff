// Solvers for walk problems: WalkIndex, and two reductions.
//
// From equal pairs: lay the adjacency lists end to end. A 2-walk is a vertex that two lists share.
// For 3-walks, each position is also an entry whose range is the list of the vertex that it holds.
//
// From unweighted walks: give each step its own plane of the weights, between its own two copies of
// the vertices. A walk from the first copy to the last has no step to spare for turning back.
#include <algorithm>
#include <numeric>
#include <pathcount/walk_index.hpp>

#include "arrays/split.hpp"
#include "arrays/to_walks.hpp"
#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

using reductions::WalkStatistics;

void check_ends(std::span<const Edge> queries, std::size_t vertex_count) {
  for (const Edge query : queries) {
    if (std::max(query.u, query.v) >= vertex_count) {
      throw InputError(concat("a graph of ", vertex_count, " vertices has no vertex ",
                              std::max(query.u, query.v)));
    }
  }
}

WalkBuilder by_index(Walk walk, const CountOptions& options,
                     const std::shared_ptr<WalkStatistics>& statistics) {
  return [walk, options, statistics](const WeightedGraph& list) {
    check_stop(options.run);
    const Graph graph = list.weights.empty()
                            ? Graph(list.vertex_count, list.edges, ParallelEdges::keep, options.run)
                            : Graph(list.vertex_count, list.edges, list.weights, options.run);
    if (statistics) {
      ++statistics->indexes_built;
      statistics->edges += list.edges.size();
    }
    return make_solver<Edge>([walk, statistics, index = WalkIndex(graph, options)](
                                 std::span<const Edge> queries, std::span<Int128> answers) {
      index.count<Int128>(walk, queries, answers);
      if (statistics) statistics->walk_queries += queries.size();
    });
  };
}

std::unique_ptr<Solver<Edge>> build_on_adjacency_lists(const WeightedGraph& graph, Form form,
                                                       const Builder& target) {
  check_instance(graph);
  IndexMap starts(graph.vertex_count + 1);
  for (const Edge edge : graph.edges) {
    if (edge.u != edge.v) ++starts[edge.u + 1], ++starts[edge.v + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  WeightedArray lists{std::vector<std::int64_t>(starts.back()), {}, starts};
  if (!graph.weights.empty()) lists.weights.resize(starts.back());
  IndexMap next = starts;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const Edge edge = graph.edges[e];
    if (edge.u == edge.v) continue;
    for (const Edge arc : {edge, Edge{edge.v, edge.u}}) {
      const std::int64_t place = next[arc.u]++;
      lists.values[place] = arc.v;
      if (!graph.weights.empty()) lists.weights[place] = graph.weights[e];
    }
  }
  ArrayPair arrays{lists, lists};
  if (form == Form::indexed) {
    for (std::size_t k = 0; k < lists.values.size(); ++k) {
      const std::int64_t vertex = lists.values[k];
      arrays.entries.push_back({{starts[vertex], starts[vertex + 1]}, weight_at(lists, k)});
    }
    arrays.entry_stops = starts;
  }
  return make_solver<Edge>([map = std::move(starts), solver = target(std::move(arrays))](
                               std::span<const Edge> queries, std::span<Int128> answers) {
    check_ends(queries, map.size() - 1);
    std::vector<RangePair> ranges;
    ranges.reserve(queries.size());
    for (const auto [u, v] : queries)
      ranges.push_back({{map[u], map[u + 1]}, {map[v], map[v + 1]}});
    solver->solve(ranges, answers);
  });
}

WalkBuilder through_adjacency_lists(Form form, const Builder& target) {
  return [form, target](const WeightedGraph& graph) {
    return build_on_adjacency_lists(graph, form, target);
  };
}

struct SimpleEdges {
  std::vector<Edge> edges;
  std::vector<Int128> weights;
};

SimpleEdges merge_parallel_edges(const WeightedGraph& graph) {
  std::vector<std::pair<std::uint64_t, std::int64_t>> sorted;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [u, v] = std::minmax(graph.edges[e].u, graph.edges[e].v);
    if (u != v) sorted.emplace_back(std::uint64_t{u} << 32 | v, weight_at(graph, e));
  }
  std::sort(sorted.begin(), sorted.end());
  SimpleEdges merged;
  for (const auto& [ends, weight] : sorted) {
    const Edge edge{static_cast<Vertex>(ends >> 32), static_cast<Vertex>(ends)};
    if (merged.edges.empty() || merged.edges.back() != edge) {
      merged.edges.push_back(edge);
      merged.weights.push_back(0);
    }
    merged.weights.back() += weight;
  }
  return merged;
}

std::unique_ptr<Solver<Edge>> build_on_planes(const WeightedGraph& graph, unsigned steps,
                                              const WalkBuilder& target) {
  check_instance(graph);
  const auto copy_size = static_cast<Vertex>(graph.vertex_count);
  const WeightedGraph no_edges{graph.vertex_count * (steps + 1)};
  check_instance(no_edges);
  const SimpleEdges simple = merge_parallel_edges(graph);
  const std::vector<Part> planes = cut_into_planes(simple.weights);
  std::size_t choices = 1;
  for (unsigned step = 0; step < steps; ++step) choices *= planes.size();

  Combination<Edge> combination;
  for (std::size_t choice = 0; choice < choices; ++choice) {
    WeightedGraph layered = no_edges;
    Coefficient coefficient;
    std::size_t digits = choice;
    for (unsigned step = 0; step < steps; ++step, digits /= planes.size()) {
      const Part& plane = planes[digits % planes.size()];
      coefficient = coefficient * plane.coefficient;
      const Vertex here = step * copy_size, there = here + copy_size;
      for (std::size_t e = 0; e < simple.edges.size(); ++e) {
        if (plane.weights[e] == 0) continue;
        const auto [u, v] = simple.edges[e];
        layered.edges.insert(layered.edges.end(), {{here + u, there + v}, {here + v, there + u}});
      }
    }
    combination.add(coefficient, target(std::move(layered)));
  }
  return make_solver<Edge>([copy_size, steps, sum = std::move(combination)](
                               std::span<const Edge> queries, std::span<Int128> answers) mutable {
    check_ends(queries, copy_size);
    std::vector<Edge> across(queries.begin(), queries.end());
    for (Edge& query : across) query.v += steps * copy_size;
    sum.solve(across, answers);
  });
}

WalkBuilder through_edge_planes(unsigned steps, const WalkBuilder& target) {
  return
      [steps, target](const WeightedGraph& graph) { return build_on_planes(graph, steps, target); };
}

}  // namespace
}  // namespace pathcount::arrays

namespace pathcount::reductions {

Factory<TwoWalks> two_walks_by_index(const CountOptions& options,
                                     const std::shared_ptr<WalkStatistics>& statistics) {
  return Factory<TwoWalks>(arrays::by_index(Walk::two_walks, options, statistics));
}

Factory<ThreeWalks> three_walks_by_index(const CountOptions& options,
                                         const std::shared_ptr<WalkStatistics>& statistics) {
  return Factory<ThreeWalks>(arrays::by_index(Walk::three_walks, options, statistics));
}

Factory<TwoWalks> walks_from_equal_pairs(const Factory<EqualPairs>& target) {
  return Factory<TwoWalks>(arrays::through_adjacency_lists(arrays::Form::two_ranges, target));
}

Factory<ThreeWalks> walks_from_equal_pairs(const Factory<IndexedEqualPairs>& target) {
  return Factory<ThreeWalks>(arrays::through_adjacency_lists(arrays::Form::indexed, target));
}

template <int Length>
Factory<Walks<Length>> weighted_from_unweighted(const Factory<Walks<Length>>& target) {
  return Factory<Walks<Length>>(arrays::through_edge_planes(Length, target));
}

template Factory<TwoWalks> weighted_from_unweighted(const Factory<TwoWalks>&);
template Factory<ThreeWalks> weighted_from_unweighted(const Factory<ThreeWalks>&);

}  // namespace pathcount::reductions
