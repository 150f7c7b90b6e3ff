// Static trellised grids: all updates come first, and each covers whole rows or whole columns.
//
//   const auto factory = add_set_sum_by_walks();
//   const auto solver = factory({4, 4, {{Update::add, Axis::rows, {0, 2}, 3}}});
//   const Int128 sum = solver->solve({{1, 4}, {0, 2}});  // rows, then columns: 6
//
// reductions.hpp has the rules that all solvers and factories follow.
#pragma once

#include <cstdint>
#include <memory>
#include <pathcount/grid_types.hpp>
#include <pathcount/reductions.hpp>
#include <vector>

namespace pathcount::reductions {

enum class Axis : std::uint8_t { rows, columns };

/// Applies `kind`, which is Update::set or Update::add, to a range of whole rows or whole columns.
struct TrellisUpdate {
  Update kind = Update::set;
  Axis axis = Axis::rows;
  Range range;
  std::int64_t constant = 0;
};

/// A grid that starts at 0, and its updates in order. Sides may be any size that is not negative.
struct Trellis {
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::vector<TrellisUpdate> updates = {};
};

/// The sum of a box, given as its rows and then its columns. All updates are sets.
struct TrellisSetSum {
  using Instance = Trellis;
  using Question = RangePair;
};

/// The same, with adds among the sets.
struct TrellisAddSetSum {
  using Instance = Trellis;
  using Question = RangePair;
};

/// For u updates, two instances of size O(u), built at the first query; O(1) queries a query.
Factory<TrellisSetSum> set_sum_from_inversions(const Factory<Inversions>& target);

/// As above for the sets, and two instances of size O(u log u) for the adds.
Factory<TrellisAddSetSum> add_set_sum_from_inversions(const Factory<IndexedInversions>& for_adds,
                                                      const Factory<Inversions>& for_sets);

/// One grid with n updates; one query a query. Weights go through weighted_from_unweighted.
Factory<Inversions> inversions_from_set_sum(const Factory<TrellisSetSum>& target);

/// The whole chains, through inversions and equal pairs to WalkIndex. `options` serve each index.
Factory<TrellisSetSum> set_sum_by_walks(const CountOptions& options = {},
                                        const std::shared_ptr<WalkStatistics>& statistics = {});
Factory<TrellisAddSetSum> add_set_sum_by_walks(
    const CountOptions& options = {}, const std::shared_ptr<WalkStatistics>& statistics = {});

}  // namespace pathcount::reductions
