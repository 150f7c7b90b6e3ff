#include "walks/sweep/sweep.hpp"

#include "base/tally.hpp"
#include "walks/sweep/kernels.hpp"

namespace pathcount::sweep {
namespace {

using matrix::block_lanes;

// Nanoseconds of one core.
constexpr double list_cost = 12;         ///< to start on a list
constexpr double gather_cost = 0.8;      ///< to read the count at one of its entries
constexpr double scatter_cost = 2;       ///< to raise that count
constexpr double panel_row_cost = 50;    ///< to start on a row of a panel
constexpr double lane_count_cost = 0.8;  ///< to count an entry into a row of a panel
constexpr double lane_sum_cost = 1.2;    ///< to read its row, while the panel fits the cache
constexpr double lane_miss_cost = 3;     ///< and beyond that
constexpr double least_task_cost = 100'000;

constexpr std::size_t cached_panel_rows = 12288;
constexpr std::size_t bytes_a_pair = 24;
constexpr std::size_t bytes_a_vertex = 40;
constexpr std::size_t worker_bytes_a_vertex = 4;
constexpr std::size_t panel_bytes_a_vertex = sizeof(matrix::LaneBlock) + 8;

}  // namespace

std::size_t Sweep::most_pairs(const Graph& graph, std::size_t spare_bytes) {
  const std::size_t fixed = (bytes_a_vertex + worker_bytes_a_vertex) * graph.vertex_count();
  return std::min<std::size_t>((spare_bytes - std::min(spare_bytes, fixed)) / bytes_a_pair,
                               1U << 31);
}

double Sweep::planning_cost(const Graph& graph, std::size_t pairs) {
  return 5000 + 20 * static_cast<double>(pairs + graph.vertex_count()) +
         2 * static_cast<double>(graph.distinct_edge_count());
}

Sweep::Sweep(const Graph& graph, Walk walk, std::span<const Edge> pairs,
             const CountOptions& options, std::size_t spare_bytes, std::optional<Kernel> forced)
    : lists_(graph::GraphData::of(graph).out()),
      walk_(walk),
      run_(options.run),
      size_(pairs.size()),
      groups_(graph, pairs),
      prices_(groups_.size()) {
  const std::size_t held = bytes_a_pair * pairs.size() + bytes_a_vertex * graph.vertex_count();
  const std::size_t left_a_vertex =
      (spare_bytes - std::min(spare_bytes, held)) / (graph.vertex_count() + 1);
  workers_ = std::clamp<std::size_t>(left_a_vertex / worker_bytes_a_vertex, 1, thread_count());
  const bool panels_fit = left_a_vertex / workers_ >= panel_bytes_a_vertex;

  price_groups(forced);
  cut_tasks(forced ? forced == Kernel::panel : panels_fit && options.method != Method::sparse,
            forced.has_value());
  workers_ = std::clamp<std::size_t>(tasks_.size(), 1, workers_);
}

void Sweep::price_groups(std::optional<Kernel> forced) {
  const bool three_steps = walks::length_of(walk_) == walks::Length::three;
  Buffer<std::uint32_t> wedges(three_steps ? lists_.vertex_count : 0);
  parallel_for(wedges.size(), 256, [&](std::size_t begin, std::size_t end) {
    for (auto u = static_cast<Rank>(begin); u < end; ++u) {
      std::uint32_t sum = 0;
      for (const Rank middle : lists_.neighbours(u)) sum += lists_.degree(middle);
      wedges[u] = sum;
    }
  });
  parallel_for(groups_.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t group = begin; group < end; ++group) {
      std::uint64_t steps = 0, second_steps = 0;
      for (const Groups::Pair& pair : groups_.pairs(group)) {
        steps += lists_.degree(pair.value);
        if (three_steps) second_steps += wedges[pair.value];
      }
      const Rank source = groups_.source(group);
      const auto first_steps = static_cast<double>(steps);
      const double degree = lists_.degree(source);
      const double sums = list_cost * static_cast<double>(groups_.pairs(group).size() + 1) +
                          gather_cost * first_steps;
      double cost = degree + sums;
      Kernel kernel = Kernel::scan;
      if (three_steps) {
        cost += list_cost * first_steps + gather_cost * static_cast<double>(second_steps);
        const double by_row = list_cost * degree + scatter_cost * wedges[source] + sums;
        if (forced ? forced != Kernel::scan : by_row < cost) cost = by_row, kernel = Kernel::row;
      }
      prices_[group] = {static_cast<float>(cost), static_cast<float>(first_steps), kernel};
    }
  });
}

double Sweep::panel_cost(std::size_t first_group, std::size_t end_group) {
  double steps = 0;
  for (std::size_t group = first_group; group < end_group; ++group) steps += prices_[group].steps;
  // Other ends rank below their sources, and each has its list read once however many pairs it has.
  const double arcs_below = lists_.arc_count() - lists_.starts[groups_.source(first_group)];
  const double distinct_steps = steps * arcs_below / (steps + arcs_below + 1);
  const double read_cost =
      lists_.vertex_count <= cached_panel_rows ? lane_sum_cost : lane_miss_cost;
  const auto pairs = static_cast<double>(groups_.pairs(first_group, end_group).size());
  return panel_row_cost * lists_.vertex_count + list_cost * pairs + read_cost * distinct_steps +
         (walks::length_of(walk_) == walks::Length::three ? lane_count_cost * lists_.arc_count()
                                                          : 0);
}

void Sweep::cut_tasks(bool panels_allowed, bool panels_forced) {
  for (std::size_t first = 0, end = 0; first < groups_.size(); first = end) {
    const bool fits_lanes = lists_.degree(groups_.source(first)) <= matrix::max_lane_value;
    end = std::min(groups_.size(), first + (fits_lanes ? block_lanes : 1));
    double alone = 0;
    for (std::size_t group = first; group < end; ++group) alone += prices_[group].alone;
    const double together = panel_cost(first, end);
    if (panels_allowed && fits_lanes && (panels_forced || together < alone)) {
      for (std::size_t group = first; group < end; ++group) prices_[group].kernel = Kernel::panel;
      tasks_.push_back({first, end, together});
      continue;
    }
    for (std::size_t group = first; group < end; ++group) {
      if (tasks_.empty() || tasks_.back().cost >= least_task_cost ||
          prices_[tasks_.back().first_group].kernel == Kernel::panel) {
        tasks_.push_back({group, group, 0});
      }
      ++tasks_.back().end_group;
      tasks_.back().cost += prices_[group].alone;
    }
  }
  for (const Task& task : tasks_) cost_ += task.cost;
}

void Sweep::describe() const {
  if (!run_.explain) return;
  const auto sources_by = [&](Kernel kernel) {
    return std::count_if(prices_.begin(), prices_.end(),
                         [&](const Price& price) { return price.kernel == kernel; });
  };
  explain(run_, "sweep: pairs grouped by ", groups_.size(), " sources, ", workers_, " threads");
  if (const auto count = sources_by(Kernel::panel)) {
    explain(run_, "high: ", count, " sources in panels of ", block_lanes,
            ", by sparse x dense matrix products");
  }
  if (const auto count = sources_by(Kernel::row)) {
    explain(run_, "medium: ", count, " sources by one row of 2-walks each");
  }
  if (const auto count = sources_by(Kernel::scan)) {
    explain(run_, "low: ", count, " sources by scanning lists");
  }
}

void Sweep::answer_groups() {
  std::uint64_t total = 0;
  for (const Task& task : tasks_) total += static_cast<std::uint64_t>(task.cost);
  Progress progress(run_, total);
  run_workers(workers_, tasks_.size(), [&](std::size_t /*worker*/, TaskQueue& queue) {
    Kernels kernels(lists_, walk_, groups_);
    while (const auto taken = queue.take()) {
      const Task& task = tasks_[*taken];
      if (prices_[task.first_group].kernel == Kernel::panel) {
        kernels.by_panel(task.first_group, task.end_group);
      }
      for (std::size_t group = task.first_group; group < task.end_group; ++group) {
        const auto accesses = static_cast<std::size_t>(prices_[group].alone / scatter_cost);
        if (prices_[group].kernel == Kernel::scan) kernels.scan(group, accesses);
        if (prices_[group].kernel == Kernel::row) kernels.by_row(group, accesses);
      }
      progress.advance(static_cast<std::uint64_t>(task.cost));
    }
  });
}

template <CountType Count>
void Sweep::run(std::span<Count> counts) && {
  describe();
  answer_groups();
  touch_in_parallel(std::as_writable_bytes(counts));
  const auto answers = groups_.pairs(0, groups_.size());
  parallel_for(answers.size(), light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) counts[answers[i].index] = answers[i].value;
  });
}

template void Sweep::run(std::span<std::int64_t>) &&;
template void Sweep::run(std::span<Int128>) &&;

}  // namespace pathcount::sweep
