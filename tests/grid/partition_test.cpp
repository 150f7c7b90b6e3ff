// The five invariants of the partition, after a static build and after online insertions.
#include "grid/partition/partition.hpp"

#include <set>

#include "dense_grid.hpp"

namespace pathcount::grid {
namespace {

class InvariantChecker {
 public:
  InvariantChecker(Partition& partition, const History& history, std::size_t t, std::size_t cap)
      : history_(history), bounds_(partition.root().box), t_(t), cap_(cap) {
    check_children(partition.root(), 0);
    partition.for_each_region([&](const Partition::Region& region, const Clamp& after) {
      regions_.push_back(region.box);
      check_log(region, after);
    });
    check_tiling();
    check_hyperplanes();
    check_partly_covered();
  }

 private:
  [[nodiscard]] std::size_t most_children(std::size_t depth) const {
    return 1 + 2 * depth * cap_ + 2 * history_.size() / t_;
  }

  [[nodiscard]] std::size_t most_on_hyperplane(std::size_t dimension) const {
    std::size_t count = 1;
    for (std::size_t i = 0; i < bounds_.size(); ++i) count *= i == dimension ? 1 : most_children(i);
    return count;
  }

  void check_children(const Partition::Node& node, std::size_t depth) const {
    REQUIRE(node.children.size() + node.regions.size() <= most_children(depth));
    for (const Partition::Node& child : node.children) check_children(child, depth + 1);
  }

  // Invariant 1, first half: the regions do not overlap, and have the volume of the grid.
  void check_tiling() const {
    UInt128 volume = 0;
    std::size_t meetings = 0;
    for (const Box& region : regions_) {
      REQUIRE(covers(bounds_, region));
      volume += times_volume(1, region);
      for (const Box& other : regions_) meetings += meets(region, other) ? 1 : 0;
    }
    REQUIRE(meetings == regions_.size());
    REQUIRE((volume == times_volume(1, bounds_)));
  }

  // Invariants 1 (second half), 3 and 5. A log holds one function before each pile and one at the
  // end, so its length is at most 2p + 1; each must be the composition of the updates between.
  void check_log(const Partition::Region& region, const Clamp& after) const {
    std::size_t piles = 0;
    std::int64_t covering = 0;
    for (std::uint32_t id = 0; id < history_.size(); ++id) {
      if (!meets(history_.box(id), region.box)) continue;
      std::vector<std::size_t> restricted;
      for (std::size_t i = 0; i < bounds_.size(); ++i) {
        if (!covers(history_.box(id)[i], region.box[i])) restricted.push_back(i);
      }
      if (restricted.empty()) {
        covering += history_.constant(id);
        continue;
      }
      REQUIRE(piles < region.log.size());
      const Partition::Pile& pile = region.log[piles++];
      REQUIRE(pile.update == id);
      REQUIRE(restricted == std::vector<std::size_t>{pile.dimension});
      REQUIRE(pile.before(0) == std::exchange(covering, 0));
    }
    REQUIRE(after(0) == covering);
    REQUIRE(piles == region.log.size());
    REQUIRE(piles <= bounds_.size() * cap_);
  }

  // Invariant 4.
  void check_hyperplanes() const {
    for (std::size_t i = 0; i < bounds_.size(); ++i) {
      for (std::int64_t x = 0; x < bounds_[i].hi; ++x) {
        REQUIRE(count_regions([&](const Box& region) {
                  return meets(region[i], {x, x + 1});
                }) <= most_on_hyperplane(i));
      }
    }
  }

  // Invariant 2.
  void check_partly_covered() const {
    std::size_t limit = 0;
    for (std::size_t i = 0; i < bounds_.size(); ++i) limit += 2 * most_on_hyperplane(i);
    for (std::size_t id = 0; id < history_.size(); ++id) {
      const BoxView box = history_.box(id);
      REQUIRE(count_regions([&](const Box& r) { return meets(box, r) && !covers(box, r); }) <=
              limit);
    }
  }

  template <class Test>
  [[nodiscard]] std::size_t count_regions(const Test& test) const {
    return static_cast<std::size_t>(std::count_if(regions_.begin(), regions_.end(), test));
  }

  const History& history_;
  Box bounds_;
  std::size_t t_;
  std::size_t cap_;
  std::vector<Box> regions_;
};

const RunOptions default_run;

Job add_max_job(std::size_t dimensions, std::int64_t side) {
  return {Box(Grid::Box(dimensions, {0, side})), {Update::add}, {Query::max}, &default_run};
}

std::set<std::array<std::int64_t, 4>> region_corners(Partition& partition) {
  std::set<std::array<std::int64_t, 4>> corners;
  partition.for_each_region([&](const Partition::Region& region, const Clamp&) {
    corners.insert({region.box[0].lo, region.box[0].hi, region.box[1].lo, region.box[1].hi});
  });
  return corners;
}

}  // namespace

TEST_CASE("the partition of two boxes has eight regions, built either way") {
  const Job job = add_max_job(2, 8);
  History history(2);
  Partition online(job, history, 1, Update::add);
  history.push(Update::add, Grid::Box{{1, 5}, {2, 6}}, 2);
  online.insert_latest();
  CHECK(region_corners(online).size() == 3);
  history.push(Update::add, Grid::Box{{3, 7}, {1, 4}}, 3);
  online.insert_latest();
  Partition built(job, history, 2, Update::add);
  CHECK(region_corners(built).size() == 8);
  CHECK(region_corners(built).contains({0, 5, 2, 4}));
  CHECK(built.max(job.bounds) == 5);
  CHECK(online.max(job.bounds) == 5);
}

TEST_CASE("the partition keeps its five invariants") {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    testing::Random random(seed);
    const std::size_t dimensions = 1 + seed % 4;
    const std::int64_t side = std::array{200, 100, 12, 5}[dimensions - 1];
    const std::size_t t = 1 + random.below(6);
    const auto shape = static_cast<testing::Shape>(seed / 4 % 4);
    const auto cuts = testing::unit_cuts(dimensions, side);
    const Job job = add_max_job(dimensions, side);
    History history(dimensions);
    Partition online(job, history, t, Update::add);
    while (history.size() < 30) {
      const Grid::Box box = testing::random_box(random, cuts, shape);
      if (times_volume(1, box) == 0) continue;
      history.push(Update::add, box, random.between(-9, 9));
      online.insert_latest();
      if (history.size() % 10 == 0) InvariantChecker(online, history, t, 2 * t);
    }
    Partition built(job, history, t, std::nullopt);
    InvariantChecker(built, history, t, t);
  }
}

}  // namespace pathcount::grid
