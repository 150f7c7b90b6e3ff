// Seeded workloads.
#pragma once

#include <pathcount/graph.hpp>
#include <string>
#include <vector>

namespace pathcount::bench {

/// The distinct edges of a graph file, or of "gnp:N:P" (each pair joined with probability P) or
/// "rmat:SCALE:FACTOR" (the Graph 500 recipe: FACTOR x 2^SCALE draws).
std::vector<Edge> simple_graph(const std::string& source);

/// Pairs whose ends are drawn in proportion to degree.
std::vector<Edge> draw_pairs(std::span<const Edge> edges, std::size_t count);

}  // namespace pathcount::bench
