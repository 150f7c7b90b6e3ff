// What the library is timed against. Each takes a simple graph and answers in input order.
#pragma once

#include <cstdint>
#include <pathcount/graph.hpp>
#include <span>
#include <vector>

namespace pathcount::bench {

using Answers = std::vector<std::int64_t>;

/// Wedge counting in degree order, on oneTBB's threads, with private sums for each.
Answers baseline_four_cycles(Vertex vertex_count, std::span<const Edge> edges);

/// Each pair alone: marks one end's neighbours and scans two steps from the cheaper end.
Answers baseline_three_walks(Vertex vertex_count, std::span<const Edge> edges,
                             std::span<const Edge> pairs);

/// A^2, then A^3 masked by the edges. Throws if SuiteSparse:GraphBLAS is not built in.
Answers graphblas_four_cycles(Vertex vertex_count, std::span<const Edge> edges, int threads);

}  // namespace pathcount::bench
