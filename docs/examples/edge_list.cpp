#include <iostream>
#include <pathcount/pathcount.hpp>

int main() {
  // Two squares that share the edge 1-4.
  const std::vector<pathcount::Edge> edges{{0, 1}, {1, 2}, {3, 4}, {4, 5}, {0, 3}, {1, 4}, {2, 5}};
  const pathcount::Graph graph(6, edges);

  const std::vector<std::int64_t> counts = pathcount::edge_four_cycles(graph);
  std::cout << counts[5] << '\n';  // prints 2

  const pathcount::WalkIndex index(graph);
  std::cout << index.count(pathcount::Walk::three_walks, 0, 5) << '\n';  // prints 3
}
