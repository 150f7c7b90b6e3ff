#include "walks/sweep/sweep.hpp"

#include "base/run.hpp"
#include "brute_force.hpp"
#include "matrix/instruction_sets.hpp"

namespace pathcount::testing {
namespace {

std::vector<std::int64_t> swept(const Graph& graph, Walk walk, std::span<const Edge> pairs,
                                std::optional<sweep::Kernel> kernel, unsigned threads) {
  std::vector<std::int64_t> counts(pairs.size(), -1);
  const CountOptions options{.run = {.threads = threads}};
  run_job(options.run, [&] {
    sweep::Sweep(graph, walk, pairs, options, std::size_t{1} << 30, kernel)
        .run<std::int64_t>(counts);
  });
  return counts;
}

std::vector<std::int64_t> looked_up(const BruteForce<>& expected, Walk walk,
                                    std::span<const Edge> pairs) {
  std::vector<std::int64_t> counts;
  for (const auto [u, v] : pairs)
    counts.push_back(static_cast<std::int64_t>(expected.count(walk, u, v)));
  return counts;
}

std::vector<Edge> some_pairs(Random& random, Vertex vertex_count, std::size_t count) {
  std::vector<Edge> pairs(count);
  for (Edge& pair : pairs) pair = {random.below(vertex_count), random.below(vertex_count)};
  return pairs;
}

}  // namespace

TEST_CASE("every sweep kernel matches brute force under every instruction set") {
  Random random(71);
  for (unsigned round = 0; round < 9; ++round) {
    const EdgeList list = round % 3 == 0   ? uniform_graph(random, 10 + 9 * round, 0.4)
                          : round % 3 == 1 ? hub_graph(random, 4, 60)
                                           : skewed_graph(random, 150, 500);
    const BruteForce expected(list);
    const Graph graph = list.graph();
    const auto pairs =
        some_pairs(random, list.vertex_count, round == 3 ? 40'000 : 40 + 300 * round);
    for (const Walk walk : all_walks) {
      const auto answers = looked_up(expected, walk, pairs);
      const unsigned threads = 1 + round % 4;
      CHECK(swept(graph, walk, pairs, {}, threads) == answers);
      CHECK(swept(graph, walk, pairs, sweep::Kernel::scan, threads) == answers);
      CHECK(swept(graph, walk, pairs, sweep::Kernel::row, threads) == answers);
      matrix::for_each_instruction_set(
          [&] { CHECK(swept(graph, walk, pairs, sweep::Kernel::panel, threads) == answers); });
    }
  }
}

TEST_CASE("sweeps are exact on both sides of the largest lane value") {
  for (const Vertex leaves : {16'383U, 16'384U, 70'000U}) {
    const Graph graph = complete_bipartite(5, leaves).graph();
    const std::vector<Edge> pairs{{0, 5}, {9, 4}, {0, 1}, {5, 6}};
    const std::int64_t across = 5 * std::int64_t{leaves};
    CHECK(swept(graph, Walk::three_walks, pairs, sweep::Kernel::panel, 2) ==
          std::vector<std::int64_t>{across, across, 0, 0});
  }
}

TEST_CASE("an index sweeps a large batch, in pieces if memory is short, and as its method says") {
  Random random(72);
  const EdgeList list = uniform_graph(random, 150, 0.3);
  const auto pairs = some_pairs(random, list.vertex_count, 6000);
  const auto answers = looked_up(BruteForce(list), Walk::simple_three_paths, pairs);
  int sweeps = 0, products = 0;
  const auto run = [&](Method method, std::size_t memory_bytes) {
    sweeps = products = 0;
    const auto listen = [&](std::string_view line) {
      sweeps += line.starts_with("sweep") ? 1 : 0;
      products += line.find("matrix products") != std::string_view::npos ? 1 : 0;
    };
    const WalkIndex index(
        list.graph(), {.method = method, .run = {.memory_bytes = memory_bytes, .explain = listen}});
    CHECK(index.count(Walk::simple_three_paths, pairs) == answers);
  };
  run(Method::automatic, 0);
  CHECK((sweeps == 1 && products == 1));
  run(Method::sparse, 0);
  CHECK((sweeps == 1 && products == 0));
  run(Method::sparse, 110'000);
  CHECK(sweeps > 1);
  run(Method::matrix, 0);
  CHECK(sweeps == 0);
}

}  // namespace pathcount::testing
