// Times reading an edge list against an fscanf loop, reading text labels against a hash map, and
// writing counts against an fprintf loop.
// usage: bench_io [THREADS [REPEATS]]    Files go to the system's temporary folder.
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <pathcount/graph_input.hpp>
#include <pathcount/output.hpp>
#include <random>
#include <unordered_map>

namespace {

using pathcount::Edge;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

File open_file(const std::string& path, const char* mode) {
  File file(std::fopen(path.c_str(), mode), std::fclose);
  if (!file) throw std::runtime_error("cannot open " + path);
  return file;
}

bool have_same_bytes(const std::string& first, const std::string& second) {
  std::ifstream a(first);
  std::ifstream b(second);
  using Bytes = std::istreambuf_iterator<char>;
  return std::equal(Bytes(a), Bytes(), Bytes(b), Bytes());
}

/// Runs `work`, and keeps the least time so far in `best`.
void time_into(double& best, const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  best = std::min(best,
                  std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

/// Ends are uniform over a tenth as many ids as edges, from 1, so they have to be renumbered.
void make_edge_list(const std::string& path, std::size_t edges, bool named) {
  std::mt19937_64 random(1);
  const File file = open_file(path, "w");
  for (std::size_t i = 0; i < edges; ++i) {
    const std::size_t u = 1 + random() % (edges / 10);
    std::fprintf(file.get(), named ? "gene_%zu,gene_%zu,0.5\n" : "%zu %zu\n", u,
                 1 + random() % (edges / 10));
  }
}

void report(std::size_t size, const char* job, double seconds, const char* rival, double rival_s) {
  std::printf("%9zu edges  %-5s %7.4f s  %5.1f ns/edge   %-7s %7.4f s  %5.1fx\n", size, job,
              seconds, 1e9 * seconds / static_cast<double>(size), rival, rival_s,
              rival_s / seconds);
}

void measure(const std::string& folder, std::size_t size, unsigned threads, int repeats) {
  const std::string input = folder + "/edges";
  const std::string ours = folder + "/ours";
  const std::string theirs = folder + "/theirs";
  make_edge_list(input, size, false);
  std::mt19937_64 random(2);
  std::vector<std::int64_t> counts(size);
  for (std::int64_t& count : counts)
    count = static_cast<std::int64_t>(random() >> (40 + random() % 24));

  double read_s = 1e9, fscanf_s = 1e9, write_s = 1e9, fprintf_s = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    pathcount::GraphFile graph;
    std::vector<Edge> edges;
    time_into(read_s, [&] { graph = pathcount::read_graph(input, {.text = {.run = {threads}}}); });
    time_into(fscanf_s, [&] {
      const File file = open_file(input, "r");
      for (Edge edge{}; std::fscanf(file.get(), "%u %u", &edge.u, &edge.v) == 2;)
        edges.push_back(edge);
    });
    std::filesystem::remove(ours);
    std::filesystem::remove(theirs);
    time_into(write_s, [&] {
      pathcount::ResultWriter writer(ours, {.header = false, .run = {threads}});
      writer.write_pairs(graph.labels, graph.edges, "count", counts);
      writer.finish();
    });
    time_into(fprintf_s, [&] {
      const File file = open_file(theirs, "w");
      for (std::size_t i = 0; i < edges.size(); ++i) {
        std::fprintf(file.get(), "%u\t%u\t%" PRId64 "\n", edges[i].u, edges[i].v, counts[i]);
      }
    });
  }
  if (!have_same_bytes(ours, theirs)) throw std::runtime_error("the two outputs differ");
  report(size, "read", read_s, "fscanf", fscanf_s);
  report(size, "write", write_s, "fprintf", fprintf_s);
}

std::vector<Edge> read_with_hash_map(const std::string& path) {
  std::unordered_map<std::string, pathcount::Vertex> vertices;
  const auto vertex = [&](std::string label) {
    return vertices.try_emplace(std::move(label), vertices.size()).first->second;
  };
  std::vector<Edge> edges;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const std::size_t second = line.find(',') + 1;
    edges.push_back({vertex(line.substr(0, second - 1)),
                     vertex(line.substr(second, line.find(',', second) - second))});
  }
  return edges;
}

void measure_names(const std::string& folder, std::size_t size, unsigned threads, int repeats) {
  const std::string input = folder + "/edges";
  make_edge_list(input, size, true);
  double read_s = 1e9, map_s = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    pathcount::GraphFile graph;
    std::vector<Edge> edges;
    time_into(read_s, [&] { graph = pathcount::read_graph(input, {.text = {.run = {threads}}}); });
    time_into(map_s, [&] { edges = read_with_hash_map(input); });
    if (graph.edges != edges) throw std::runtime_error("the two graphs differ");
  }
  report(size, "names", read_s, "map", map_s);
}

}  // namespace

int main(int argc, char** argv) {
  const auto folder =
      std::filesystem::temp_directory_path() / ("bench_io-" + std::to_string(::getpid()));
  int status = 0;
  try {
    const unsigned threads = argc > 1 ? std::stoi(argv[1]) : 0;
    const int repeats = argc > 2 ? std::max(1, std::stoi(argv[2])) : 3;
    std::filesystem::create_directory(folder);
    for (const std::size_t size : {1'000'000, 10'000'000}) {
      measure(folder, size, threads, repeats);
      measure_names(folder, size, threads, repeats);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_io: %s\n", error.what());
    status = 1;
  }
  std::filesystem::remove_all(folder);
  return status;
}
