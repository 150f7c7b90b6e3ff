// One timed run on one graph, in a process of its own so that it starts cold, as the command does.
// run.py drives it.
//
//   bench_graphs prepare SOURCE FILE              writes SOURCE's edges to FILE, as raw pairs
//   bench_graphs JOB PROGRAM FILE THREADS PAIRS   prints the seconds and a digest of the answers
//
// PROGRAM is auto, matrix, sparse, baseline or graphblas. Only walks use PAIRS.
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <pathcount/cycles.hpp>
#include <pathcount/memory_budget.hpp>
#include <pathcount/walk_index.hpp>

#include "generators.hpp"
#include "rivals.hpp"

namespace pathcount::bench {
namespace {

struct Job {
  std::optional<Cycle> cycle;  ///< or else 3-walks
  bool total;
  Answers (*baseline)(const Input&);
};

Job job_named(const std::string& name) {
  if (name == "cycles") return {Cycle::four_cycle, false, baseline_edge_four_cycles};
  if (name == "total-cycles") return {Cycle::four_cycle, true, baseline_total_four_cycles};
  if (name == "triangles") return {Cycle::triangle, false, baseline_edge_triangles};
  if (name == "total-triangles") return {Cycle::triangle, true, baseline_total_triangles};
  if (name == "walks") return {std::nullopt, false, baseline_three_walks};
  throw std::runtime_error("no such job: " + name);
}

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

/// Builds and counts as the command does. Like the rivals, it pays for freeing all but the answers.
std::span<const std::int64_t> run_library(const Job& job, const Input& input,
                                          const CountOptions& options,
                                          std::pmr::polymorphic_allocator<std::int64_t> memory) {
  const std::size_t size = job.total ? 1 : job.cycle ? input.edges.size() : input.pairs.size();
  const std::span answers(memory.allocate(size), size);
  const Graph graph =
      job.cycle && !job.total
          ? Graph(input.vertex_count, input.edges, ParallelEdges::merge, options.run)
          : Graph::without_edge_numbers(input.vertex_count, input.edges, options.run);
  if (!job.cycle) {
    WalkIndex(graph, options, size).count(Walk::three_walks, input.pairs, answers);
  } else if (job.total) {
    answers[0] = job.cycle == Cycle::triangle ? total_triangles(graph, options)
                                              : total_four_cycles(graph, options);
  } else {
    count_per_edge(graph, *job.cycle, answers, options);
  }
  return answers;
}

void time_program(const Job& job, const std::string& program, std::span<const Edge> edges,
                  int threads, std::size_t pair_count) {
  const std::vector<Edge> pairs = draw_pairs(edges, job.cycle ? 0 : pair_count);
  Input input{0, edges, pairs};
  for (const auto [u, v] : edges) input.vertex_count = std::max({input.vertex_count, u + 1, v + 1});
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::parallel_for(0, threads, [](int /*thread*/) {});  // starts the scheduler for every program

  const auto begin = std::chrono::steady_clock::now();
  const auto report = [&](std::span<const std::int64_t> answers) {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - begin;
    std::uint64_t digest = 0;
    for (const std::int64_t answer : answers) digest = digest * 1'000'003 + answer;
    std::cout << taken.count() << ' ' << digest << '\n';
  };
  if (program == "graphblas" && job.cycle == Cycle::four_cycle && !job.total)
    return report(graphblas_four_cycles(input.vertex_count, edges, threads));
  if (program == "baseline")
    return tbb::task_arena(threads).execute([&] { report(job.baseline(input)); });
  const std::map<std::string, Method> methods{
      {"auto", Method::automatic}, {"matrix", Method::matrix}, {"sparse", Method::sparse}};
  if (!methods.contains(program)) throw std::runtime_error(program + " cannot do this job");
  const auto budget = std::make_shared<MemoryBudget>();
  std::pmr::monotonic_buffer_resource answers(budget.get());
  const RunOptions run{.threads = static_cast<unsigned>(threads), .budget = budget};
  report(run_library(job, input, {.method = methods.at(program), .run = run}, &answers));
}

}  // namespace
}  // namespace pathcount::bench

int main(int argc, char** argv) try {
  namespace bench = pathcount::bench;
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 3 && words[0] == "prepare") {
    bench::write_edges(words[2], bench::simple_graph(words[1]));
  } else if (words.size() == 5) {
    bench::time_program(bench::job_named(words[0]), words[1], bench::read_edges(words[2]),
                        std::stoi(words[3]), std::stoul(words[4]));
  } else {
    std::cerr << "usage: bench_graphs prepare SOURCE FILE | JOB PROGRAM FILE THREADS PAIRS\n";
    return 2;
  }
} catch (const std::exception& error) {
  std::cerr << "bench_graphs: " << error.what() << '\n';
  return 1;
}
