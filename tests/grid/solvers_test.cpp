// Every method against the dense grid, on every mix of operations that it covers.
#include <cstdlib>
#include <set>

#include "dense_grid.hpp"
#include "grid/checked_grid.hpp"

namespace pathcount::testing {
namespace {

struct Trial {
  GridOptions options;
  std::size_t dimensions;
  std::uint64_t seed;
};

/// Sides up to 10^18, divided at random, or one cell between neighbouring cuts.
Cuts make_cuts(Random& random, std::size_t dimensions, std::int64_t longest_side) {
  const std::int64_t most_pieces = std::array{40, 14, 6, 4, 3, 2}[dimensions - 1];
  Cuts cuts;
  while (cuts.size() < dimensions) {
    const std::int64_t pieces = random.chance(0.9) ? most_pieces : random.between(1, most_pieces);
    std::set<std::int64_t> along{0};
    while (std::ssize(along) <= pieces) {
      along.insert(longest_side == 0 ? std::ssize(along) : random.between(1, longest_side));
    }
    cuts.emplace_back(along.begin(), along.end());
  }
  return cuts;
}

grid::Tuning make_tuning(Random& random) {
  if (random.chance(0.2)) return {};
  return {.faces_per_cut = 1 + random.below(5),
          .batch_size = 1 + random.below(12),
          .scan_size = std::size_t{1} << random.below(5),
          .patience = random.chance(0.5) ? 0.0 : 1e-4,
          .scan_bias = random.chance(0.5) ? 1 : 1e4};
}

template <class AnyGrid>
void compare_operations(AnyGrid& grid, DenseGrid& dense, const GridOptions& options,
                        const Cuts& cuts, Random& random, std::int64_t largest) {
  const auto shape = static_cast<Shape>(random.below(4));
  // Steps of exactly half the range take values from one end of it to the other.
  const double round_share = random.chance(0.5) ? 0.3 : 0.95;
  const double update_share = random.chance(0.7) ? 0.5 : 0.9;
  for (int step = 0; step < 70; ++step) {
    CAPTURE(step);
    if (!random.chance(update_share)) {
      const Query kind = options.queries[random.below(options.queries.size())];
      const Grid::Box box = random_box(random, cuts, random.chance(0.7) ? Shape::anywhere : shape);
      REQUIRE(answer_of(grid, kind, box) == answer_of(dense, kind, box));
      continue;
    }
    const Update kind = options.updates[random.below(options.updates.size())];
    const Grid::Box box = random_box(random, cuts, shape);
    std::int64_t constant = random.between(-largest, largest);
    if (random.chance(round_share)) constant = largest / 2 * random.between(-2, 2);
    if (dense.update(kind, box, constant)) {
      grid.update(kind, box, constant);
    } else {
      REQUIRE_THROWS_AS(grid.update(kind, box, constant), OverflowError);
    }
  }
}

void run_trial(const Trial& trial) {
  CAPTURE(trial.dimensions);
  CAPTURE(trial.seed);
  Random random(trial.seed);
  // These two have documented limits of their own, which the extremes would reach.
  const bool modest_values = trial.options.method == GridMethod::two_chmax;
  const bool modest_sides = trial.options.method == GridMethod::reduction ||
                            trial.options.method == GridMethod::batch_reduction;
  // The size of cover-touch, which auto may be pushed into, is the product of the sides'
  // logarithms.
  const bool short_sides =
      trial.dimensions > 2 && (trial.options.method == GridMethod::cover_touch ||
                               trial.options.method == GridMethod::automatic);
  const std::int64_t longest_side = modest_sides  ? 1'000'000'000
                                    : short_sides ? 20
                                                  : Grid::max_side;
  const Cuts cuts = make_cuts(random, trial.dimensions, random.chance(0.6) ? 0 : longest_side);
  const std::int64_t largest = std::array<std::int64_t, 4>{
      2, 20, 1000, 2 * Grid::max_value}[random.below(modest_values ? 3 : 4)];

  grid::CheckedGrid grid({bounds_of(cuts)}, trial.options, make_tuning(random));
  DenseGrid dense(cuts);
  compare_operations(grid, dense, trial.options, cuts, random, largest);
}

std::vector<Update> updates_in(unsigned mask) {
  std::vector<Update> updates;
  for (const Update kind : grid::all_updates) {
    if ((mask >> static_cast<unsigned>(kind) & 1U) != 0) updates.push_back(kind);
  }
  return updates;
}

bool is_covered(const GridOptions& options, std::size_t dimensions) {
  try {
    const Grid grid(std::vector<std::int64_t>(dimensions, 1), options);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Runs `rounds` trials of each covered mix. Returns how many of the 45 mixes with one query kind
/// the method covers in 1, 2, 3 and 4 dimensions.
std::vector<int> check_method(GridMethod method, int rounds) {
  const std::vector<std::vector<Query>> query_sets{
      {Query::sum}, {Query::max}, {Query::min}, {Query::sum, Query::max, Query::min}};
  if (const char* more = std::getenv("PATHCOUNT_TEST_ROUNDS")) rounds *= std::atoi(more);
  std::vector<int> covered(4);
  std::uint64_t seed = 1'000'000 * static_cast<std::uint64_t>(method);
  for (std::size_t dimensions = 1; dimensions <= 4; ++dimensions) {
    for (unsigned mask = 1; mask < 16; ++mask) {
      for (const auto& queries : query_sets) {
        const GridOptions options{updates_in(mask), queries, method};
        if (!is_covered(options, dimensions)) continue;
        CAPTURE(mask);
        covered[dimensions - 1] += queries.size() == 1 ? 1 : 0;
        for (int round = 0; round < rounds; ++round) run_trial({options, dimensions, ++seed});
      }
    }
  }
  return covered;
}

}  // namespace

TEST_CASE("auto matches a dense grid") {
  CHECK(check_method(GridMethod::automatic, 2) == std::vector{45, 45, 45, 45});
}

TEST_CASE("adaptive matches a dense grid") {
  CHECK(check_method(GridMethod::adaptive, 4) == std::vector{45, 45, 45, 45});
}

TEST_CASE("lines matches a dense grid") {
  CHECK(check_method(GridMethod::lines, 1) == std::vector{45, 45, 45, 45});
}

TEST_CASE("the one-dimensional trees match a dense grid") {
  CHECK(check_method(GridMethod::lazy_tree, 3) == std::vector{33, 0, 0, 0});
  CHECK(check_method(GridMethod::beats, 3) == std::vector{45, 0, 0, 0});
}

TEST_CASE("the polylogarithmic methods match a dense grid") {
  CHECK(check_method(GridMethod::fenwick, 12) == std::vector{1, 1, 1, 1});
  CHECK(check_method(GridMethod::cover_touch, 6) == std::vector{2, 2, 2, 2});
}

TEST_CASE("partition matches a dense grid") {
  CHECK(check_method(GridMethod::partition, 8) == std::vector{6, 6, 6, 6});
}

TEST_CASE("the batch methods match a dense grid") {
  CHECK(check_method(GridMethod::batch, 2) == std::vector{14, 14, 14, 14});
  CHECK(check_method(GridMethod::sweep, 15) == std::vector{0, 2, 0, 0});
}

TEST_CASE("reduction matches a dense grid") {
  CHECK(check_method(GridMethod::reduction, 8) == std::vector{0, 3, 0, 0});
  CHECK(check_method(GridMethod::batch_reduction, 8) == std::vector{0, 3, 0, 0});
}

TEST_CASE("reduction takes a shift that is larger than any value") {
  for (const GridMethod method : {GridMethod::reduction, GridMethod::batch_reduction}) {
    Grid grid({2, 1}, {{Update::add}, {Query::sum}, method});
    grid.add({{0, 1}, {0, 1}}, Grid::max_value);
    grid.add({{1, 2}, {0, 1}}, Grid::max_value);
    grid.add(grid.bounds(), -Grid::max_value);
    grid.add(grid.bounds(), -5);
    CHECK(grid.sum(grid.bounds()) == -10);
  }
}

TEST_CASE("two-chmax matches a dense grid") {
  CHECK(check_method(GridMethod::two_chmax, 6) == std::vector{1, 1, 1, 1});
}

TEST_CASE("five and six dimensions match a dense grid") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    run_trial({{}, 5 + seed % 2, seed});
    run_trial({{{Update::add}, {Query::max}, GridMethod::partition}, 5 + seed % 2, seed});
  }
}

TEST_CASE("explicit points match a list of points") {
  std::uint64_t seed = 0;
  for (std::size_t dimensions = 1; dimensions <= 4; ++dimensions) {
    for (unsigned mask = 1; mask < 16; ++mask) {
      for (const Query query : grid::all_queries) {
        Random random(++seed);
        CAPTURE(seed);
        const Cuts cuts(dimensions, {-5, -3, -2, -1, 0, 1, 2, 4, 5, 6});
        std::vector<std::int64_t> points(dimensions * random.below(60));
        for (std::int64_t& x : points) x = random.between(-4, 4);
        GridOptions options{updates_in(mask), {query}, GridMethod::kd_tree};
        if (random.chance(0.2)) options.queries = GridOptions{}.queries;
        Grid grid = Grid::on_points(dimensions, points, options);
        DenseGrid dense(dimensions, points);
        compare_operations(grid, dense, options, cuts, random,
                           random.chance(0.8) ? 20 : 2 * Grid::max_value);
      }
    }
  }
}

}  // namespace pathcount::testing
