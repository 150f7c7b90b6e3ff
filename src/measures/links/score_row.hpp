// One row of scores at a time, in one thread's working space.
#pragma once

#include "measures/links/score_graph.hpp"

namespace pathcount::measures {

/// Sums by vertex that are mostly 0, with a list of the others.
class SparseSums {
 public:
  static constexpr std::size_t bytes_per_vertex = sizeof(double) + sizeof(Rank);

  explicit SparseSums(Rank size)
      : sums_(Buffer<double>::zeroed(size)), places_(std::size_t{size} + 1) {}

  double& operator[](Rank v) { return sums_[v]; }
  double operator[](Rank v) const { return sums_[v]; }
  /// In order of their first terms.
  [[nodiscard]] std::span<Rank> places() { return {places_.data(), count_}; }

  /// Adds `term`, which must be positive, at each of `vertices`.
  void add(std::span<const Rank> vertices, double term);
  void clear();

  /// Calls visit(place, sum) for each place, the latest first, and leaves all sums 0.
  template <class Visit>
  void drain(const Visit& visit) {
    double* sums = sums_.data();
    const Rank* places = places_.data();
    for (std::size_t i = std::exchange(count_, 0); i-- > 0;) {
      visit(places[i], std::exchange(sums[places[i]], 0));
    }
  }

 private:
  Buffer<double> sums_;
  Buffer<Rank> places_;
  std::size_t count_ = 0;
};

class ScoreRow {
 public:
  explicit ScoreRow(const ScoreGraph& graph) : graph_(graph), sums_(graph.first_dead_end()) {}

  /// Takes all steps from `x` but the last.
  Ceiling start(Rank x);

  /// The vertices that those steps reach, and the sum at each.
  [[nodiscard]] std::span<Rank> reached() { return sums_.places(); }
  [[nodiscard]] double sum_at(Rank v) const { return sums_[v]; }

  /// The entry in column `y`, which is not x. For L3 they must not be adjacent.
  [[nodiscard]] double entry(Rank y) const {
    double sum = 0;
    for (const Rank v : graph_.inner_neighbours(y)) sum += sums_[v];
    return sum;
  }

 private:
  const ScoreGraph& graph_;
  SparseSums sums_;
};

}  // namespace pathcount::measures
