#include <iostream>
#include <pathcount/trellis.hpp>

int main() {
  using namespace pathcount;
  using namespace pathcount::reductions;

  const auto counts = std::make_shared<WalkStatistics>();
  const auto chain = set_sum_from_inversions(
      inversions_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index({}, counts))));

  Trellis grid{4, 4};
  grid.updates.push_back({Update::set, Axis::rows, {0, 2}, 3});
  grid.updates.push_back({Update::set, Axis::columns, {1, 3}, 5});
  grid.updates.push_back({Update::set, Axis::rows, {1, 3}, -2});
  const auto solver = chain(grid);
  std::cout << to_string(solver->solve({{0, 4}, {0, 4}})) << '\n';  // prints 10
  std::cout << counts->indexes_built << " walk indexes\n";          // prints 2 walk indexes
}
