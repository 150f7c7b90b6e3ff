#include <iostream>
#include <pathcount/measures.hpp>

int main() {
  // A square with a tail.
  const std::vector<pathcount::Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}};
  const pathcount::Graph graph(5, edges);

  std::cout << pathcount::square_clustering(graph)[1] << '\n';         // prints 0.5
  std::cout << pathcount::statistics(graph).robins_alexander << '\n';  // prints 0.666667
}
