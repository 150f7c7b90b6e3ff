#include "walks/cycles/panel_kernel.hpp"

#include <algorithm>
#include <cstring>

namespace pathcount::cycles {

PanelKernel::PanelKernel(const Workplace<std::uint32_t>& place, Rank tile_rows)
    : place_(place),
      rows_(tile_rows),
      tops_(Buffer<Tops>::zeroed(place.data.adjacency.vertex_count)),
      pending_(place.data.adjacency.vertex_count),
      stretches_(place.data.adjacency.vertex_count) {}

void PanelKernel::run(const Task& task) {
  const Rank* targets = place_.data.adjacency.targets.data();
  find_middles(task);
  for (Rank first = task.first_far, end = 0; first < task.end_far; first = end) {
    end = static_cast<Rank>(std::min<std::size_t>(task.end_far, first + rows_.size()));
    const auto wedges = take_wedges_before(end);
    if (place_.cycle == Cycle::triangle) {
      mark_neighbours(task, first, end);
    } else {
      count_other_wedges(task, wedges, first, end);
    }
    place_.sums.update(place_.worker, wedges, [&](auto stretches, std::uint32_t* sums) {
      spread_lanes(targets, stretches, {rows_.data(), first}, times_found(place_.cycle), sums);
    });
  }
}

void PanelKernel::find_middles(const Task& task) {
  const detail::GraphData& data = place_.data;
  const graph::Adjacency& lists = data.adjacency;
  for (Rank top = task.end_top; top-- > task.first_top;) {
    const std::uint32_t lane = std::uint32_t{1} << (top - task.first_top);
    const Arc* up_arc = data.up_arcs.data() + data.edge_starts[top];
    for (const Rank middle : data.below(top))
      tops_[middle] = {tops_[middle].lanes | lane, *up_arc++};
  }
  // In rank order, so that the lists are read front to back.
  std::size_t count = 0;
  for (Rank middle = task.first_top; middle < lists.vertex_count; ++middle) {
    pending_[count].rest.row = middle;
    count += tops_[middle].lanes != 0 ? 1 : 0;
  }
  const Rank* targets = lists.targets.data();
  pending_count_ = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Rank middle = pending_[i].rest.row;
    const Tops tops = std::exchange(tops_[middle], {});
    Arc begin = tops.first_arc + 1;
    const Arc end = lists.starts[middle + 1];
    if (task.first_far > task.first_top) {
      begin = static_cast<Arc>(std::lower_bound(targets + begin, targets + end, task.first_far) -
                               targets);
    }
    pending_[pending_count_] = {{begin, end, middle, tops.lanes, tops.first_arc}, 0};
    pending_count_ += begin < end ? 1 : 0;
  }
}

std::span<const matrix::Stretch> PanelKernel::take_wedges_before(Rank end_far) {
  const Rank* targets = place_.data.adjacency.targets.data();
  matrix::Stretch* taken = stretches_.data();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < pending_count_; ++i) {
    Pending pending = pending_[i];
    if (pending.next_far < end_far) {
      matrix::Stretch& rest = pending.rest;
      Arc cut = rest.end;
      if (end_far < place_.data.adjacency.vertex_count && targets[cut - 1] >= end_far) {
        for (cut = rest.begin; cut + 16 < rest.end && targets[cut + 16] < end_far;) cut += 16;
        while (targets[cut] < end_far) ++cut;
      }
      *taken = rest;
      taken->end = cut;
      taken += rest.begin < cut ? 1 : 0;
      if (cut == rest.end) continue;
      rest.begin = cut;
      pending.next_far = targets[cut];
    }
    pending_[kept++] = pending;
  }
  pending_count_ = kept;
  return {stretches_.data(), taken};
}

void PanelKernel::count_other_wedges(const Task& task, std::span<const matrix::Stretch> wedges,
                                     Rank first_far, Rank end_far) {
  // Lanes start at -1, since a wedge does not close a cycle with itself.
  std::memset(rows_.data(), 0xFF, sizeof(matrix::LaneRow) * (end_far - first_far));
  add_lanes(place_.data.adjacency.targets.data(), wedges, {rows_.data(), first_far});
  // A top may be a far end for the tops before it, but not for itself or those after it.
  for (Rank far = first_far; far < std::min(end_far, task.end_top); ++far) {
    auto& lanes = rows_[far - first_far].lanes;
    std::fill(lanes.begin() + (far - task.first_top), lanes.end(), 0);
  }
}

void PanelKernel::mark_neighbours(const Task& task, Rank first_far, Rank end_far) {
  std::memset(rows_.data(), 0, sizeof(matrix::LaneRow) * (end_far - first_far));
  for (Rank top = task.first_top; top < task.end_top; ++top) {
    const auto below = place_.data.below(top);
    for (auto far = std::lower_bound(below.begin(), below.end(), first_far);
         far != below.end() && *far < end_far; ++far) {
      rows_[*far - first_far].lanes[top - task.first_top] = 1;
    }
  }
}

}  // namespace pathcount::cycles
