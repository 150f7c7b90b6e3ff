#include <iostream>
#include <pathcount/paths.hpp>
#include <pathcount/walk_index.hpp>

int main() {
  // A ring of four arcs with a short cut from 0 to 2.
  const std::vector<pathcount::Edge> arcs{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}};
  const auto graph = pathcount::Graph::directed(4, arcs);

  const pathcount::WalkIndex index(graph);
  std::cout << index.count(pathcount::Walk::simple_three_paths, 0, 3) << '\n';  // prints 1
  std::cout << index.count_walks(16, 0, 0) << '\n';                             // prints 6

  const std::vector<pathcount::Edge> pairs{{0, 3}};
  pathcount::for_each_path(graph, pairs, [](std::span<const pathcount::Vertex> path) {
    std::cout << path[1] << ' ' << path[2] << '\n';  // prints 1 2
    return true;
  });
}
