#include "walks/cycles/schedule.hpp"

#include <algorithm>
#include <pathcount/integer.hpp>

#include "base/bisect.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::cycles {
namespace {

using detail::GraphData;
using matrix::panel_lanes;

// Nanoseconds of one core, for both passes over the wedges. Only their ratios matter.
constexpr double wedge_cost = 2.5;
constexpr double edge_cost = 30;
constexpr double lane_step_cost = 5;
constexpr double lane_edge_cost = 5;
constexpr double lane_middle_cost = 50;
constexpr double lane_row_cost = 3;

struct PanelCosts {
  double as_wedges = 0;
  double as_panel = 0;
};

class Planner {
 public:
  Planner(const Graph& graph, const CountOptions& options, const Limits& limits)
      : data_(GraphData::of(graph)),
        lists_(data_.adjacency),
        options_(options),
        limits_(limits),
        spare_(graph::spare_memory(graph, options.run)),
        // A vertex with one neighbour lies on no cycle.
        cyclic_end_(count_above(1)),
        first_lane_far_(count_above(limits.lane_degree)) {}

  Schedule plan() && {
    const std::vector<PanelCosts> costs = estimate_panels();
    double total = edge_cost * data_.edge_count();
    for (const PanelCosts& panel : costs) total += std::min(panel.as_wedges, panel.as_panel);
    schedule_.workers = static_cast<std::size_t>(
        std::clamp<double>(total / static_cast<double>(limits_.task_cost), 1, thread_count()));
    const double fair_share = total / static_cast<double>(2 * schedule_.workers);
    schedule_.tile_rows = std::min(limits_.tile_rows, cyclic_end_);
    const bool panels_fit = fit_memory();

    Rank planned = 0;
    for (std::size_t panel = 0; panel < costs.size() && panels_fit; ++panel) {
      if (!options_.high_degree && costs[panel].as_panel >= costs[panel].as_wedges) continue;
      const auto first = static_cast<Rank>(panel * panel_lanes);
      add_wedge_tasks(planned, first, lists_.vertex_count);
      planned = std::min(first + panel_lanes, panel_candidates());
      add_panel_tasks(first, planned, costs[panel].as_panel, fair_share);
    }
    add_wedge_tasks(planned, cyclic_end_, lists_.vertex_count);
    for (const Task& task : schedule_.tasks) schedule_.cost += task.cost;
    describe();
    return std::move(schedule_);
  }

 private:
  [[nodiscard]] Rank count_above(std::uint32_t degree) const {
    return static_cast<Rank>(first_where(0, lists_.vertex_count, [&](std::size_t u) {
      return lists_.degree(static_cast<Rank>(u)) <= degree;
    }));
  }

  /// The tops that may go into panels. Past them, even the most wedges that a panel could have
  /// would not pay for clearing its rows.
  [[nodiscard]] Rank panel_candidates() const {
    if (options_.method == Method::sparse || lists_.is_weighted()) return 0;
    if (options_.high_degree) return std::min(cyclic_end_, count_above(*options_.high_degree));
    return static_cast<Rank>(first_where(0, cyclic_end_, [&](std::size_t u) {
      const double degree = lists_.degree(static_cast<Rank>(u));
      return panel_lanes * degree * (degree * wedge_cost / 2 + edge_cost) <
             lane_row_cost * cyclic_end_;
    }));
  }

  [[nodiscard]] std::vector<PanelCosts> estimate_panels() const {
    std::vector<PanelCosts> costs((panel_candidates() + panel_lanes - 1) / panel_lanes);
    parallel_for(costs.size(), 16, [&](std::size_t begin, std::size_t end) {
      for (std::size_t panel = begin; panel < end; ++panel) {
        costs[panel] = estimate_panel(static_cast<Rank>(panel * panel_lanes));
      }
    });
    return costs;
  }

  /// From a sample of the panel's edges. A panel scans a middle's list once, for the first of its
  /// tops; the wedge kernel scans it for each of them.
  [[nodiscard]] PanelCosts estimate_panel(Rank first) const {
    const Rank end = std::min(first + panel_lanes, cyclic_end_);
    const std::size_t edges = data_.edge_starts[end] - data_.edge_starts[first];
    const std::size_t samples = std::min(edges, 32 + edges / 64);
    PanelCosts costs;
    Rank top = first;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      // Evenly spaced samples would fall at the same place in the list of every top.
      const std::size_t jitter = (sample * 0x9E3779B1 & 0xFFFF) * edges >> 16;
      const auto edge = static_cast<std::uint32_t>(data_.edge_starts[first] +
                                                   (sample * edges + jitter) / samples);
      while (data_.edge_starts[top + 1] <= edge) ++top;
      const Rank middle = lists_.targets[data_.down_arc(top, edge)];
      const Arc arc = data_.up_arcs[edge];
      const double wedges = lists_.starts[middle + 1] - arc - 1;
      costs.as_wedges += edge_cost + wedge_cost * wedges;
      costs.as_panel += lane_edge_cost;
      if (arc == lists_.starts[middle] || lists_.targets[arc - 1] < first) {
        costs.as_panel += lane_middle_cost + lane_step_cost * wedges;
      }
    }
    const double scale =
        static_cast<double>(edges) / static_cast<double>(std::max<std::size_t>(samples, 1));
    return {costs.as_wedges * scale,
            costs.as_panel * scale + lane_row_cost * (cyclic_end_ - first)};
  }

  /// Gives up private sums, then panels, then threads, until the rest fits. Says whether panels do.
  bool fit_memory() {
    const std::size_t sum_bytes = lists_.is_weighted() ? sizeof(Int128) : sizeof(std::uint32_t);
    const std::size_t copy_bytes = std::max<std::size_t>(1, sum_bytes * lists_.arc_count());
    const std::size_t largest_degree = cyclic_end_ == 0 ? 0 : lists_.degree(0);
    const std::size_t wedge_bytes =
        1 + sum_bytes * lists_.vertex_count + sizeof(matrix::Stretch) * largest_degree;
    const std::size_t panel_bytes = sizeof(matrix::LaneRow) * schedule_.tile_rows +
                                    (2 * sizeof(matrix::Stretch) + 16) * cyclic_end_;
    // One array of sums, and the counts by edge, are needed whatever the budget.
    std::size_t left = spare_ - std::min(spare_, copy_bytes + copy_bytes / 2);
    const bool forced = options_.high_degree && panel_candidates() > 0;
    if (forced && left < wedge_bytes + panel_bytes) {
      throw MemoryLimitError(concat("panels for the forced threshold need ",
                                    format_bytes(static_cast<double>(wedge_bytes + panel_bytes)),
                                    " more than the graph and its counts"));
    }
    const bool panels_fit =
        forced || (panel_candidates() > 0 && left / schedule_.workers >= wedge_bytes + panel_bytes);
    const std::size_t worker_bytes = wedge_bytes + (panels_fit ? panel_bytes : 0);
    schedule_.workers = std::clamp<std::size_t>(left / worker_bytes, 1, schedule_.workers);
    left -= std::min(left, schedule_.workers * worker_bytes);
    schedule_.copies = std::min({schedule_.workers, 1 + left / copy_bytes,
                                 std::max<std::size_t>(2, limits_.copy_bytes / copy_bytes)});
    return panels_fit;
  }

  void add_wedge_tasks(Rank first, Rank end, Rank end_far) {
    while (first < end) {
      const double per_edge = edge_cost + wedge_cost * lists_.degree(first) / 4;
      const auto edges =
          static_cast<std::size_t>(static_cast<double>(limits_.task_cost) / per_edge);
      const Rank stop = std::min(end, data_.first_rank_from(data_.edge_starts[first] + edges + 1));
      const double cost = per_edge * (data_.edge_starts[stop] - data_.edge_starts[first]);
      schedule_.tasks.push_back(
          {Kernel::wedges, first, stop, 0, end_far, static_cast<std::uint64_t>(cost)});
      first = stop;
    }
  }

  /// A panel that would hold up the other threads is cut by far ends, into equal shares of arcs.
  void add_panel_tasks(Rank first, Rank end, double cost, double fair_share) {
    if (first < first_lane_far_) add_wedge_tasks(first, end, first_lane_far_);
    Rank far = std::max(first, first_lane_far_);
    const auto pieces = static_cast<std::size_t>(cost / fair_share) + 1;
    for (std::size_t left = pieces; far < cyclic_end_; --left) {
      const Arc arcs = (lists_.starts[cyclic_end_] - lists_.starts[far]) / left;
      const auto stop = static_cast<Rank>(first_where(far + 1, cyclic_end_, [&](std::size_t w) {
        return lists_.starts[w] >= lists_.starts[far] + arcs;
      }));
      schedule_.tasks.push_back(
          {Kernel::panel, first, end, far, stop, static_cast<std::uint64_t>(cost) / pieces});
      far = stop;
    }
    panel_tops_ += end - first;
    ++panels_;
  }

  void describe() const {
    const RunOptions& run = options_.run;
    if (panels_ > 0) {
      explain(run, "high: ", panel_tops_, " vertices in ", panels_,
              " panels, each a sparse x dense matrix product and a masked one, in tiles of ",
              schedule_.tile_rows, " rows");
    }
    explain(run, "low: ", lists_.vertex_count - panel_tops_, " vertices by ",
            lists_.is_weighted() ? "weighted " : "", "wedge counting");
    explain(run, "schedule: ", schedule_.tasks.size(), " tasks, ", schedule_.workers, " threads, ",
            schedule_.copies, " arrays of sums");
  }

  const GraphData& data_;
  const graph::Adjacency& lists_;
  const CountOptions& options_;
  const Limits& limits_;
  std::size_t spare_;
  Rank cyclic_end_;
  Rank first_lane_far_;
  Schedule schedule_;
  std::size_t panels_ = 0;
  Rank panel_tops_ = 0;
};

}  // namespace

Schedule plan(const Graph& graph, const CountOptions& options, const Limits& limits) {
  return Planner(graph, options, limits).plan();
}

}  // namespace pathcount::cycles
