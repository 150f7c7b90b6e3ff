// Measures that are built on short paths and cycles: clustering and link prediction.
//
// Every function here may run concurrently with any other use of the graph, and may throw
// Cancelled. Results do not depend on the method or the number of threads, to the last bit.
#pragma once

#include <cstddef>
#include <limits>
#include <pathcount/graph.hpp>
#include <pathcount/integer.hpp>
#include <span>
#include <vector>

namespace pathcount {

/// Each vertex's square clustering coefficient, as networkx defines it: the share of the 4-cycles
/// that could pass through the vertex that do. With q and t its 4-cycles and triangles, d its
/// degree and S its neighbours' degree sum, that is q / ((d-1)S - d(d-1) - 2t - q), or 0 where the
/// denominator is not positive. Takes O(n + m^1.5) time. Throws InputError if graph.is_weighted().
[[nodiscard]] std::vector<double> square_clustering(const Graph& graph,
                                                    const CountOptions& options = {});

/// With weights or kept parallel edges, a path or cycle counts as the product of its weights.
struct Statistics {
  Int128 triangles = 0;
  Int128 four_cycles = 0;
  /// Paths of three edges on four distinct vertices. A path and its reverse are one.
  Int128 three_paths = 0;
  /// The share of those paths that a fourth edge closes: 4 * four_cycles / three_paths, or 0 if
  /// there is no path.
  double robins_alexander = 0;
};

/// Takes O(n + m^1.5) time. Throws OverflowError if weights take a sum past 128 bits.
[[nodiscard]] Statistics statistics(const Graph& graph, const CountOptions& options = {});

// The L3 score (Kovács et al., 2019) of two distinct vertices x and y that no edge joins is the sum
// of 1 / sqrt(k(u) k(v)) over the walks x-u-v-y, where k is the degree. Here alone loops matter: a
// loop adds 1 to k, and may be any step of a walk. Both functions below throw InputError if
// graph.is_weighted(), and use O(n) memory for each thread.

struct ScoredPair {
  Vertex u;
  Vertex v;
  double score;

  friend bool operator==(const ScoredPair&, const ScoredPair&) = default;
};

/// As a `count`, asks for every pair that has a positive score.
inline constexpr std::size_t all_pairs = std::numeric_limits<std::size_t>::max();

/// The `count` pairs with the highest L3 scores, or all that have a positive score if those are
/// fewer. Each has u < v. They come by falling score, then by rising u and v. Takes O(nm) time at
/// worst and O(count) memory for pairs. Throws MemoryLimitError if they do not fit the budget.
[[nodiscard]] std::vector<ScoredPair> top_l3_scores(const Graph& graph, std::size_t count,
                                                    const RunOptions& run = {});

/// The L3 score of each of `pairs`, exactly as top_l3_scores gives it. A pair that is no candidate
/// for a new link, because its vertices are equal or adjacent, gets 0. Takes O(m) time a pair at
/// worst, and much less when pairs share vertices. Throws InputError for an unknown vertex.
[[nodiscard]] std::vector<double> l3_scores(const Graph& graph, std::span<const Edge> pairs,
                                            const RunOptions& run = {});

}  // namespace pathcount
