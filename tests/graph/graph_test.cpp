#include <algorithm>
#include <limits>
#include <map>
#include <pathcount/errors.hpp>
#include <set>

#include "graph/graph_data.hpp"
#include "testing.hpp"

namespace pathcount {
namespace {

using Ends = std::pair<Vertex, Vertex>;

/// Compares everything that a Graph holds with a map of its edges.
void check_graph(const Graph& built, const std::vector<Edge>& edges,
                 const std::vector<std::int64_t>& weights) {
  const auto& data = detail::GraphData::of(built);
  const graph::Lists lists = data.all_lists();
  std::vector<std::map<graph::Rank, std::int64_t>> expected(data.list_count());
  std::vector<Ends> ends_of_edge(data.edge_count());
  std::size_t faults = 0;
  if (data.edge_count() > 0) {
    data.for_edges(0, data.edge_count(), [&](std::uint32_t edge, graph::Rank u, graph::Arc arc) {
      const graph::Rank v = lists.targets[arc] + (u < data.vertex_count ? data.first_in_list() : 0);
      const graph::Arc back = data.up_arc(v, edge);
      ends_of_edge[edge] = std::minmax(u, v);
      faults += lists.targets[back] != data.rank_of_list(u) || back < lists.starts[v] ||
                back >= lists.starts[v + 1];
    });
  }
  std::multiset<Vertex> loops;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Ends ends =
        std::minmax({data.ranks[edges[i].u], data.ranks[edges[i].v] + data.first_in_list()});
    const bool loop = edges[i].u == edges[i].v;
    faults += built.is_first_of_its_pair(i) !=
              (!loop && !expected[ends.first].contains(data.rank_of_list(ends.second)));
    if (loop) {
      loops.insert(edges[i].u);
      continue;
    }
    faults += ends_of_edge[data.edge_of_input[i] & ~detail::GraphData::repeat_bit] != ends;
    expected[ends.first][data.rank_of_list(ends.second)] += weights[i];
    expected[ends.second][ends.first] += weights[i];
  }
  std::set<graph::Rank> ranks;
  for (Vertex v = 0; v < built.vertex_count(); ++v) {
    const graph::Rank u = data.ranks[v];
    ranks.insert(u);
    faults += built.has_loop(v) != loops.contains(v) ||
              built.degree(v) !=
                  expected[u].size() + (data.directed ? expected[data.vertex_count + u].size() : 0);
    faults += u > 0 && data.degree(u) > data.degree(u - 1);
  }
  for (std::uint32_t u = 0; u < data.list_count(); ++u) {
    faults += lists.degree(u) != expected[u].size();
    graph::Arc arc = lists.starts[u];
    for (const auto& [target, weight] : expected[u]) {
      faults +=
          lists.targets[arc] != target || (lists.is_weighted() && lists.weights[arc] != weight);
      ++arc;
    }
  }
  CHECK(faults == 0);
  CHECK(ranks.size() == built.vertex_count());
  CHECK(built.loop_count() == loops.size());
  CHECK(built.edge_count() == edges.size());
  CHECK(2 * built.distinct_edge_count() == lists.arc_count());
}

void check_random_graph(testing::Random& random, std::size_t vertices, std::size_t edge_count,
                        bool repeats, unsigned threads) {
  std::vector<Edge> edges;
  std::vector<std::int64_t> weights;
  std::set<Ends> seen;
  for (std::size_t i = 0; i < edge_count; ++i) {
    const Edge edge{random.below(vertices), random.below(1 + random.below(vertices))};
    if (!seen.insert(std::minmax(edge.u, edge.v)).second && !repeats) continue;
    edges.push_back(edge);
    weights.push_back(random.between(-2, 2));
  }
  const std::vector<std::int64_t> ones(edges.size(), 1);
  const RunOptions run{.threads = threads};
  const Graph merged(vertices, edges, ParallelEdges::merge, run);
  CHECK_FALSE(merged.is_weighted());
  check_graph(merged, edges, ones);
  const Graph lean = Graph::without_edge_numbers(vertices, edges, run);
  const auto &full_data = detail::GraphData::of(merged), &lean_data = detail::GraphData::of(lean);
  CHECK(std::ranges::equal(lean_data.starts, full_data.starts));
  CHECK(std::ranges::equal(lean_data.up_places, full_data.up_places));
  CHECK(std::equal(lean_data.targets.begin(), lean_data.targets.begin() + lean_data.arc_count(),
                   full_data.targets.begin()));
  CHECK(lean.edge_count() == edges.size());
  const Graph kept(vertices, edges, ParallelEdges::keep, run);
  CHECK(kept.is_weighted() == (kept.distinct_edge_count() + kept.loop_count() < edges.size()));
  check_graph(kept, edges, ones);
  const Graph weighted(vertices, edges, weights, run);
  CHECK(weighted.is_weighted() == (weighted.distinct_edge_count() > 0));
  check_graph(weighted, edges, weights);
  check_graph(Graph::directed(vertices, edges, ParallelEdges::merge, run), edges, ones);
  check_graph(Graph::directed(vertices, edges, weights, run), edges, weights);
}

}  // namespace

TEST_CASE("small graphs hold exactly their edges, in degree order") {
  testing::Random random(1);
  check_random_graph(random, 0, 0, false, 1);
  for (int round = 0; round < 300; ++round) {
    check_random_graph(random, 1 + random.below(20), random.below(60), round % 2 == 0, 1);
  }
}

TEST_CASE("graphs that are built in several chunks hold exactly their edges") {
  testing::Random random(2);
  check_random_graph(random, 600, 40'000, true, 5);
  check_random_graph(random, 40'000, 35'000, false, 3);
  // So few edges a vertex that the threads share their counters.
  check_random_graph(random, 50'000, 50'000, true, 64);
}

TEST_CASE("a graph refuses what it cannot hold") {
  const std::vector<Edge> edges{{0, 1}, {1, 0}, {1, 7}};
  CHECK_THROWS_WITH_AS(Graph(7, edges), "edge 2 ends at vertex 7, but the graph has 7 vertices",
                       InputError);
  CHECK_THROWS_AS(Graph(Graph::max_vertices + 1, edges), InputError);
  CHECK_THROWS_AS(Graph(8, edges, std::vector<std::int64_t>{1, 2}), InputError);
  constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();
  CHECK_NOTHROW(Graph(8, edges, std::vector<std::int64_t>{largest - 1, 1, 1}));
  CHECK_THROWS_AS(Graph(8, edges, std::vector<std::int64_t>{largest, 1, 1}), OverflowError);
  const Graph built(8, edges);
  CHECK_THROWS_AS((void)Graph::without_edge_numbers(8, edges).is_first_of_its_pair(0), InputError);
  CHECK_THROWS_AS((void)built.degree(8), InputError);
  CHECK_THROWS_AS((void)built.has_loop(8), InputError);
  CHECK_THROWS_AS((void)built.is_first_of_its_pair(3), InputError);
}

}  // namespace pathcount
