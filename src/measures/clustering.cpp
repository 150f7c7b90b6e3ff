// Square clustering and the Robins-Alexander coefficient. Each divides the 4-cycles that exist by
// those that could. The engine counts the first; the second follow from degrees and triangles, as
// the only way for three edges in a row not to be a simple path is to turn back or to close.
#include <pathcount/cycles.hpp>
#include <pathcount/measures.hpp>

#include "base/checked.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"
#include "graph/graph_data.hpp"

namespace pathcount {
namespace {

double share(Int128 part, Int128 whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

/// Walks of three edges that never turn back, a walk and its reverse being one: each edge in turn
/// is the middle, with any other edge at either end.
Int128 non_backtracking_three_walks(const graph::Lists& lists, const RunOptions& run) {
  const auto weight = [&](graph::Arc arc) -> Int128 {
    return lists.is_weighted() ? lists.weights[arc] : 1;
  };
  std::vector<Int128> strengths(lists.vertex_count);
  Int128 walks = 0;
  for (graph::Rank u = 0; u < lists.vertex_count; ++u) {
    check_stop(run);
    const graph::Arc end = lists.starts[u + 1];
    for (graph::Arc arc = lists.starts[u]; arc < end; ++arc) strengths[u] += weight(arc);
    for (graph::Arc arc = lists.starts[u]; arc < end && lists.targets[arc] < u; ++arc) {
      const Int128 middle = weight(arc);
      const Int128 first_two = checked_multiply(strengths[u] - middle, middle);
      const Int128 last = strengths[lists.targets[arc]] - middle;
      walks = checked_add(walks, checked_multiply(first_two, last));
    }
  }
  return walks;
}

}  // namespace

std::vector<double> square_clustering(const Graph& graph, const CountOptions& options) {
  if (graph.is_weighted()) {
    throw InputError("square clustering is not defined for weights or parallel edges");
  }
  const auto cycles = vertex_four_cycles(graph, options);
  const auto triangles = vertex_triangles(graph, options);
  const auto& lists = graph::GraphData::of(graph).out();
  const std::span<const graph::Rank> ranks = graph::GraphData::of(graph).ranks;
  std::vector<double> clustering(graph.vertex_count());
  run_job(options.run, [&] {
    parallel_for(clustering.size(), 4096, [&](std::size_t begin, std::size_t end) {
      check_stop(options.run);
      for (std::size_t v = begin; v < end; ++v) {
        if (cycles[v] == 0) continue;
        const Int128 degree = lists.degree(ranks[v]);
        std::uint64_t degree_sum = 0;
        for (const graph::Rank u : lists.neighbours(ranks[v])) degree_sum += lists.degree(u);
        const Int128 possible = (degree - 1) * (degree_sum - degree) - 2 * triangles[v] - cycles[v];
        clustering[v] = share(cycles[v], possible);
      }
    });
  });
  return clustering;
}

Statistics statistics(const Graph& graph, const CountOptions& options) {
  Statistics result;
  result.triangles = total_triangles<Int128>(graph, options);
  result.four_cycles = total_four_cycles<Int128>(graph, options);
  result.three_paths =
      checked_subtract(non_backtracking_three_walks(graph::GraphData::of(graph).out(), options.run),
                       checked_multiply(result.triangles, Int128{3}));
  result.robins_alexander = 4 * share(result.four_cycles, result.three_paths);
  return result;
}

}  // namespace pathcount
