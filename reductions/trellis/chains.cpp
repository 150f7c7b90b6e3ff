// The trellis's public factories.
//
// Inversions from set/sum: take values in increasing order, setting their rows to 1 and then their
// columns to 0. A cell ends as 1 exactly when its row's value is the greater.
#include <algorithm>
#include <pathcount/trellis.hpp>

#include "arrays/corner_solver.hpp"
#include "trellis/sums.hpp"

namespace pathcount::reductions {
namespace {

template <class Problem>
Factory<Problem> sum_factory(trellis::Targets targets) {
  return Factory<Problem>(
      [shared = std::make_shared<const trellis::Targets>(std::move(targets))](const Trellis& grid) {
        return trellis::build_sum_solver(grid, shared);
      });
}

Trellis comparison_grid(const ArrayPair& pair) {
  Trellis grid{arrays::length(pair.first.values), arrays::length(pair.second.values)};
  for (std::int64_t i = 0; i < grid.rows; ++i) {
    grid.updates.push_back({Update::set, Axis::rows, {i, i + 1}, 1});
  }
  for (std::int64_t j = 0; j < grid.columns; ++j) {
    grid.updates.push_back({Update::set, Axis::columns, {j, j + 1}, 0});
  }
  const auto order = [&](const TrellisUpdate& update) {
    const WeightedArray& array = update.axis == Axis::rows ? pair.first : pair.second;
    return std::pair(array.values[update.range.lo], update.axis);
  };
  std::sort(grid.updates.begin(), grid.updates.end(),
            [&](const TrellisUpdate& a, const TrellisUpdate& b) { return order(a) < order(b); });
  return grid;
}

Factory<Inversions> inversions_by_walks(const CountOptions& options,
                                        const std::shared_ptr<WalkStatistics>& statistics) {
  return inversions_from_equal_pairs(Factory<EqualPairs>(
      arrays::through_two_walks(two_walks_by_index(options, statistics), {options.run})));
}

}  // namespace

Factory<TrellisSetSum> set_sum_from_inversions(const Factory<Inversions>& target) {
  return sum_factory<TrellisSetSum>({target});
}

Factory<TrellisAddSetSum> add_set_sum_from_inversions(const Factory<IndexedInversions>& for_adds,
                                                      const Factory<Inversions>& for_sets) {
  return sum_factory<TrellisAddSetSum>({for_sets, for_adds});
}

Factory<Inversions> inversions_from_set_sum(const Factory<TrellisSetSum>& target) {
  return weighted_from_unweighted(Factory<Inversions>(
      [target](const ArrayPair& pair) { return target(comparison_grid(pair)); }));
}

Factory<TrellisSetSum> set_sum_by_walks(const CountOptions& options,
                                        const std::shared_ptr<WalkStatistics>& statistics) {
  return set_sum_from_inversions(inversions_by_walks(options, statistics));
}

Factory<TrellisAddSetSum> add_set_sum_by_walks(const CountOptions& options,
                                               const std::shared_ptr<WalkStatistics>& statistics) {
  return add_set_sum_from_inversions(inversions_from_equal_pairs(equal_pairs_from_walks(
                                         three_walks_by_index(options, statistics))),
                                     inversions_by_walks(options, statistics));
}

}  // namespace pathcount::reductions
