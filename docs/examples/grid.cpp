#include <iostream>
#include <pathcount/grid.hpp>

int main() {
  pathcount::Grid grid({1'000'000'000, 1'000'000'000});
  grid.add({{0, 2}, {0, 2}}, 5);
  grid.add({{1, 3}, {1, 3}}, 3);
  std::cout << grid.max({{0, 4}, {0, 4}}).value() << '\n';  // prints 8
  grid.chmax(grid.bounds(), 1);
  std::cout << pathcount::to_string(grid.sum(grid.bounds())) << '\n';  // prints 1000000000000000025

  auto points = pathcount::Grid::on_points(2, {0, 0, 1, 3, 2, 1});
  points.set({{1, 9}, {0, 9}}, 4);
  std::cout << pathcount::to_string(points.sum(points.bounds())) << '\n';  // prints 8
}
