#include "generators.hpp"

#include <algorithm>
#include <cstdio>
#include <numeric>
#include <pathcount/graph_input.hpp>
#include <random>

namespace pathcount::bench {
namespace {

GraphFile uniform(Vertex count, double probability) {
  std::mt19937_64 engine(1);
  std::bernoulli_distribution joined(probability);
  GraphFile file{VertexLabels(count), {}, {}};
  for (Vertex u = 0; u < count; ++u) {
    for (Vertex v = u + 1; v < count; ++v) {
      if (joined(engine)) file.edges.push_back({u, v});
    }
  }
  return file;
}

GraphFile recursive_matrix(unsigned scale, std::size_t factor) {
  std::mt19937_64 engine(1);
  std::vector<Vertex> names(std::size_t{1} << scale);
  std::iota(names.begin(), names.end(), 0);
  std::shuffle(names.begin(), names.end(), engine);
  GraphFile file{VertexLabels(names.size()), std::vector<Edge>(factor << scale), {}};
  for (Edge& edge : file.edges) {
    Vertex row = 0, column = 0;
    for (unsigned bit = 0; bit < scale; ++bit) {
      // The quadrants have 57, 19, 19 and 5 chances in 100.
      const auto draw = engine() % 100;
      row = 2 * row + static_cast<Vertex>(draw >= 76);
      column = 2 * column + static_cast<Vertex>((draw >= 57) ^ (draw >= 76) ^ (draw >= 95));
    }
    edge = {std::min(names[row], names[column]), std::max(names[row], names[column])};
  }
  std::sort(file.edges.begin(), file.edges.end(),
            [](Edge a, Edge b) { return std::pair(a.u, a.v) < std::pair(b.u, b.v); });
  return file;
}

GraphFile load(const std::string& source) {
  unsigned size = 0, factor = 0;
  double probability = 0;
  if (std::sscanf(source.c_str(), "gnp:%u:%lf", &size, &probability) == 2)
    return uniform(size, probability);
  if (std::sscanf(source.c_str(), "rmat:%u:%u", &size, &factor) == 2 && size < 31)
    return recursive_matrix(size, factor);
  return read_graph(source);
}

}  // namespace

std::vector<Edge> simple_graph(const std::string& source) {
  const GraphFile file = load(source);
  const Graph graph(file.labels.size(), file.edges);
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < file.edges.size(); ++i) {
    if (graph.is_first_of_its_pair(i)) edges.push_back(file.edges[i]);
  }
  return edges;
}

std::vector<Edge> draw_pairs(std::span<const Edge> edges, std::size_t count) {
  std::mt19937_64 engine(2);
  const auto draw = [&] {
    const Edge edge = edges[engine() % edges.size()];
    return engine() % 2 == 0 ? edge.u : edge.v;
  };
  std::vector<Edge> pairs(count);
  for (Edge& pair : pairs) pair = {draw(), draw()};
  return pairs;
}

}  // namespace pathcount::bench
