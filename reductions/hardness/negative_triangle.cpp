// Cell (i, k) starts as the weight of the edge ik. Adding the weight of ij to row i and to column
// i, for every i, makes it the weight of the triangle ijk, so one query tries all triangles through
// j. A missing edge, ii included, weighs more than any two edges can make up for.
#include <algorithm>
#include <map>

#include "arrays/instance.hpp"
#include "hardness/mixes.hpp"

namespace pathcount::reductions {
namespace {

class CompletedGraph {
 public:
  explicit CompletedGraph(const WeightedGraph& graph) : rows_(graph.vertex_count) {
    for (std::size_t e = 0; e < graph.edges.size(); ++e) {
      const auto [u, v] = graph.edges[e];
      if (u != v) rows_[v][u] = rows_[u][v] += arrays::weight_at(graph, e);
    }
    for (const auto& row : rows_) {
      for (const auto& [end, weight] : row) {
        missing_ = std::max(missing_, 2 * static_cast<Int128>(magnitude(weight)) + 1);
      }
    }
  }

  /// Throws OverflowError unless it and its negative fit.
  [[nodiscard]] std::int64_t weight(std::int64_t u, std::int64_t v) const {
    const auto found = rows_[u].find(static_cast<Vertex>(v));
    const auto missing = checked_cast<std::int64_t>(missing_);
    return found == rows_[u].end() ? missing : static_cast<std::int64_t>(found->second);
  }

 private:
  std::vector<std::map<Vertex, Int128>> rows_;
  Int128 missing_ = 1;
};

/// With sums only: chmax 0 changes the total exactly when a cell is negative, and otherwise
/// nothing.
bool raising_to_zero_changes(Grid& grid) {
  const Int128 before = grid.sum(grid.bounds());
  grid.chmax(grid.bounds(), 0);
  return grid.sum(grid.bounds()) != before;
}

}  // namespace

bool has_negative_triangle(const WeightedGraph& graph, GridMix mix,
                           const HardnessOptions& options) {
  hardness::require_mix(mix, {GridMix::add_max, GridMix::add_chmax_sum}, "negative triangle");
  arrays::check_instance(graph);
  const CompletedGraph complete(graph);
  const auto size = static_cast<std::int64_t>(graph.vertex_count);
  const int sign = mix == GridMix::add_max ? -1 : 1;
  Grid grid({size, size}, hardness::grid_options(mix, options));
  for (std::int64_t i = 0; i < size; ++i) {
    for (std::int64_t k = 0; k < size; ++k) {
      grid.add({{i, i + 1}, {k, k + 1}}, sign * complete.weight(i, k));
    }
  }
  const auto add_edges_of = [&](std::int64_t j, int factor) {
    for (std::int64_t i = 0; i < size; ++i) {
      for (const std::size_t dimension : {0, 1}) {
        grid.add(hardness::slice(grid, dimension, i), factor * complete.weight(i, j));
      }
    }
  };
  for (std::int64_t j = 0; j < size; ++j) {
    add_edges_of(j, sign);
    if (mix == GridMix::add_max ? grid.max(grid.bounds()) > 0 : raising_to_zero_changes(grid)) {
      return true;
    }
    add_edges_of(j, -sign);
  }
  return false;
}

}  // namespace pathcount::reductions
