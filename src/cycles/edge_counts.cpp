// Chooses how to count the cycles through each edge, and runs that.
#include "cycles/edge_counts.hpp"

#include <cmath>
#include <mutex>
#include <pathcount/walk_index.hpp>

#include "cycles/panel_kernel.hpp"

namespace pathcount::cycles {
namespace {

using detail::GraphData;

/// One query for each edge.
Buffer<Int128> by_queries(const Graph& graph, Cycle cycle, const CountOptions& options) {
  const GraphData& data = GraphData::of(graph);
  const Buffer<Vertex> vertices = data.vertices_by_rank();
  Buffer<Edge> pairs(data.edge_count());
  parallel_for(pairs.size(), light_grain, [&](std::size_t begin, std::size_t end) {
    data.for_edges(begin, end, [&](std::uint32_t edge, Rank upper, Arc arc) {
      pairs[edge] = {vertices[upper], vertices[data.targets[arc]]};
    });
  });
  Buffer<Int128> counts(pairs.size());
  CountOptions rest = options;
  rest.run.budget = current_budget();
  const Walk walk = cycle == Cycle::triangle ? Walk::two_walks : Walk::simple_three_paths;
  WalkIndex(graph, rest, pairs.size()).count<Int128>(walk, pairs, counts);
  return counts;
}

/// An edge's count is at most (a vertex's total weight)^2 x (the largest weight).
bool sums_fit_128_bits(const graph::Lists& lists) {
  std::mutex raising;
  UInt128 heaviest_edge = 0, heaviest_vertex = 0;
  parallel_for(lists.vertex_count, light_grain, [&](std::size_t begin, std::size_t end) {
    UInt128 edge = 0, vertex = 0;
    for (std::size_t u = begin; u < end; ++u) {
      UInt128 total = 0;
      for (Arc arc = lists.starts[u]; arc < lists.starts[u + 1]; ++arc) {
        edge = std::max(edge, magnitude(lists.weights[arc]));
        total += magnitude(lists.weights[arc]);
      }
      vertex = std::max(vertex, total);
    }
    const std::lock_guard lock(raising);
    heaviest_edge = std::max(heaviest_edge, edge);
    heaviest_vertex = std::max(heaviest_vertex, vertex);
  });
  const auto vertex = static_cast<double>(heaviest_vertex);
  return vertex * vertex * static_cast<double>(heaviest_edge) < std::ldexp(1, 125);
}

/// Builds each kernel when its first task comes.
class SimpleKernels {
 public:
  SimpleKernels(const Workplace<std::uint32_t>& place, const Schedule& schedule)
      : place_(place), schedule_(schedule) {}

  void run(const Task& task) {
    if (task.kernel != Kernel::wedges) {
      (panels_ ? *panels_ : panels_.emplace(place_, schedule_)).run(task);
    } else {
      (wedges_ ? *wedges_ : wedges_.emplace(place_)).run(task);
    }
  }

 private:
  Workplace<std::uint32_t> place_;
  const Schedule& schedule_;
  std::optional<PanelKernel> panels_;
  std::optional<WedgeKernel> wedges_;
};

template <class Count, class Sum, class Kernels, class... Settings>
Buffer<Count> by_wedges(const GraphData& data, Cycle cycle, const Schedule& schedule,
                        const RunOptions& run, Settings... settings) {
  ArcSums<Sum> sums(data, schedule);
  Progress progress(run, schedule.cost);
  run_workers(schedule.workers, schedule.tasks.size(), [&](std::size_t worker, TaskQueue& queue) {
    Kernels kernels(Workplace<Sum>{data, cycle, sums, worker}, settings...);
    while (const auto task = queue.take()) {
      kernels.run(schedule.tasks[*task]);
      progress.advance(schedule.tasks[*task].cost);
    }
  });
  return std::move(sums).template by_edge<Count>(
      [halvings = times_found(cycle) - 1](Sum sum) { return static_cast<Count>(sum) >> halvings; });
}

}  // namespace

EdgeCounts count_by_edge(const Graph& graph, Cycle cycle, const CountOptions& options,
                         const Limits& limits) {
  const GraphData& data = GraphData::of(graph);
  const bool weighted = data.is_weighted();
  check_stop(options.run);
  if (data.edge_count() == 0) return {};
  // Queries can fall back on wider arithmetic than the kernels have.
  if (options.method == Method::matrix || (weighted && !sums_fit_128_bits(data.out()))) {
    return by_queries(graph, cycle, options);
  }
  const Schedule schedule = plan(graph, options, limits);
  if (weighted) {
    return by_wedges<Int128, UInt128, WeightedWedgeKernel>(data, cycle, schedule, options.run);
  }
  return by_wedges<std::uint32_t, std::uint32_t, SimpleKernels>(data, cycle, schedule, options.run,
                                                                std::cref(schedule));
}

}  // namespace pathcount::cycles
