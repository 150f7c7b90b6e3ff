#include <pathcount/trellis.hpp>

#include "../arrays/brute_force.hpp"
#include "trellis/sums.hpp"

namespace pathcount::testing {
namespace {

using GridBuilder = std::function<std::unique_ptr<Solver<RangePair>>(Trellis)>;

/// Replays the updates on one cell of each block that they leave whole.
Wide sum_by_replay(const Trellis& grid, RangePair box) {
  const auto cuts_of = [&](Axis axis, Range side) {
    std::vector<std::int64_t> cuts{side.lo, side.hi};
    for (const TrellisUpdate& update : grid.updates) {
      for (const std::int64_t cut : {update.range.lo, update.range.hi}) {
        if (update.axis == axis && side.lo < cut && cut < side.hi) cuts.push_back(cut);
      }
    }
    std::sort(cuts.begin(), cuts.end());
    return cuts;
  };
  const auto rows = cuts_of(Axis::rows, box.first), columns = cuts_of(Axis::columns, box.second);
  Wide sum = 0;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    for (std::size_t j = 0; j + 1 < columns.size(); ++j) {
      Int128 value = 0;
      for (const TrellisUpdate& update : grid.updates) {
        const std::int64_t at = update.axis == Axis::rows ? rows[i] : columns[j];
        if (at < update.range.lo || at >= update.range.hi) continue;
        value = update.constant + (update.kind == Update::add ? value : 0);
      }
      sum += to_wide(value) * (rows[i + 1] - rows[i]) * (columns[j + 1] - columns[j]);
    }
  }
  return sum;
}

/// Half are thin, so that they bury little, and some reach an edge.
Range random_band(Random& random, std::int64_t side) {
  Range band = random_range(random, side);
  if (random.chance(0.5))
    band.hi = band.lo + std::min(band.size(), random.between(1, side / 8 + 1));
  if (random.chance(0.1)) band.lo = 0;
  if (random.chance(0.1)) band.hi = side;
  return band;
}

void check_grids(const GridBuilder& build, bool with_adds, int rounds = 60) {
  constexpr std::array<std::int64_t, 5> longest{3, 12, 1'000'000'000, 1'000'000'000'000'000'000,
                                                most_int64};
  Random random(31);
  for (int round = 0; round < rounds; ++round) {
    INFO("round ", round);
    Trellis grid{random.between(0, longest[round % 5]),
                 random.between(0, longest[random.below(5)])};
    const bool huge = round % 4 == 3;
    grid.updates.resize(random.below(huge ? 9 : 18));
    for (TrellisUpdate& update : grid.updates) {
      const bool on_rows = random.chance(0.5);
      update = {with_adds && random.chance(0.5) ? Update::add : Update::set,
                on_rows ? Axis::rows : Axis::columns,
                random_band(random, on_rows ? grid.rows : grid.columns),
                huge ? random_weight(random, Weights::huge) : random.between(-9, 9)};
    }
    std::vector<RangePair> boxes{{{0, grid.rows}, {0, grid.columns}}};
    while (boxes.size() < 9) {
      RangePair box{random_band(random, grid.rows), random_band(random, grid.columns)};
      // A thin box has a small sum, even where the sums up to its corners are far too large.
      if (random.chance(0.3)) box.first.lo = std::max(box.first.lo, box.first.hi - 2);
      boxes.push_back(box);
    }
    check_answers<RangePair>(*build(grid), boxes,
                             [&](RangePair box) { return sum_by_replay(grid, box); });
  }
}

Factory<TrellisSetSum> brute_set_sum() {
  return Factory<TrellisSetSum>([](const Trellis& grid) {
    return solver_from<RangePair>([grid](RangePair box) { return sum_by_replay(grid, box); });
  });
}

TEST_CASE("trellised sums from inversions") {
  const auto for_sets = brute_two_ranges<Pairs::inversions>();
  check_grids(set_sum_from_inversions(for_sets), false);
  check_grids(add_set_sum_from_inversions(brute_indexed<Pairs::inversions>(), for_sets), true);
}

TEST_CASE("trellised sums with no table, and with one that comes late") {
  const auto for_sets = inversions_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index()));
  const auto for_adds = inversions_from_equal_pairs(equal_pairs_from_walks(three_walks_by_index()));
  for (const trellis::TableLimits limits : {trellis::TableLimits{0, 0, 0}, {0, 4, 1000}}) {
    const auto targets =
        std::make_shared<const trellis::Targets>(trellis::Targets{for_sets, for_adds, limits});
    check_grids([&](const Trellis& grid) { return trellis::build_sum_solver(grid, targets); },
                true);
  }
}

TEST_CASE("the whole chains") {
  check_grids(set_sum_by_walks(), false);
  check_grids(add_set_sum_by_walks(), true);
  check_grids(add_set_sum_by_walks({Method::matrix, 3, 2}), true, 20);
  check_grids(set_sum_from_inversions(inversions_from_equal_pairs(equal_pairs_by_product())),
              false);
}

TEST_CASE("inversions from set/sum, and the round trip") {
  const Trial trial{{Weights::none, Weights::small}, 16, 8};
  check_factory(inversions_from_set_sum(brute_set_sum()), trial);
  check_factory(
      inversions_from_set_sum(set_sum_from_inversions(brute_two_ranges<Pairs::inversions>())),
      trial);
  check_factory(inversions_from_set_sum(set_sum_by_walks()), {trial.weights, 10, 30});
}

TEST_CASE("indexes are built at the first query, and only once") {
  const auto counts = std::make_shared<WalkStatistics>();
  const auto solver = add_set_sum_by_walks({}, counts)({2,
                                                        3,
                                                        {{Update::add, Axis::rows, {0, 2}, 2},
                                                         {Update::set, Axis::columns, {0, 1}, 7},
                                                         {Update::add, Axis::rows, {1, 2}, 3}}});
  CHECK(counts->indexes_built == 0);
  CHECK_EQ(solver->solve({{0, 2}, {0, 3}}), Int128{31});
  CHECK(counts->indexes_built == 2);
  CHECK(counts->walk_queries > 0);
  CHECK_EQ(solver->solve({{1, 2}, {0, 2}}), Int128{15});
  CHECK(counts->indexes_built == 2);
}

TEST_CASE("huge halves that cancel leave an exact sum") {
  constexpr std::int64_t side = 1'000'000'000'000'000'000;
  const auto solver =
      add_set_sum_by_walks()({side,
                              side,
                              {{Update::set, Axis::rows, {0, side}, most_int64},
                               {Update::set, Axis::columns, {0, side / 2}, -most_int64},
                               {Update::add, Axis::rows, {5, 6}, 3}}});
  CHECK_EQ(solver->solve({{0, side}, {0, side}}), Int128{side} * 3);
  CHECK_THROWS_AS(std::ignore = solver->solve({{0, side}, {0, side / 2}}), OverflowError);
}

TEST_CASE("bad trellises, boxes and targets are refused") {
  const auto sets = set_sum_by_walks();
  CHECK_THROWS_AS(sets({-1, 2}), InputError);
  CHECK_THROWS_AS(sets({2, 3, {{Update::add, Axis::rows, {0, 1}, 1}}}), InputError);
  CHECK_THROWS_AS(sets({2, 3, {{Update::set, Axis::rows, {0, 3}, 1}}}), InputError);
  CHECK_THROWS_AS(add_set_sum_by_walks()({2, 3, {{Update::chmin, Axis::rows, {0, 1}, 1}}}),
                  InputError);
  CHECK_THROWS_AS(std::ignore = sets({2, 3})->solve({{0, 3}, {0, 2}}), InputError);

  const Factory<Inversions> always_one(
      [](const ArrayPair&) { return solver_from<RangePair>([](RangePair) { return Wide(1); }); });
  const auto wrong =
      set_sum_from_inversions(always_one)({4, 4, {{Update::set, Axis::rows, {0, 4}, 1}}});
  CHECK_THROWS_AS(std::ignore = wrong->solve({{0, 1}, {0, 4}}), Error);
}

}  // namespace
}  // namespace pathcount::testing
