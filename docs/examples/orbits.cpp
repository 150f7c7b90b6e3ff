#include <iostream>
#include <pathcount/orbits.hpp>

int main() {
  // A square with a tail.
  const std::vector<pathcount::Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}};
  const pathcount::Graph graph(5, edges);

  const std::vector<std::int64_t> table = pathcount::vertex_orbits(graph);
  std::cout << table[4 * 15 + 4] << " paths end at 4\n";  // prints 2 paths end at 4

  // Count once, and take only what is wanted: here the row of edge 2, and a total.
  const pathcount::Orbits orbits(graph);
  std::array<std::int64_t, 12> row{};
  orbits.fill_edge_rows<std::int64_t>(row, 2);
  std::cout << row[5] << " chordless cycle\n";                         // prints 1 chordless cycle
  std::cout << pathcount::to_string(orbits.totals()[4]) << " star\n";  // prints 1 star
}
