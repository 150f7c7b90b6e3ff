// The public class: its limits, its errors, and what they leave behind.
#include <limits>
#include <pathcount/errors.hpp>

#include "base/budget.hpp"
#include "dense_grid.hpp"
#include "grid/standalone/points.hpp"

namespace pathcount::testing {

using doctest::Contains;
constexpr std::int64_t e18 = Grid::max_value;

TEST_CASE("a grid answers without being told anything but its sides") {
  Grid grid({1'000'000'000, 1'000'000'000});
  grid.add({{0, 2}, {0, 2}}, 5);
  grid.add({{1, 3}, {1, 3}}, 3);
  CHECK(grid.max({{0, 4}, {0, 4}}) == 8);
  CHECK(grid.sum({{0, 4}, {0, 4}}) == 32);
  grid.set(grid.bounds(), 1'000'000'000);
  CHECK(to_string(grid.sum(grid.bounds())) == "1" + std::string(27, '0'));
  Grid moved = std::move(grid);
  CHECK(moved.min({{7, 8}, {7, 8}}) == 1'000'000'000);
  CHECK(moved.dimensions() == 2);
}

TEST_CASE("boxes and grids without cells") {
  Grid grid({0, 5});
  grid.set(grid.bounds(), std::numeric_limits<std::int64_t>::max());
  CHECK(grid.sum(grid.bounds()) == 0);
  CHECK_FALSE(grid.max(grid.bounds()));
  Grid points = Grid::on_points(2, {});
  points.add({{-9, 9}, {-9, 9}}, 1);
  CHECK_FALSE(points.min({{-9, 9}, {-9, 9}}));
}

TEST_CASE("bad shapes and methods are refused") {
  CHECK_THROWS_AS(Grid(std::vector<std::int64_t>{}), InputError);
  CHECK_THROWS_AS(Grid(std::vector<std::int64_t>(7, 2)), InputError);
  CHECK_THROWS_AS(Grid({4, -1}), InputError);
  CHECK_THROWS_AS(Grid({4, Grid::max_side + 1}), InputError);
  CHECK_THROWS_AS(Grid({4, 4}, {.method = GridMethod::kd_tree}), InputError);
  CHECK_THROWS_WITH_AS(
      Grid({4, 4}, {{Update::add, Update::set}, {Query::sum}, GridMethod::fenwick}),
      Contains("covers add/sum, not {add,set}/sum"), InputError);
  CHECK_THROWS_AS((void)Grid::on_points(0, {}), InputError);
  CHECK_THROWS_AS((void)Grid::on_points(2, {1, 2, 3}), InputError);
  CHECK_THROWS_AS((void)Grid::on_points(1, {Grid::max_side + 1}), InputError);
  CHECK_THROWS_AS((void)Grid::on_points(1, {1}, {.method = GridMethod::lines}), InputError);
}

TEST_CASE("method names read back") {
  for (int i = 0; i <= static_cast<int>(GridMethod::kd_tree); ++i) {
    CHECK(parse_grid_method(to_string(static_cast<GridMethod>(i))) == static_cast<GridMethod>(i));
  }
  CHECK_THROWS_WITH_AS((void)parse_grid_method("fast"), Contains("lazy-tree"), InputError);
}

TEST_CASE("bad operations change nothing") {
  Grid grid({4, 4}, {{Update::add}, {Query::sum}});
  grid.add({{0, 2}, {0, 2}}, 1);
  CHECK_THROWS_WITH_AS(grid.add({{0, 2}}, 1), Contains("needs 2 ranges"), InputError);
  CHECK_THROWS_WITH_AS(grid.add({{0, 2}, {3, 2}}, 1), Contains("ends before"), InputError);
  CHECK_THROWS_WITH_AS(grid.add({{0, 5}, {0, 2}}, 1), Contains("leaves the grid"), InputError);
  CHECK_THROWS_AS(grid.add({{0, 0}, {-1, 2}}, 1), InputError);
  CHECK_THROWS_WITH_AS(grid.set(grid.bounds(), 1), Contains("set is not among"), InputError);
  CHECK_THROWS_AS((void)grid.max(grid.bounds()), InputError);
  CHECK_THROWS_AS(grid.add(grid.bounds(), e18), OverflowError);
  CHECK_THROWS_AS(grid.add(grid.bounds(), std::numeric_limits<std::int64_t>::min()), OverflowError);
  CHECK(grid.sum(grid.bounds()) == 4);
}

TEST_CASE("overflow is judged on true values") {
  for (const GridMethod method :
       {GridMethod::automatic, GridMethod::partition, GridMethod::sweep}) {
    Grid grid({4, 4}, {{Update::add}, {Query::max}, method});
    // The rows climb and the columns fall, for ever.
    for (int round = 0; round < 30; ++round) {
      for (const Range half : {Range{0, 2}, Range{2, 4}}) grid.add({half, {0, 4}}, e18);
      REQUIRE(grid.max(grid.bounds()) == e18);
      for (const Range half : {Range{0, 1}, Range{1, 4}}) grid.add({{0, 4}, half}, -e18);
    }
    CHECK(grid.max(grid.bounds()) == 0);
  }
  Grid grid({4});
  grid.chmin(grid.bounds(), std::numeric_limits<std::int64_t>::max());
  grid.set(grid.bounds(), -e18);
  grid.add(grid.bounds(), 2 * e18);
  CHECK(grid.min(grid.bounds()) == e18);
}

TEST_CASE("a sum is refused only if it does not fit itself") {
  for (const GridMethod method : {GridMethod::automatic, GridMethod::lines, GridMethod::fenwick}) {
    Grid grid({e18, e18, e18}, {{Update::add}, {Query::sum}, method});
    grid.add({{0, e18 / 2}, {0, e18}, {0, e18}}, e18);
    CHECK_THROWS_AS((void)grid.sum(grid.bounds()), OverflowError);
    grid.add({{e18 / 2, e18}, {0, e18}, {0, e18}}, -e18);
    grid.add({{0, 2}, {0, 3}, {0, 7}}, -1);
    CHECK(grid.sum(grid.bounds()) == -42);
  }
  // This sum is 0 modulo 2^128.
  constexpr std::int64_t side = std::int64_t{1} << 50;
  Grid grid({side, side});
  grid.set(grid.bounds(), 1 << 28);
  CHECK_THROWS_AS((void)grid.sum(grid.bounds()), OverflowError);
}

TEST_CASE("two-chmax refuses a set that its offsets cannot hold") {
  Grid grid({4}, {{Update::set}, {Query::sum}, GridMethod::two_chmax});
  grid.set({{0, 2}}, e18);
  CHECK_THROWS_WITH_AS(grid.set({{1, 4}}, -e18), Contains("offsets"), OverflowError);
  CHECK(grid.sum(grid.bounds()) == 2 * e18);
}

TEST_CASE("reaching the memory limit is an error that leaves the grid as it was") {
  GridOptions options{{Update::add}, {Query::sum}, GridMethod::lines};
  options.run.memory_bytes = 300'000;
  Grid grid({1000, 1000}, options);
  const auto cuts = unit_cuts(2, 1000);
  Random random(1);
  Int128 total = 0;
  const auto fill = [&] {
    for (int i = 0; i < 1000; ++i) {
      const Grid::Box box = random_box(random, cuts, Shape::anywhere);
      grid.add(box, 1);
      total += box[0].size() * box[1].size();
    }
  };
  CHECK_THROWS_WITH_AS(fill(), Contains("memory limit"), MemoryLimitError);
  CHECK(total > 0);
  CHECK(grid.sum(grid.bounds()) == total);

  options.method = GridMethod::automatic;
  CHECK_THROWS_AS((void)Grid::on_points(1, std::vector<std::int64_t>(100'000), options),
                  MemoryLimitError);
}

TEST_CASE("a cancelled grid keeps its values, and goes on with a new token") {
  std::stop_source stop;
  GridOptions options;
  options.run.stop = stop.get_token();
  // The plan is reported from inside the first query.
  options.run.explain = [&](std::string_view line) {
    if (line.find("goes to") != std::string_view::npos) stop.request_stop();
  };
  Grid grid({9, 9}, options);
  grid.set({{1, 3}, {1, 3}}, 5);
  CHECK_THROWS_AS((void)grid.sum(grid.bounds()), Cancelled);
  CHECK_THROWS_AS(grid.add(grid.bounds(), 1), Cancelled);
  grid.set_stop({});
  CHECK(grid.sum(grid.bounds()) == 20);
}

TEST_CASE("a solver notices a stop inside one operation") {
  std::stop_source stop;
  RunOptions run = budgeted({.stop = stop.get_token()});
  const Grid::Box bounds{{0, 9}, {0, 9}};
  const grid::Job job{grid::Box(bounds), {Update::set}, {Query::max}, &run};
  const grid::PointTree points(2, std::vector<std::int64_t>{1, 1, 5, 5}, run);
  const std::array solvers{grid::make_solver(GridMethod::lines, job),
                           grid::make_solver(GridMethod::batch, job),
                           grid::make_kd_tree(job, points)};
  for (const auto& solver : solvers) {
    solver->update(Update::set, Grid::Box{{1, 3}, {1, 3}}, 5);
    CHECK(solver->query(Query::max, bounds) == 5);
  }
  stop.request_stop();
  for (const auto& solver : solvers) {
    CHECK_THROWS_AS(solver->query(Query::max, Grid::Box{{0, 2}, {0, 2}}), Cancelled);
  }
  CHECK_THROWS_AS((void)Grid::on_points(1, {1, 2}, {.run = run}), Cancelled);
}

TEST_CASE("a grid draws from a shared budget, and gives it back") {
  const auto budget = std::make_shared<MemoryBudget>(4 << 20);
  {
    Grid grid({100'000}, {.method = GridMethod::beats, .run = {.budget = budget}});
    std::int64_t x = 0;
    for (; x < 1000; ++x) grid.add({{x, x + 1}}, x);
    CHECK(budget->used() > 100'000);
    const MemoryShare rest(budget, 4 << 20);
    const auto fill = [&] {
      for (; x < 10'000; ++x) grid.add({{x, x + 1}}, x);
    };
    CHECK_THROWS_WITH_AS(fill(), Contains("the 4.0 MiB that --memory allows"), MemoryLimitError);
  }
  CHECK(budget->used() == 0);
}

TEST_CASE("boxes over points may lie anywhere") {
  constexpr Range everything{std::numeric_limits<std::int64_t>::min(),
                             std::numeric_limits<std::int64_t>::max()};
  Grid grid = Grid::on_points(2, {-e18, 3, e18, 3, e18, 3});
  CHECK(grid.bounds() == Grid::Box{{-e18, e18 + 1}, {3, 4}});
  grid.add({everything, everything}, 2);
  grid.set({{0, 9}, everything}, 7);
  CHECK(grid.sum({everything, everything}) == 6);
  CHECK_FALSE(grid.max({{0, 9}, everything}));
}

TEST_CASE("a batch of sets and sums is divided offline unless its sets bury one another") {
  for (const bool thin : {false, true}) {
    testing::Random random(15);
    constexpr std::int64_t side = 1'000'000;
    const auto range = [&] {
      const std::int64_t a = random.below(side), b = random.below(side);
      return Range{std::min(a, b), std::max(a, b) + 1};
    };
    std::vector<GridOperation> operations;
    for (std::int64_t i = 0; i < 3000; ++i) {
      const Range x = range();
      operations.push_back({Update::set, {thin ? Range{x.lo, x.lo + 1} : x, range()}, i});
    }
    operations.push_back({Query::sum, {range(), range()}, 0});
    std::string plan;
    GridOptions options;
    options.run.explain = [&](std::string_view line) { plan += line; };
    const std::vector<GridAnswer> answers = Grid({side, side}, options).run(operations);
    CHECK((plan.find("solved offline") != std::string::npos) == thin);
    options.method = GridMethod::adaptive;
    CHECK(answers == Grid({side, side}, options).run(operations));
  }
}

TEST_CASE("the reduction route asks the walk engine") {
  for (const std::vector<Update>& updates :
       {std::vector{Update::set}, {Update::set, Update::add}}) {
    Grid grid({100, 100}, {updates, {Query::sum}, GridMethod::reduction});
    grid.set({{10, 20}, {0, 100}}, 3);
    grid.update(updates.back(), {{0, 100}, {50, 100}}, 5);
    grid.set({{15, 30}, {0, 100}}, 1);
    CHECK(grid.sum({{10, 20}, {49, 51}}) == (updates.size() == 1 ? 50 : 65));
    CHECK(grid.describe().find(" walk queries") != std::string::npos);
    CHECK(grid.describe().find(" 0 walk") == std::string::npos);
  }
}

}  // namespace pathcount::testing
