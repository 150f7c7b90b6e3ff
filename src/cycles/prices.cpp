#include "cycles/prices.hpp"

#include "base/bisect.hpp"

namespace pathcount::cycles {
namespace {

using matrix::block_lanes;

// From profiles, adjusted against whole runs on real and generated graphs. Only ratios matter.
constexpr double wedge_cost = 1.5;
constexpr double wedge_edge_cost = 40;
constexpr double panel_edge_cost = 5;
constexpr double middle_cost = 20;
constexpr double visit_cost = 50;
constexpr double visit_block_cost = 10;
constexpr double vertex_cost = 1.5;
constexpr double row_block_cost = 3;
constexpr double spread_cost = 1.5;
constexpr double spread_block_cost = 1.3;
constexpr double push_cost = 0.5;
constexpr double push_block_cost = 1.8;
constexpr double pull_cost = 0.8;
constexpr double pull_block_cost = 0.3;
constexpr double pull_row_cost = 15;
constexpr double fresh_byte_cost = 0.4;

}  // namespace

Prices::Prices(const detail::GraphData& data, const Limits& limits, Rank end_far)
    : data_(data), limits_(limits), end_far_(end_far) {}

Rank Prices::last_hope_for_panels() const {
  return static_cast<Rank>(first_where(0, end_far_, [&](std::size_t top) {
    const double degree = data_.degree(static_cast<Rank>(top));
    return block_lanes * degree * (wedge_edge_cost + wedge_cost * degree / 2) <
           (row_block_cost + vertex_cost) * end_far_;
  }));
}

double Prices::wedge_kernel_an_edge(Rank top) const {
  return wedge_edge_cost + wedge_cost * data_.degree(top) / 4;
}

double Prices::fresh_memory(std::size_t bytes) {
  return fresh_byte_cost * static_cast<double>(bytes);
}

Prices::Workload Prices::sample(Rank first_top, Rank end_top) const {
  const graph::Lists lists = data_.out();
  double tiles = 0;
  for (Rank far = first_top; far < end_far_; ++tiles) {
    far = limits_.tiling.end_of_tile(far, end_far_, blocks_for(end_top - first_top));
  }
  const std::size_t edges = data_.edge_starts[end_top] - data_.edge_starts[first_top];
  const std::size_t samples = std::min(edges, std::min<std::size_t>(48 + edges / 128, 1024));
  const double weight = static_cast<double>(edges) / std::max(1.0, static_cast<double>(samples));
  Workload work{.edges = static_cast<double>(edges)};
  Rank top = first_top;
  for (std::size_t i = 0; i < samples; ++i) {
    // Evenly spaced samples would fall at the same place in the list of every top.
    const std::size_t jitter = (i * 0x9E37 & 0xFFFF) * edges >> 16;
    const auto edge =
        static_cast<std::uint32_t>(data_.edge_starts[first_top] + (i * edges + jitter) / samples);
    while (data_.edge_starts[top + 1] <= edge) ++top;
    const Rank middle = lists.targets[data_.down_arc(top, edge)];
    const Arc arc = data_.up_arc(middle, edge);
    const double wedges = lists.starts[middle + 1] - arc - 1;
    // Each of a middle's tops stands for an equal share of it, which is steadier than its first.
    const Rank* list = lists.targets;
    Arc first = arc, end = arc + 1;
    while (first > lists.starts[middle] && list[first - 1] >= first_top) --first;
    while (end < lists.starts[middle + 1] && list[end] < std::min(end_top, middle)) ++end;
    const double share = weight / (end - first), steps = wedges + (arc - first);
    work.wedges += weight * wedges;
    work.middles += share;
    work.steps += share * steps;
    work.visits += share * std::min(tiles, steps);
  }
  return work;
}

Task Prices::as_panel(Rank first_top, Rank end_top, const Workload& work) const {
  const double blocks = blocks_for(end_top - first_top), rows = end_far_ - first_top;
  const double arcs = 2.0 * (data_.edge_count() - data_.edge_starts[first_top]);
  const double push = (push_cost + push_block_cost * blocks) * work.steps;
  const double pull = (pull_cost + pull_block_cost * blocks) * arcs + pull_row_cost * rows;
  const Kernel kernel =
      limits_.panel_kernel.value_or(pull < push ? Kernel::full_panel : Kernel::panel);
  const double cost = panel_edge_cost * work.edges + middle_cost * work.middles +
                      (visit_cost + visit_block_cost * blocks) * work.visits +
                      vertex_cost * data_.vertex_count + row_block_cost * blocks * rows +
                      (spread_cost + spread_block_cost * blocks) * work.steps +
                      (kernel == Kernel::panel ? push : pull);
  return {kernel, first_top, end_top, first_top, end_far_, static_cast<std::uint64_t>(cost)};
}

std::vector<Task> Prices::cheapest_tasks(Rank first_top, Rank end_top, bool forced,
                                         double& saving) const {
  std::vector<Task> tasks;
  std::uint64_t by_wedges = 0, cheapest = 0;
  for (Rank first = first_top; first < end_top; first += block_lanes) {
    const Rank end = std::min(end_top, first + block_lanes);
    const Workload work = sample(first, end);
    const auto alone =
        static_cast<std::uint64_t>(wedge_edge_cost * work.edges + wedge_cost * work.wedges);
    const Task panel = as_panel(first, end, work);
    tasks.push_back(forced || panel.cost < alone
                        ? panel
                        : Task{Kernel::wedges, first, end, first, end_far_, alone});
    by_wedges += alone;
    cheapest += tasks.back().cost;
  }
  if (tasks.front().kernel != Kernel::wedges) {
    const Task wide = as_panel(first_top, end_top, sample(first_top, end_top));
    if (limits_.wide_panels.value_or(wide.cost < cheapest)) {
      tasks = {wide};
      cheapest = wide.cost;
    }
  }
  saving += static_cast<double>(by_wedges) - static_cast<double>(cheapest);
  return tasks;
}

}  // namespace pathcount::cycles
