#include <iostream>
#include <pathcount/measures.hpp>

int main() {
  // A square with a tail.
  const std::vector<pathcount::Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}};
  const pathcount::Graph graph(5, edges);

  std::cout << pathcount::square_clustering(graph)[1] << '\n';         // prints 0.5
  std::cout << pathcount::statistics(graph).robins_alexander << '\n';  // prints 0.666667

  const pathcount::ScoredPair best = pathcount::top_l3_scores(graph, 1).at(0);
  std::cout << best.u << ' ' << best.v << ' ' << best.score << '\n';  // prints 2 4 0.816497
}
