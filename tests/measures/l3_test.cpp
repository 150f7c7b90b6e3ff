#include <algorithm>
#include <cmath>
#include <pathcount/errors.hpp>
#include <pathcount/measures.hpp>

#include "dense_graph.hpp"

namespace pathcount::testing {
namespace {

/// Adds up every walk, one by one.
std::vector<std::vector<double>> brute_l3(const DenseGraph& g) {
  std::vector<std::vector<Vertex>> next(g.size);
  for (Vertex u = 0; u < g.size; ++u) {
    for (Vertex v = 0; v < g.size; ++v) {
      if (g.joined[u][v]) next[u].push_back(v);
    }
  }
  std::vector scores(g.size, std::vector<double>(g.size));
  for (Vertex x = 0; x < g.size; ++x) {
    for (const Vertex u : next[x]) {
      for (const Vertex v : next[u]) {
        for (const Vertex y : next[v]) {
          if (x == y || g.joined[x][y]) continue;
          scores[x][y] += 1 / std::sqrt(next[u].size() * next[v].size());
        }
      }
    }
  }
  return scores;
}

TEST_CASE("L3 scores match the sum over walks") {
  Random random(3);
  for (unsigned round = 0; round < 80; ++round) {
    // Rows of the large sparse graphs are scattered; those of the small dense ones are gathered.
    const Vertex n = 1 + random.below(round % 8 == 0 ? 200 : 24);
    const DenseGraph dense(random, n, random.below(round % 8 == 0 ? 2 * n : 5 * n));
    const Graph graph(n, dense.edges);
    const auto expected = brute_l3(dense);

    std::vector<Edge> pairs;
    for (Vertex i = 0; i < n * n; ++i) pairs.push_back({i / n, i % n});
    const auto scores = l3_scores(graph, pairs, {.threads = 1 + round % 4});
    std::vector<ScoredPair> ranked;
    for (const auto [u, v] : pairs) {
      const double score = scores[u * n + v];
      CHECK(std::abs(score - expected[u][v]) <= 1e-12 * expected[u][v]);
      CHECK(score == scores[v * n + u]);
      if (u < v && score > 0) ranked.push_back({u, v, score});
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const ScoredPair& a, const ScoredPair& b) { return a.score > b.score; });

    for (const std::size_t count : {all_pairs, ranked.size(), ranked.size() / 3, 5UL, 1UL, 0UL}) {
      ranked.resize(std::min(count, ranked.size()));
      if (count > ranked.size() && count != all_pairs) continue;
      CHECK(top_l3_scores(graph, count, {.threads = 1 + random.below(4)}) == ranked);
    }
  }
}

Graph ring(Vertex size) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < size; ++v) edges.push_back({v, (v + 1) % size});
  return {size, edges};
}

TEST_CASE("L3 breaks ties by vertex, and needs memory only for the pairs that it returns") {
  const Graph graph = ring(5000);
  const auto top = top_l3_scores(graph, 3, {.memory_bytes = 1});
  const double half = top.at(0).score;
  CHECK(half == doctest::Approx(0.5));
  CHECK(top == std::vector<ScoredPair>{{0, 3, half}, {0, 4997, half}, {1, 4, half}});
  CHECK(top_l3_scores(graph, all_pairs).size() == 5000);
  CHECK_THROWS_AS((void)top_l3_scores(graph, all_pairs, {.memory_bytes = 1}), MemoryLimitError);
}

TEST_CASE("a loop adds to the degree and may be any step") {
  for (const Vertex looped : {0, 1, 2}) {
    const std::vector<Edge> edges{{0, 1}, {1, 2}, {looped, looped}, {looped, looped}};
    const auto top = top_l3_scores(Graph(3, edges), all_pairs);
    REQUIRE(top.size() == 1);
    CHECK(top[0].score == doctest::Approx(looped == 1 ? 1.0 / 3 : 1.0 / 2));
  }
}

TEST_CASE("L3 reports progress, stops when asked and checks its input") {
  const Graph graph = ring(100);
  double share = 0;
  (void)top_l3_scores(graph, 1, {.progress = [&](double done) { share = done; }});
  CHECK(share == 1);

  std::stop_source source;
  source.request_stop();
  CHECK_THROWS_AS((void)top_l3_scores(graph, 1, {.stop = source.get_token()}), Cancelled);

  const std::vector<Edge> twice{{0, 100}, {0, 100}};
  CHECK_THROWS_AS((void)l3_scores(graph, twice), InputError);
  CHECK_THROWS_AS((void)top_l3_scores(Graph(101, twice, ParallelEdges::keep), 1), InputError);
  CHECK(top_l3_scores(Graph(0, {}), 1).empty());
}

}  // namespace
}  // namespace pathcount::testing
