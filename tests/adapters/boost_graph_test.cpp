#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/adjacency_matrix.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <map>
#include <pathcount/boost_graph.hpp>

#include "brute_force.hpp"

namespace pathcount::testing {
namespace {

struct Node {
  int id = 0;
  std::int64_t count = -1;
  double clustering = -1;
};

struct Link {
  int count = -1;
};

template <class Edges, class Vertices, class Direction>
using List = boost::adjacency_list<Edges, Vertices, Direction, Node, Link>;
using Plain = List<boost::vecS, boost::vecS, boost::undirectedS>;
using Linked = List<boost::listS, boost::listS, boost::bidirectionalS>;

/// With loops, repeats and opposite arcs.
std::vector<std::pair<int, int>> random_arcs(Random& random) {
  std::vector<std::pair<int, int>> arcs(random.below(45));
  for (auto& [u, v] : arcs) {
    u = static_cast<int>(random.below(SmallGraph::size));
    v = static_cast<int>(random.below(SmallGraph::size));
  }
  return arcs;
}

template <class G>
void fill(G& g, const std::vector<std::pair<int, int>>& arcs) {
  const std::vector nodes(vertices(g).first, vertices(g).second);
  for (std::size_t i = 0; i < nodes.size(); ++i) g[nodes[i]].id = static_cast<int>(i);
  if constexpr (
      requires { typename G::edge_list_selector; } || requires { g.m_matrix; }) {
    for (const auto& [u, v] : arcs) add_edge(nodes[u], nodes[v], g);
  }
}

/// Compares every function with brute force on what `g` shows. `index` is an index map or nothing.
template <class G, class... Index>
void check_counts(G& g, ParallelEdges parallel_edges, Index... index) {
  const BoostOptions options{.parallel_edges = parallel_edges};
  const auto all_edges = boost::make_iterator_range(edges(g));
  const auto all_vertices = boost::make_iterator_range(vertices(g));
  SmallGraph brute;
  for (const auto e : all_edges) {
    brute.add(g[source(e, g)].id, g[target(e, g)].id, parallel_edges == ParallelEdges::keep);
  }

  edge_four_cycles(g, get(&Link::count, g), index..., options);
  for (const auto e : all_edges) {
    CHECK(g[e].count == brute.three_paths(g[source(e, g)].id, g[target(e, g)].id));
  }
  edge_triangles(g, get(&Link::count, g), index..., options);
  for (const auto e : all_edges) {
    CHECK(g[e].count == brute.two_paths(g[source(e, g)].id, g[target(e, g)].id));
  }
  vertex_four_cycles(g, get(&Node::count, g), index..., options);
  for (const auto v : all_vertices) CHECK(g[v].count == brute.cycles_at(g[v].id, 4));
  vertex_triangles(g, get(&Node::count, g), index..., options);
  for (const auto v : all_vertices) CHECK(g[v].count == brute.cycles_at(g[v].id, 3));
  CHECK(total_four_cycles(g, index..., options) == brute.cycles(4));
  CHECK(total_triangles<Int128>(g, index..., options) == brute.cycles(3));

  const BoostWalkIndex walks(g, index..., options);
  for (const auto u : all_vertices) {
    for (const auto v : all_vertices) {
      CHECK(walks.count(Walk::simple_three_paths, u, v) == brute.three_paths(g[u].id, g[v].id));
    }
  }
}

using Sets = List<boost::setS, boost::setS, boost::undirectedS>;
using Square = boost::adjacency_matrix<boost::undirectedS, Node, Link>;
using Compressed = boost::compressed_sparse_row_graph<boost::directedS, Node, Link>;

TEST_CASE_TEMPLATE("Boost graphs match brute force", G, Plain, Linked, Sets, Square, Compressed) {
  Random random(1);
  for (int round = 0; round < 12; ++round) {
    const auto arcs = random_arcs(random);
    G g = [&] {
      if constexpr (std::same_as<G, Compressed>) {
        return G(boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), SmallGraph::size);
      } else {
        return G(SmallGraph::size);
      }
    }();
    fill(g, arcs);
    check_counts(g, ParallelEdges::merge);
    check_counts(g, ParallelEdges::keep);
  }
}

TEST_CASE("an index map is used, and checked") {
  Random random(2);
  Linked g(SmallGraph::size);
  fill(g, random_arcs(random));
  const auto ids = get(&Node::id, g);
  check_counts(g, ParallelEdges::merge, ids);
  g[*vertices(g).first].id = 1;
  CHECK_THROWS_WITH_AS((void)total_four_cycles(g, ids), "two vertices have the index 1",
                       InputError);
  g[*vertices(g).first].id = -1;
  CHECK_THROWS_AS((void)total_four_cycles(g, ids), InputError);
}

struct NotEveryThird {
  bool operator()(std::size_t vertex) const { return vertex % 3 != 0; }
};

TEST_CASE("a filtered graph counts only what it shows") {
  Random random(3);
  for (int round = 0; round < 12; ++round) {
    Plain whole(SmallGraph::size);
    fill(whole, random_arcs(random));
    boost::filtered_graph<Plain, boost::keep_all, NotEveryThird> shown(whole, {}, {});
    check_counts(shown, ParallelEdges::merge);
    CHECK(whole[3].count == -1);
    CHECK(to_graph(shown).vertex_count() == 6);
    CHECK_THROWS_AS((void)BoostWalkIndex(shown).count(Walk::two_walks, 1, 3), InputError);
  }
}

TEST_CASE("directions, loops and parallel edges get what is documented") {
  Linked g(4);
  fill(g, {{0, 1}, {1, 0}, {2, 1}, {2, 3}, {0, 3}, {3, 3}});
  const auto counts = [&](const BoostOptions& options) {
    edge_four_cycles(g, get(&Link::count, g), options);
    std::vector<int> found;
    for (const auto e : boost::make_iterator_range(edges(g))) found.push_back(g[e].count);
    return found;
  };
  CHECK(counts({}) == std::vector{1, 1, 1, 1, 1, 0});
  CHECK(counts({.parallel_edges = ParallelEdges::keep}) == std::vector{1, 1, 2, 2, 2, 0});
}

TEST_CASE("square clustering and batches of walks on a Boost graph") {
  Plain g(5);
  fill(g, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}});
  square_clustering(g, get(&Node::clustering, g));
  CHECK(g[0].clustering == 1.0 / 3);
  CHECK(g[2].clustering == 1);
  CHECK(g[4].clustering == 0);
  const std::vector<std::pair<std::size_t, std::size_t>> pairs{{0, 2}, {4, 1}, {0, 0}};
  CHECK(BoostWalkIndex(g).count(Walk::two_walks, pairs) == std::vector<std::int64_t>{2, 1, 3});
}

TEST_CASE_TEMPLATE("a Boost graph's arcs are followed when asked", G, Plain, Linked) {
  Random random(8);
  const BoostOptions directed{.directed = true};
  for (int round = 0; round < 5; ++round) {
    G g(SmallGraph::size);
    const auto arcs = random_arcs(random);
    fill(g, arcs);
    SmallGraph brute;
    for (const auto& [u, v] : arcs) std::same_as<G, Plain> ? brute.add(u, v) : brute.add_arc(u, v);
    edge_four_cycles(g, get(&Link::count, g), directed);
    const BoostWalkIndex index(g, directed);
    for (const auto e : boost::make_iterator_range(edges(g))) {
      const std::array back{std::pair(target(e, g), source(e, g))};
      const int u = g[back[0].first].id;
      const int v = g[back[0].second].id;
      CHECK(g[e].count == brute.three_paths(u, v));
      CHECK(index.count_walks(1, back[0].first, back[0].second) == brute.weight[u][v]);
      CHECK(index.count_walks(1, back)[0] == brute.weight[u][v]);
      std::int64_t paths = 0;
      const auto visit = [&](auto path) {
        paths += brute.weight[u][g[path[1]].id] * brute.weight[g[path[1]].id][v];
        return path[0] == back[0].first && path[2] == back[0].second;
      };
      CHECK(for_each_path(g, back, visit, {.length = 2}, directed));
      CHECK(paths == brute.two_paths(u, v));
    }
  }
}

TEST_CASE("orbits go to maps of arrays or vectors") {
  Linked g(4);
  fill(g, {{3, 1}, {1, 2}, {0, 0}});
  const std::vector nodes(vertices(g).first, vertices(g).second);
  std::map<Linked::vertex_descriptor, std::array<Int128, 15>> by_vertex;
  vertex_orbits(g, boost::make_assoc_property_map(by_vertex));
  CHECK((by_vertex[nodes[1]] == std::array<Int128, 15>{2, 0, 1}));
  CHECK((by_vertex[nodes[3]] == std::array<Int128, 15>{1, 1}));
  std::map<Linked::edge_descriptor, std::vector<int>> by_edge;
  edge_orbits(g, boost::make_assoc_property_map(by_edge));
  CHECK(by_edge[edge(nodes[1], nodes[2], g).first] ==
        std::vector{1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
  CHECK(by_edge[edge(nodes[0], nodes[0], g).first] == std::vector<int>(12));
}

TEST_CASE("link scores come in descriptors") {
  Linked g(4);
  fill(g, {{3, 1}, {1, 2}});
  const std::vector nodes(vertices(g).first, vertices(g).second);
  CHECK(link_scores(g, LinkScore::resource_allocation, std::array{std::pair(nodes[3], nodes[2])}) ==
        std::vector{0.5});
  const auto best = top_link_scores(g, LinkScore::jaccard, 5);
  REQUIRE(best.size() == 1);
  CHECK((best[0].u == nodes[2] && best[0].v == nodes[3] && best[0].score == 1));
  CHECK(top_link_scores_per_vertex(g, LinkScore::jaccard, 5).at(1).u == nodes[3]);
}

TEST_CASE("a count that the map cannot hold throws, and nothing is written") {
  // Vertex 0 is alone. The others form a square whose sides have these multiplicities.
  const auto square = [](std::array<int, 4> copies) {
    Plain g(5);
    for (int side = 0; side < 4; ++side) {
      for (int i = 0; i < copies[side]; ++i) add_edge(1 + side, 1 + (side + 1) % 4, g);
    }
    return g;
  };
  const auto fits = []<class Value>(const Plain& g, Value expected) {
    std::map<std::size_t, Value> counts;
    try {
      vertex_four_cycles(g, boost::make_assoc_property_map(counts), {ParallelEdges::keep});
    } catch (const OverflowError&) {
      CHECK(counts.empty());
      return false;
    }
    CHECK(counts.at(1) == expected);
    return true;
  };
  CHECK(fits(square({127, 1, 1, 1}), std::int8_t{127}));
  CHECK(!fits(square({128, 1, 1, 1}), std::int8_t{}));
  CHECK(fits(square({255, 1, 1, 1}), std::uint8_t{255}));
  CHECK(!fits(square({256, 1, 1, 1}), std::uint8_t{}));
  CHECK(fits(square({64, 64, 64, 64}), float{1 << 24}));
  CHECK(!fits(square({65, 65, 65, 65}), float{}));
}

}  // namespace
}  // namespace pathcount::testing
