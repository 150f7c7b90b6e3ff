// Seeded graphs for property tests.
#pragma once

#include <algorithm>
#include <pathcount/graph.hpp>
#include <vector>

#include "testing.hpp"

namespace pathcount::testing {

/// A graph as a caller gives it: in any order, perhaps with loops and repeats.
struct EdgeList {
  Vertex vertex_count = 0;
  std::vector<Edge> edges = {};
  std::vector<std::int64_t> weights = {};  ///< empty if it is unweighted
  bool directed = false;

  [[nodiscard]] Graph graph() const {
    if (directed && weights.empty()) return Graph::directed(vertex_count, edges);
    if (directed) return Graph::directed(vertex_count, edges, weights);
    return weights.empty() ? Graph(vertex_count, edges) : Graph(vertex_count, edges, weights);
  }
};

inline EdgeList uniform_graph(Random& random, Vertex vertex_count, double density) {
  EdgeList list{vertex_count};
  for (Vertex u = 0; u < vertex_count; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (random.chance(density))
        list.edges.push_back(random.chance(0.5) ? Edge{u, v} : Edge{v, u});
    }
  }
  std::shuffle(list.edges.begin(), list.edges.end(), random.engine());
  return list;
}

/// A few hubs among sparse vertices, so that every degree class meets every other.
inline EdgeList hub_graph(Random& random, Vertex hubs, Vertex others) {
  EdgeList list{hubs + others};
  for (Vertex u = 0; u < list.vertex_count; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      const double density = u < hubs ? 0.8 : v < hubs ? 0.2 * (u % 3) : 2.0 / others;
      if (random.chance(density)) list.edges.push_back({u, v});
    }
  }
  std::shuffle(list.edges.begin(), list.edges.end(), random.engine());
  return list;
}

/// Degrees with a heavy tail, and some loops and repeats.
inline EdgeList skewed_graph(Random& random, Vertex vertex_count, std::size_t edge_count) {
  const auto end = [&] { return random.below(1 + random.below(1 + random.below(vertex_count))); };
  EdgeList list{vertex_count};
  while (list.edges.size() < edge_count) list.edges.push_back({end(), end()});
  return list;
}

inline EdgeList complete_bipartite(Vertex left, Vertex right) {
  EdgeList list{left + right};
  for (Vertex u = 0; u < left; ++u) {
    for (Vertex v = 0; v < right; ++v) list.edges.push_back({u, left + v});
  }
  return list;
}

/// Gives each edge a weight of either sign, up to `largest` in magnitude.
inline EdgeList with_weights(Random& random, EdgeList list, std::int64_t largest) {
  list.weights.resize(list.edges.size());
  for (std::int64_t& weight : list.weights) weight = random.between(-largest, largest);
  return list;
}

/// Makes the edges arcs, and gives some of them an opposite.
inline EdgeList with_directions(Random& random, EdgeList list, double opposite_share = 0.3) {
  list.directed = true;
  for (std::size_t i = 0, count = list.edges.size(); i < count; ++i) {
    if (random.chance(0.5)) std::swap(list.edges[i].u, list.edges[i].v);
    if (!random.chance(opposite_share)) continue;
    list.edges.push_back({list.edges[i].v, list.edges[i].u});
    if (!list.weights.empty()) list.weights.push_back(list.weights[random.below(count)]);
  }
  return list;
}

inline std::vector<Edge> all_pairs(Vertex vertex_count) {
  std::vector<Edge> pairs;
  for (Vertex u = 0; u < vertex_count; ++u) {
    for (Vertex v = 0; v < vertex_count; ++v) pairs.push_back({u, v});
  }
  return pairs;
}

}  // namespace pathcount::testing
