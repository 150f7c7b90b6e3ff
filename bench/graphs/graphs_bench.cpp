// One timed run on one graph, in a process of its own so that it starts cold, as the command does.
// run.py drives it.
//
//   bench_graphs prepare SOURCE FILE              writes SOURCE's edges to FILE, as raw pairs
//   bench_graphs PROGRAM FILE THREADS PAIRS       PAIRS = 0: 4-cycles per edge; otherwise 3-walks
//
// PROGRAM is auto, matrix, sparse, baseline or graphblas.
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <pathcount/cycles.hpp>
#include <pathcount/walk_index.hpp>

#include "../../src/cli/result_array.hpp"
#include "generators.hpp"
#include "rivals.hpp"

namespace pathcount::bench {
namespace {

/// Pairs past these are not compared, so that a sample can be checked against the whole.
constexpr std::size_t compared_pairs = 10'000;

void write_edges(const std::string& path, std::span<const Edge> edges) {
  std::ofstream file(path, std::ios::binary);
  file.write(reinterpret_cast<const char*>(edges.data()),
             static_cast<std::streamsize>(edges.size_bytes()));
  if (!file.flush()) throw std::runtime_error("cannot write " + path);
}

std::vector<Edge> read_edges(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  const std::streamsize bytes = file.tellg();
  if (bytes <= 0) throw std::runtime_error("no edges in " + path);
  std::vector<Edge> edges(bytes / sizeof(Edge));
  file.seekg(0).read(reinterpret_cast<char*>(edges.data()), bytes);
  return edges;
}

void time_program(const std::string& program, std::span<const Edge> edges, int threads,
                  std::size_t pair_count) {
  Vertex vertex_count = 0;
  for (const auto [u, v] : edges) vertex_count = std::max({vertex_count, u + 1, v + 1});
  const std::vector<Edge> pairs = draw_pairs(edges, pair_count);
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::parallel_for(0, threads, [](int /*thread*/) {});  // starts the scheduler for every program

  const auto begin = std::chrono::steady_clock::now();
  const auto report = [&](std::span<const std::int64_t> answers) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - begin;
    std::uint64_t digest = 0;
    if (!pairs.empty()) answers = answers.first(std::min(answers.size(), compared_pairs));
    for (const std::int64_t answer : answers) digest = digest * 1'000'003 + answer;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::cout << taken.count() << ' ' << digest << ' ' << usage.ru_maxrss * 1024 << '\n';
  };
  if (program == "graphblas" && pairs.empty())
    return report(graphblas_four_cycles(vertex_count, edges, threads));
  if (program == "baseline") {
    return report(pairs.empty() ? baseline_four_cycles(vertex_count, edges)
                                : baseline_three_walks(vertex_count, edges, pairs));
  }
  const std::map<std::string, Method> methods{
      {"auto", Method::automatic}, {"matrix", Method::matrix}, {"sparse", Method::sparse}};
  if (!methods.contains(program)) throw std::runtime_error("no such program: " + program);
  const CountOptions options{.method = methods.at(program),
                             .run = {.threads = static_cast<unsigned>(threads)}};
  const Graph graph(vertex_count, edges, ParallelEdges::merge, options.run);
  cli::ResultArray<std::int64_t> answers(pairs.empty() ? edges.size() : pairs.size());
  if (pairs.empty()) {
    count_per_edge(graph, Cycle::four_cycle, answers.span(), options);
  } else {
    WalkIndex(graph, options, pairs.size()).count(Walk::three_walks, pairs, answers.span());
  }
  report(answers.span());
}

}  // namespace
}  // namespace pathcount::bench

int main(int argc, char** argv) try {
  namespace bench = pathcount::bench;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "prepare") {
    bench::write_edges(words[2], bench::simple_graph(words[1]));
  } else if (words.size() == 4) {
    bench::time_program(words[0], bench::read_edges(words[1]), std::stoi(words[2]),
                        std::stoul(words[3]));
  } else {
    std::cerr << "usage: bench_graphs prepare SOURCE FILE | PROGRAM FILE THREADS PAIRS\n";
    return 2;
  }
} catch (const std::exception& error) {
  std::cerr << "bench_graphs: " << error.what() << '\n';
  return 1;
}
