#include "measures/links/score_row.hpp"

#include <bit>
#include <cmath>

namespace pathcount::measures {

void SparseSums::add(std::span<const Rank> vertices, double term) {
  double* sums = sums_.data();
  Rank* next = places_.data() + count_;
  for (const Rank v : vertices) {
    const double before = sums[v];
    // Whether a place is new is too hard to predict for a branch.
    *next = v;
    next += std::bit_cast<std::uint64_t>(before) == 0 ? 1 : 0;
    sums[v] = before + term;
  }
  count_ = static_cast<std::size_t>(next - places_.data());
}

void SparseSums::clear() {
  drain([](Rank /*place*/, double /*sum*/) {});
}

Ceiling ScoreRow::start(Rank x) {
  sums_.clear();
  const double* weights = graph_.weights();
  if (graph_.takes_three_steps()) {
    for (const Rank u : graph_.inner_neighbours(x)) {
      sums_.add(graph_.inner_neighbours(u), weights[u]);
    }
    // A walk that is back at x ends at one of its neighbours.
    if (x < graph_.first_dead_end()) sums_[x] = 0;
  } else {
    sums_.add(graph_.inner_neighbours(x), 1);
  }
  Ceiling ceiling{.total = 0};
  for (const Rank v : reached()) {
    ceiling.ratio = std::max(ceiling.ratio, sums_[v]);
    const double sum = sums_[v] *= weights[v];
    ceiling.norm += sum * sum;
    ceiling.total += sum;
  }
  ceiling.norm = std::sqrt(ceiling.norm);
  return ceiling;
}

}  // namespace pathcount::measures
