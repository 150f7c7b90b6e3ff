// What the library is timed against. Each takes a simple graph and answers in input order.
#pragma once

#include <cstdint>
#include <pathcount/graph.hpp>
#include <span>
#include <vector>

namespace pathcount::bench {

struct Input {
  Vertex vertex_count;
  std::span<const Edge> edges;
  std::span<const Edge> pairs;  ///< for walks
};

/// A total is one answer.
using Answers = std::vector<std::int64_t>;

// These run on the threads of the current oneTBB arena.
Answers baseline_edge_four_cycles(const Input& input);
Answers baseline_total_four_cycles(const Input& input);
Answers baseline_edge_triangles(const Input& input);
Answers baseline_total_triangles(const Input& input);
Answers baseline_three_walks(const Input& input);

/// A^2, then A^3 masked by the edges. Throws if SuiteSparse:GraphBLAS is not built in.
Answers graphblas_four_cycles(Vertex vertex_count, std::span<const Edge> edges, int threads);

}  // namespace pathcount::bench
