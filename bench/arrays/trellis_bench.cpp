// The two chains from a static trellis to the walk engine, on thin stripes that bury little.
//
//   bench_trellis [UPDATES [QUERIES [GRIDS]]]
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <pathcount/trellis.hpp>
#include <random>
#include <string>

namespace {

using namespace pathcount;
using namespace pathcount::reductions;

constexpr std::int64_t side = 1'000'000'000;

struct Sizes {
  std::int64_t updates;
  std::int64_t queries;
  std::int64_t grids;
};

void time_chain(bool with_adds, Sizes sizes) {
  std::mt19937_64 random(1);
  const auto below = [&](std::int64_t bound) {
    return static_cast<std::int64_t>(random() % bound);
  };
  const auto any_range = [&] {
    const std::int64_t a = below(side), b = below(side);
    return Range{std::min(a, b), std::max(a, b)};
  };
  const auto counts = std::make_shared<WalkStatistics>();
  const auto sets = set_sum_by_walks({}, counts);
  const auto adds = add_set_sum_by_walks({}, counts);
  const auto start = std::chrono::steady_clock::now();
  for (std::int64_t g = 0; g < sizes.grids; ++g) {
    Trellis grid{side, side};
    for (std::int64_t u = 0; u < sizes.updates; ++u) {
      const std::int64_t width = 1 + below(side / (sizes.updates + 1)), lo = below(side - width);
      grid.updates.push_back({with_adds && below(2) == 0 ? Update::add : Update::set,
                              below(2) == 0 ? Axis::rows : Axis::columns,
                              {lo, lo + width},
                              below(2001) - 1000});
    }
    const auto solver = with_adds ? adds(grid) : sets(grid);
    for (std::int64_t q = 0; q < sizes.queries; ++q) {
      std::ignore = solver->solve({any_range(), any_range()});
    }
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  const auto each = [&](double total) { return total / static_cast<double>(sizes.grids); };
  std::printf("%-14s %9.3f %8.1f %9.0f %13.0f\n", with_adds ? "{add,set}/sum" : "set/sum",
              each(taken.count() * 1000), each(counts->indexes_built), each(counts->edges),
              each(counts->walk_queries));
}

}  // namespace

int main(int argc, char** argv) {
  const auto number = [&](int place, std::int64_t fallback) {
    return place < argc ? std::stoll(argv[place]) : fallback;
  };
  const Sizes sizes{number(1, 30), number(2, 200), number(3, 1000)};
  std::printf("%-14s %9s %8s %9s %13s\n", "for each grid", "ms", "indexes", "edges",
              "walk queries");
  time_chain(false, sizes);
  time_chain(true, sizes);
}
