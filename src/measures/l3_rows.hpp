// L3 scores are entries of A D A D A, where A is the adjacency matrix with its loops and D holds
// 1 / sqrt(degree). A row is found by taking two steps from its vertex x, which leaves a sum at
// each vertex v reached, and then a last step for just the columns that are wanted.
//
// A pair always belongs to the row of its lower rank, and every sum runs in order of rank, so a
// score has the same bits however it is asked for.
#pragma once

#include <pathcount/graph.hpp>
#include <vector>

#include "graph/graph_data.hpp"

namespace pathcount::measures {

using graph::Rank;

/// What all rows share.
class L3Graph {
 public:
  /// Keeps a reference to `graph`, which must not be weighted.
  explicit L3Graph(const Graph& graph);

  /// Here a vertex with a loop is its own neighbour.
  [[nodiscard]] const graph::Lists& lists() const { return lists_; }
  /// 1 / sqrt(degree).
  [[nodiscard]] double damping(Rank u) const { return damping_[u]; }
  /// The sum of the neighbours' damping.
  [[nodiscard]] double reach(Rank u) const { return reach_[u]; }
  /// From this rank on no vertex has two neighbours, so a walk that enters one can only turn back.
  [[nodiscard]] Rank first_dead_end() const { return first_dead_end_; }
  /// A rank from which on `factor * reach` is surely below `score`.
  [[nodiscard]] Rank first_hopeless(double factor, double score) const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  graph::Lists lists_;
  Buffer<graph::Arc> starts_;  ///< of the lists with loops; empty if there are none
  Buffer<Rank> targets_;
  std::vector<double> damping_;
  std::vector<double> reach_;
  std::vector<double> largest_reach_from_;
  Rank first_dead_end_ = 0;
};

/// One thread's working space.
class L3Row {
 public:
  struct Entry {
    Rank column;
    double score;
  };

  static constexpr std::size_t bytes_per_vertex = 2 * sizeof(double) + sizeof(Rank) + sizeof(Entry);

  explicit L3Row(const L3Graph& graph);

  /// Takes the first two steps from `x`.
  void start(Rank x);

  /// The score of x and `y`, which must be distinct and not adjacent.
  [[nodiscard]] double score(Rank y) const;

  /// The columns above x that are not adjacent to it and score at least `least`, which is positive.
  /// Valid until the next call.
  [[nodiscard]] std::span<const Entry> entries(double least);

 private:
  /// Visits every column below `end`: best when most of them have a score.
  void gather(Rank end);
  /// Visits only the columns that have a score.
  void scatter(Rank end);

  const L3Graph& graph_;
  Rank x_ = 0;
  std::vector<double> sums_;  ///< by v: over the walks x-u-v, damping(u) * damping(v)
  std::vector<Rank> reached_;
  double largest_undamped_sum_ = 0;
  std::vector<double> scores_;  ///< all 0 between calls
  std::vector<Entry> entries_;
};

}  // namespace pathcount::measures
