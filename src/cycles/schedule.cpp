#include "cycles/schedule.hpp"

#include <numeric>
#include <pathcount/integer.hpp>

#include "base/bisect.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"
#include "cycles/prices.hpp"

namespace pathcount::cycles {
namespace {

constexpr Rank wide_lanes = matrix::wide_blocks * matrix::block_lanes;

class Scheduler {
 public:
  Scheduler(const Graph& graph, const CountOptions& options, const Limits& limits)
      : data_(detail::GraphData::of(graph)),
        lists_(data_.out()),
        options_(options),
        limits_(limits),
        spare_(spare_memory()),
        // A vertex with one neighbour lies on no cycle.
        cyclic_end_(data_.count_above(1)),
        first_lane_far_(data_.count_above(limits.lane_degree)),
        prices_(data_, limits, cyclic_end_) {
    schedule_.tiling = limits.tiling;
  }

  Schedule plan() && {
    choose_panels();
    double total = prices_.wedge_kernel_an_edge(lists_.vertex_count - 1) * data_.edge_count();
    for (const Task& panel : panels_) total += static_cast<double>(panel.cost);
    schedule_.workers = static_cast<std::size_t>(
        std::clamp<double>(total / static_cast<double>(limits_.task_cost), 1, thread_count()));
    fit_memory();

    Rank planned = 0;
    for (const Task& panel : panels_) {
      add_wedge_tasks(planned, panel.first_top, lists_.vertex_count);
      add_panel_tasks(panel, total / static_cast<double>(schedule_.workers));
      planned = panel.end_top;
    }
    add_wedge_tasks(planned, cyclic_end_, lists_.vertex_count);
    for (const Task& task : schedule_.tasks) schedule_.cost += task.cost;
    describe();
    return std::move(schedule_);
  }

 private:
  void choose_panels() {
    if (options_.method == Method::sparse || lists_.is_weighted()) return;
    const bool forced = options_.high_degree.has_value();
    const Rank end = forced ? std::min(cyclic_end_, data_.count_above(*options_.high_degree))
                            : prices_.last_hope_for_panels();
    std::vector<std::vector<Task>> by_band((end + wide_lanes - 1) / wide_lanes);
    std::vector<double> savings(by_band.size());
    parallel_for(end, wide_lanes, [&](std::size_t first, std::size_t stop) {
      const std::size_t band = first / wide_lanes;
      by_band[band] = prices_.cheapest_tasks(static_cast<Rank>(first), static_cast<Rank>(stop),
                                             forced, savings[band]);
    });
    saving_ = std::accumulate(savings.begin(), savings.end(), 0.0);
    PanelSize& size = schedule_.panel_size;
    for (const std::vector<Task>& band : by_band) {
      for (const Task& task : band) {
        if (task.kernel == Kernel::wedges) continue;
        panels_.push_back(task);
        size.blocks = std::max(size.blocks, task.blocks());
        size.middles =
            std::max(size.middles, std::min<std::size_t>(edges_of(task), lists_.vertex_count));
      }
    }
    size.tile_blocks =
        std::min(limits_.tiling.most_blocks, std::size_t{size.blocks} * lists_.vertex_count);
  }

  [[nodiscard]] std::size_t panel_bytes() const {
    const PanelSize& size = schedule_.panel_size;
    if (panels_.empty()) return 0;
    return sizeof(matrix::LaneBlock) * size.tile_blocks +
           3 * sizeof(matrix::Stretch) * size.middles +
           sizeof(std::uint32_t) * (size.blocks + 1) * lists_.vertex_count;
  }

  /// Gives up private sums, then panels, then threads, until the rest fits.
  void fit_memory() {
    const std::size_t sum_bytes = lists_.is_weighted() ? sizeof(Int128) : sizeof(std::uint32_t);
    const std::size_t copy_bytes = sum_bytes * lists_.arc_count();
    const std::size_t wedge_bytes =
        sum_bytes * lists_.vertex_count + sizeof(matrix::Stretch) * lists_.degree(0);
    // One array of sums, and the counts by edge, are needed whatever the budget.
    std::size_t left = spare_ - std::min(spare_, copy_bytes + copy_bytes / 2);
    if (!options_.high_degree) {
      if (left / schedule_.workers < wedge_bytes + panel_bytes() ||
          saving_ < Prices::fresh_memory(schedule_.workers * panel_bytes())) {
        panels_.clear();
      }
    } else if (!panels_.empty() && left < wedge_bytes + panel_bytes()) {
      throw MemoryLimitError(concat("panels for the forced threshold need ",
                                    format_bytes(static_cast<double>(wedge_bytes + panel_bytes())),
                                    " more than the graph and its counts"));
    }
    const std::size_t worker_bytes = wedge_bytes + panel_bytes();
    schedule_.workers = std::clamp<std::size_t>(left / worker_bytes, 1, schedule_.workers);
    left -= std::min(left, schedule_.workers * worker_bytes);
    schedule_.copies = std::min({schedule_.workers, 1 + left / copy_bytes,
                                 std::max<std::size_t>(2, limits_.copy_bytes / copy_bytes)});
  }

  void add_wedge_tasks(Rank first, Rank end, Rank end_far) {
    while (first < end) {
      const double an_edge = prices_.wedge_kernel_an_edge(first);
      const auto edges = static_cast<std::size_t>(static_cast<double>(limits_.task_cost) / an_edge);
      const Rank stop = std::min(end, data_.first_list_from(data_.edge_starts[first] + edges + 1));
      const double cost = an_edge * (data_.edge_starts[stop] - data_.edge_starts[first]);
      schedule_.tasks.push_back(
          {Kernel::wedges, first, stop, first, end_far, static_cast<std::uint64_t>(cost)});
      first = stop;
    }
  }

  /// A panel that would hold up the other threads is cut by far ends, into equal shares of arcs.
  void add_panel_tasks(Task panel, double fair_share) {
    if (panel.first_top < first_lane_far_) {
      add_wedge_tasks(panel.first_top, panel.end_top, first_lane_far_);
    }
    const auto pieces = static_cast<std::size_t>(static_cast<double>(panel.cost) / fair_share) + 1;
    panel.cost /= pieces;
    Rank far = std::max(panel.first_top, first_lane_far_);
    for (std::size_t left = pieces; far < cyclic_end_; --left) {
      const Arc arcs = (lists_.starts[cyclic_end_] - lists_.starts[far]) / left;
      panel.first_far = far;
      far = static_cast<Rank>(first_where(far + 1, cyclic_end_, [&](std::size_t w) {
        return lists_.starts[w] >= lists_.starts[far] + arcs;
      }));
      // A few rows too many cost less than finding where each list leaves the tile.
      const bool last = far == cyclic_end_ && lists_.vertex_count - far <= edges_of(panel);
      panel.end_far = last ? lists_.vertex_count : far;
      schedule_.tasks.push_back(panel);
    }
  }

  [[nodiscard]] std::size_t edges_of(const Task& panel) const {
    return data_.edge_starts[panel.end_top] - data_.edge_starts[panel.first_top];
  }

  void describe() const {
    const RunOptions& run = options_.run;
    Rank tops = 0, wide = 0;
    for (const Task& panel : panels_) {
      tops += panel.end_top - panel.first_top;
      wide += panel.blocks() > 1 ? 1 : 0;
    }
    if (tops > 0) {
      explain(run, "high: ", tops, " vertices by sparse x dense matrix products, in ", wide,
              " panels of ", wide_lanes, " and ", panels_.size() - wide, " of ",
              matrix::block_lanes);
    }
    explain(run, "low: ", lists_.vertex_count - tops, " vertices by ",
            lists_.is_weighted() ? "weighted " : "", "wedge counting");
    explain(run, "schedule: tasks ", schedule_.tasks.size(), ", threads ", schedule_.workers,
            ", arrays of sums ", schedule_.copies);
  }

  const detail::GraphData& data_;
  graph::Lists lists_;
  const CountOptions& options_;
  const Limits& limits_;
  std::size_t spare_;
  Rank cyclic_end_;
  Rank first_lane_far_;
  Prices prices_;
  std::vector<Task> panels_;
  double saving_ = 0;
  Schedule schedule_;
};

}  // namespace

Schedule plan(const Graph& graph, const CountOptions& options, const Limits& limits) {
  return Scheduler(graph, options, limits).plan();
}

}  // namespace pathcount::cycles
