// The routes that `automatic` picks by itself, each forced on small scripts and compared with the
// dense grid: the solvers in its leaves, the offline routes, and what users bring.
#include "dense_grid.hpp"
#include "grid/checked_grid.hpp"

namespace pathcount::testing {
namespace {

using U = Update;
using Q = Query;

struct Scenario {
  std::vector<Update> updates;
  std::vector<Query> queries;
  Shape shape = Shape::anywhere;
  std::size_t dimensions = 2;
  /// The operations in each call. With 1, the grid never sees ahead.
  std::size_t batch = 1;
  GridMethod method = GridMethod::automatic;
  grid::Tuning tuning = {.scan_size = 2, .patience = 1e9};
  std::int64_t largest = 50;
  std::int64_t widest = 1'000'000;
  /// Changes an update before it is made, given the bounds and the update before it.
  std::function<void(GridOperation&, const Grid::Box&, const GridOperation&)> adjust = {};
  bool starts_with_values = false;
  /// Of each side; 0 for as many as keep the dense grid small.
  std::size_t pieces = 0;
};

/// The operations end with the first that overflows, if any does.
struct Expectation {
  std::vector<GridOperation> operations;
  std::vector<GridAnswer> answers;
  bool overflows = false;
};

Expectation expect(const Scenario& scenario, const Cuts& cuts, DenseGrid& dense, Random& random) {
  Expectation expected;
  GridOperation previous;
  // Stretches of mostly updates alternate with stretches of mostly queries.
  double update_share = 1;
  while (expected.operations.size() < 240 && !expected.overflows) {
    if (random.chance(0.03)) update_share = std::array{0.05, 0.5, 0.5, 0.95}[random.below(4)];
    if (random.chance(update_share)) {
      GridOperation update{scenario.updates[random.below(scenario.updates.size())],
                           random_box(random, cuts, scenario.shape),
                           random.between(-scenario.largest, scenario.largest)};
      if (scenario.adjust && !previous.box.empty())
        scenario.adjust(update, bounds_of(cuts), previous);
      expected.overflows =
          !dense.update(std::get<Update>(update.kind), update.box, update.constant);
      expected.operations.push_back(previous = update);
      continue;
    }
    const Query kind = scenario.queries[random.below(scenario.queries.size())];
    const Grid::Box box =
        random.chance(0.1) ? bounds_of(cuts) : random_box(random, cuts, Shape::anywhere);
    expected.operations.push_back({kind, box});
    try {
      GridAnswer answer{dense.query(grid::without_place(kind), box)};
      if (kind != grid::without_place(kind)) answer.cell = dense.place_of(kind, box);
      expected.answers.push_back(answer);
    } catch (const OverflowError&) {
      expected.overflows = true;
    }
  }
  return expected;
}

/// Returns all that the grids explained and described.
std::string check(const Scenario& scenario, int rounds = 8) {
  static std::uint64_t seed = 0;
  if (const char* more = std::getenv("PATHCOUNT_TEST_ROUNDS")) rounds *= std::atoi(more);
  std::string story;
  for (int round = 0; round < rounds; ++round) {
    Random random(++seed);
    CAPTURE(seed);
    const std::size_t pieces =
        scenario.pieces != 0 ? scenario.pieces
                             : std::array<std::size_t, 3>{150, 20, 7}[scenario.dimensions - 1];
    const bool unit = scenario.starts_with_values || random.chance(0.3);
    const Cuts cuts = random_cuts(random, scenario.dimensions, pieces, unit ? 1 : scenario.widest,
                                  random.between(-30, 5));
    DenseGrid dense(cuts);
    grid::Cells cells{bounds_of(cuts)};
    std::vector<std::int64_t> values;
    if (scenario.starts_with_values)
      cells.values = values = dense.randomize(random, scenario.largest);
    const Expectation expected = expect(scenario, cuts, dense, random);

    GridOptions options{scenario.updates, scenario.queries, scenario.method};
    options.run.explain = [&](std::string_view line) { story += std::string(line) + '\n'; };
    grid::CheckedGrid grid(cells, options, scenario.tuning);
    std::vector<GridAnswer> answers;
    std::size_t total = 0, done = 0;
    bool overflowed = false;
    for (std::span rest = expected.operations; !rest.empty() && !overflowed;
         rest = rest.subspan(done)) {
      try {
        grid.run(rest.first(std::min(rest.size(), scenario.batch)), answers, done);
      } catch (const OverflowError&) {
        overflowed = true;
      }
      total += done;
    }
    REQUIRE(overflowed == expected.overflows);
    REQUIRE(total == expected.operations.size() - (overflowed ? 1 : 0));
    REQUIRE(std::mismatch(answers.begin(), answers.end(), expected.answers.begin(),
                          expected.answers.end())
                    .first -
                answers.begin() ==
            std::ssize(expected.answers));
    story += grid.describe();
  }
  return story;
}

/// Whether some line of `story` has a number other than 0 before `unit`.
bool counts_some(const std::string& story, const std::string& unit) {
  for (std::size_t at = 0; (at = story.find(unit, at + 1)) != std::string::npos;) {
    if (story.substr(at - 2, 2) != " 0") return true;
  }
  return false;
}

}  // namespace

TEST_CASE("labels answer the leaves of clamps and sets") {
  for (const std::size_t dimensions : {2, 3}) {
    for (const Shape shape : {Shape::stripes, Shape::mixed}) {
      for (const auto& updates :
           {std::vector{U::set}, {U::chmin, U::chmax}, {U::set, U::chmin, U::chmax}}) {
        Scenario scenario{updates, {Q::max, Q::min}, shape, dimensions};
        if (updates.size() == 3) scenario.largest = Grid::max_value;
        const std::string story = check(scenario, 4);
        CHECK(counts_some(story, " leaves labelled"));
      }
    }
  }
}

TEST_CASE("labels with long staircases") {
  // Each chmax is lower than the last and each chmin higher, so none hides another.
  Scenario scenario{{U::chmin, U::chmax}, {Q::max}, Shape::stripes};
  scenario.adjust = [](GridOperation& update, const Grid::Box&, const GridOperation& previous) {
    const std::int64_t size =
        std::abs(previous.constant) < 100 ? 1000 : std::abs(previous.constant) - 1;
    update.constant = std::get<Update>(update.kind) == U::chmax ? size : -size;
  };
  CHECK(counts_some(check(scenario), " leaves labelled"));
}

TEST_CASE("stripes of adds and sets are scanned, or go down either chain") {
  for (const std::size_t batch : {1, 1000}) {
    for (const auto& updates : {std::vector{U::set}, {U::add, U::set}}) {
      for (const Shape shape : {Shape::stripes, Shape::mixed}) {
        Scenario scenario{updates, {Q::sum}, shape, 2, batch};
        CHECK_FALSE(mentions(check(scenario, 3), "reduced to inversions"));
        scenario.tuning.scan_bias = 1e4;
        scenario.tuning.chain_end = trellis::ChainEnd::blocks;
        const std::string by_blocks = check(scenario, 3);
        CHECK(mentions(by_blocks, "reduced to inversions"));
        CHECK_FALSE(mentions(by_blocks, "the walk engine ran"));
        scenario.tuning.chain_end = trellis::ChainEnd::walks;
        CHECK(mentions(check(scenario, 1), "the walk engine ran"));
        scenario.tuning = {};
        scenario.method = GridMethod::reduction;
        CHECK(mentions(check(scenario, 1), "the walk engine ran"));
      }
    }
  }
}

TEST_CASE("the method reduction runs matrix products on a large trellis") {
  std::vector<GridOperation> script;
  script.reserve(4000);
  Random random(5);
  const Cuts cuts = random_cuts(random, 2, 5000, 100);
  for (int i = 0; i < 4000; ++i) {
    script.push_back(i < 2000 ? GridOperation{U::set, random_box(random, cuts, Shape::stripes), i}
                              : GridOperation{Q::sum, random_box(random, cuts, Shape::anywhere)});
  }
  Grid reduction = Grid::within(bounds_of(cuts), {{U::set}, {Q::sum}, GridMethod::reduction});
  CHECK(reduction.run(script) == Grid::within(bounds_of(cuts)).run(script));
  CHECK(mentions(reduction.describe(), " matrix product"));
}

TEST_CASE("wide adds are scanned, and adds on everything leave the blocks standing") {
  for (const std::size_t batch : {1, 1000}) {
    for (const bool everything : {false, true}) {
      Scenario scenario{{U::add, U::set, U::set}, {Q::sum}, Shape::stripes, 2, batch};
      scenario.tuning.scan_size = everything ? 1 : 2;
      scenario.pieces = everything ? 20 : 60;
      scenario.adjust = [everything](GridOperation& update, const Grid::Box& bounds,
                                     const GridOperation&) {
        if (std::get<Update>(update.kind) != U::add) return;
        for (std::size_t i = 0; i < 2; ++i) {
          update.box[i] = {everything ? bounds[i].lo : update.box[i].lo, bounds[i].hi};
        }
      };
      check(scenario, 3);
    }
  }
}

TEST_CASE("stripes in three dimensions, parallel ones, and sums that the chain cannot hold") {
  check({{U::add, U::set}, {Q::sum}, Shape::stripes, 3});
  for (const std::size_t batch : {1, 1000}) {
    Scenario parallel{{U::add, U::set}, {Q::sum}, Shape::stripes, 2, batch};
    parallel.adjust = [](GridOperation& update, const Grid::Box&, const GridOperation& previous) {
      const std::size_t across = previous.box[0].size() > previous.box[1].size() ? 0 : 1;
      update.box[across] = previous.box[across];
    };
    check(parallel);
    Scenario huge{{U::add, U::set}, {Q::sum}, Shape::stripes, 2, batch};
    huge.tuning.scan_bias = 1e4;
    huge.largest = Grid::max_value / 8;
    for (const std::int64_t widest : {1'000'000'000L, 4'000'000'000L, Grid::max_side / 30}) {
      huge.widest = widest;
      check(huge, 3);
    }
  }
}

TEST_CASE("adds that are undone are netted out") {
  Scenario scenario{{U::add, U::add, U::add, U::add, U::add, U::add, U::add, U::chmin},
                    {Q::max, Q::min}};
  scenario.adjust = [](GridOperation& update, const Grid::Box&, const GridOperation& previous) {
    if (previous.constant > -40)
      update = {U::add, previous.box, update.constant % 3 == 0 ? -45 : -previous.constant};
  };
  check(scenario);

  Grid grid({1000, 1000});
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const Grid::Box box = random_box(random, unit_cuts(2, 1000), Shape::small);
    grid.add(box, 7);
    REQUIRE(grid.max(grid.bounds()) == 7);
    grid.add(box, -7);
  }
  const std::string work = grid.describe();
  CHECK(std::stoi(work.substr(work.find("adaptive: ") + 10)) < 100);
}

TEST_CASE("a line is solved offline on each kind of tree") {
  const std::vector<std::vector<Update>> mixes{
      {U::add}, {U::add, U::set}, {U::chmin, U::chmax}, {U::add, U::set, U::chmin, U::chmax}};
  for (const auto& updates : mixes) {
    for (const auto& queries :
         {std::vector{Q::sum}, {Q::max}, {Q::min}, {Q::sum, Q::min, Q::argmax}}) {
      for (const std::size_t scan_size : {1, 8}) {
        Scenario scenario{updates, queries, scan_size == 1 ? Shape::anywhere : Shape::small, 1,
                          100};
        scenario.tuning.scan_size = scan_size;
        CHECK(mentions(check(scenario, 2), "by flat trees"));
        scenario.largest = Grid::max_value / 4;
        scenario.widest = Grid::max_side / 200;
        check(scenario, 1);
      }
    }
  }
}

TEST_CASE("sums in two dimensions are solved offline") {
  for (const Shape shape : {Shape::anywhere, Shape::small, Shape::mixed}) {
    for (const std::size_t batch : {50, 1000}) {
      Scenario scenario{{U::add}, {Q::sum, Q::sum, Q::max}, shape, 2, batch};
      CHECK(mentions(check(scenario, 3), "by sweeps over halves"));
      scenario.updates = {U::add, U::set};
      CHECK(mentions(check(scenario, 3), "by division"));
      scenario.largest = Grid::max_value / 4;
      scenario.widest = 1'000'000'000;
      check(scenario, 2);
    }
  }
}

TEST_CASE("updates that are all alike make a union") {
  for (const Update kind : {U::set, U::chmin, U::chmax}) {
    for (const Shape shape : {Shape::small, Shape::mixed}) {
      Scenario scenario{{kind}, {Q::sum}, shape};
      scenario.tuning.scan_size = 1;
      scenario.adjust = [](GridOperation& update, const Grid::Box&, const GridOperation& previous) {
        update.constant = previous.constant;
      };
      CHECK(mentions(check(scenario, 6), "area of their union"));
    }
  }
}

TEST_CASE("starting values, with argmax and argmin") {
  for (const std::size_t dimensions : {1, 2, 3}) {
    Scenario scenario{
        GridOptions{}.updates, {Q::sum, Q::argmax, Q::argmin}, Shape::anywhere, dimensions, 1000};
    check(scenario, 3);
    scenario.starts_with_values = true;
    CHECK(mentions(check(scenario, 3), "tiles: "));
    scenario.largest = Grid::max_value / 2;
    check(scenario, 3);
    scenario.method = GridMethod::lines;
    CHECK_FALSE(mentions(check(scenario, 1), "tiles: "));
    check({.updates = {U::add},
           .queries = {Q::sum},
           .dimensions = dimensions,
           .method = GridMethod::fenwick,
           .starts_with_values = true},
          1);
  }
  const std::vector<std::int64_t> four{1, 2, 3, 4};
  CHECK_THROWS_AS((void)Grid::from_values({{0, 5}}, four), InputError);
  CHECK_THROWS_AS(
      (void)Grid::from_values({{0, 4}}, four, {{U::chmax}, {Q::max}, GridMethod::cover_touch}),
      InputError);
  CHECK_THROWS_AS((void)Grid::from_values({{0, 1}}, std::vector{Grid::max_value + 1}),
                  OverflowError);
  CHECK_THROWS_AS((void)Grid::within({{-Grid::max_side, 1}}), InputError);

  Grid points = Grid::on_points(2, {5, -1, -3, 8, -3, 2});
  points.add({{-9, 9}, {0, 9}}, 4);
  CHECK(points.argmax({{-99, 99}, {-99, 99}}) == GridAnswer{4, {-3, 2}});
  CHECK(points.argmin(points.bounds()) == GridAnswer{0, {5, -1}});
}

TEST_CASE("a batch that has no room to be solved offline is solved online") {
  std::vector<GridOperation> script;
  Random random(4);
  const Cuts cuts = unit_cuts(2, 10);
  for (int i = 0; i < 3000; ++i) {
    script.push_back({Q::sum, random_box(random, cuts, Shape::anywhere)});
    if (i % 100 == 0) script.push_back({U::set, random_box(random, cuts, Shape::anywhere), i});
  }
  std::string story;
  const auto note = [&](std::string_view line) { story += line; };
  Grid tight({10, 10}, {.run = {.memory_bytes = 100'000, .explain = note}});
  CHECK(tight.run(script) == Grid({10, 10}).run(script));
  CHECK(mentions(story, "one at a time"));
}

TEST_CASE("a chain that was built under a token that stopped is not kept") {
  std::stop_source stop;
  Grid grid({9, 9}, {{U::set}, {Q::sum}, GridMethod::reduction, {.stop = stop.get_token()}});
  grid.set({{1, 2}, {0, 9}}, 3);
  grid.set({{0, 9}, {4, 9}}, 1);
  CHECK(grid.sum({{0, 2}, {3, 5}}) == 5);
  stop.request_stop();
  grid.set_stop({});
  grid.set({{0, 1}, {0, 9}}, 2);
  CHECK(grid.sum({{0, 2}, {3, 5}}) == 8);
}

}  // namespace pathcount::testing
