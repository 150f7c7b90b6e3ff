#include <boost/graph/adjacency_list.hpp>
#include <iostream>
#include <pathcount/boost_graph.hpp>

struct Road {
  int squares = 0;
};

int main() {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Road> g;
  for (int u : {0, 1}) {
    for (int v : {2, 3, 4}) add_edge(u, v, g);
  }

  pathcount::edge_four_cycles(g, get(&Road::squares, g));
  std::cout << g[edge(0, 2, g).first].squares << '\n';   // prints 2
  std::cout << pathcount::total_four_cycles(g) << '\n';  // prints 3

  const pathcount::BoostWalkIndex index(g);
  std::cout << index.count(pathcount::Walk::two_walks, 0, 1) << '\n';  // prints 3
}
