#include <iostream>
#include <pathcount/link_scores.hpp>

int main() {
  using pathcount::LinkScore;
  // A square with a tail.
  const std::vector<pathcount::Edge> edges{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}};
  const pathcount::Graph graph(5, edges);

  const pathcount::ScoredPair best = top_link_scores(graph, LinkScore::l3, 1).at(0);
  std::cout << best.u << ' ' << best.v << ' ' << best.score << '\n';  // prints 2 4 0.816497

  const auto partners = top_link_scores_per_vertex(graph, LinkScore::adamic_adar, 1);
  std::cout << partners[0].u << ' ' << partners[0].v << '\n';  // prints 0 2

  const std::vector<pathcount::Edge> pairs{{1, 4}};
  std::cout << link_scores(graph, LinkScore::jaccard, pairs)[0] << '\n';  // prints 0.5
}
