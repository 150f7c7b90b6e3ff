#include "cycles/panel_kernel.hpp"

#include <algorithm>
#include <cstring>

namespace pathcount::cycles {
namespace {

using matrix::block_lanes;

constexpr Arc no_slot = ~Arc{0};

/// The first arc in [begin, end) that leads to `far` or beyond. It walks a cache line at a time,
/// since those lines are about to be used, and ends with no branch to mispredict.
Arc first_from(const Rank* targets, Arc begin, Arc end, Rank far) {
  while (begin + 16 < end && targets[begin + 15] < far) begin += 16;
  const Rank* line = targets + begin;
  const auto left = static_cast<std::int32_t>(std::min<Arc>(end - begin, 16));
  std::int32_t before = 0;
#pragma GCC unroll 1  // or it is unrolled instead of vectorised
  for (std::int32_t i = 0; i < 16; ++i) {
    before += static_cast<int>(i < left) & static_cast<int>(line[i] < far);
  }
  return begin + before;
}

void fill_tile(const matrix::Panel& tile, Rank end_far, int byte) {
  std::memset(tile.rows, byte,
              sizeof(matrix::LaneBlock) * tile.blocks * (end_far - tile.first_row));
}

std::uint16_t& lane_at(const matrix::Panel& tile, Rank far, std::uint32_t lane) {
  const std::size_t row = far - tile.first_row;
  return tile.rows[row * tile.blocks + lane / block_lanes].lanes[lane % block_lanes];
}

}  // namespace

PanelKernel::PanelKernel(const Workplace<std::uint32_t>& place, const Schedule& schedule)
    : place_(place),
      tiling_(schedule.tiling),
      rows_(schedule.panel_size.tile_blocks),
      bits_(std::size_t{schedule.panel_size.blocks} * place.data.vertex_count),
      slots_(place.data.vertex_count),
      pending_(schedule.panel_size.middles + 1),
      stretches_(schedule.panel_size.middles + 1) {
  std::fill(slots_.begin(), slots_.end(), no_slot);
}

void PanelKernel::run(const Task& task) {
  const Rank* targets = place_.data.targets.data();
  find_middles(task);
  for (Rank first = task.first_far, end = 0; first < task.end_far; first = end) {
    end = tiling_.end_of_tile(first, task.end_far, task.blocks());
    const matrix::Panel tile{task.blocks(), bits_.data(), rows_.data(), first,
                             std::max(1U, place_.data.degree(first))};
    const auto wedges = take_wedges_before(end);
    if (place_.cycle == Cycle::triangle) {
      mark_neighbours(task, tile, end);
    } else {
      count_other_wedges(task, wedges, tile, end);
    }
    place_.sums.update(place_.worker, wedges, [&](auto stretches, std::uint32_t* sums) {
      spread_lanes(targets, stretches, tile, times_found(place_.cycle), sums);
    });
  }
}

void PanelKernel::find_middles(const Task& task) {
  const detail::GraphData& data = place_.data;
  const graph::Lists lists = data.out();
  const std::size_t blocks = task.blocks();
  Arc* slots = slots_.data();
  std::fill_n(bits_.data(), blocks * lists.vertex_count, 0);
  for (Rank top = task.end_top; top-- > task.first_top;) {
    const std::uint32_t lane = top - task.first_top;
    std::uint32_t* words = bits_.data() + lane / block_lanes;
    std::uint32_t edge = data.edge_starts[top];
    for (const Rank middle : data.out().below(top)) {
      words[middle * blocks] |= std::uint32_t{1} << lane % block_lanes;
      slots[middle] = data.up_arc(middle, edge++);
    }
  }
  // In rank order, so that the lists are read front to back.
  std::size_t count = 0;
  for (Rank middle = task.first_top, end = lists.vertex_count; middle < end; ++middle) {
    stretches_[count].row = middle;
    count += slots[middle] != no_slot ? 1 : 0;
  }
  const Rank* targets = lists.targets;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Rank middle = stretches_[i].row;
    const Arc slot = std::exchange(slots[middle], no_slot);
    Arc begin = slot + 1;
    const Arc end = lists.starts[middle + 1];
    if (task.first_far > task.first_top) begin = first_from(targets, begin, end, task.first_far);
    pending_[kept] = {{begin, end, middle, slot}, 0};
    kept += begin < end ? 1 : 0;
  }
  pending_count_ = kept;
}

std::span<const matrix::Stretch> PanelKernel::take_wedges_before(Rank end_far) {
  const Rank* targets = place_.data.targets.data();
  matrix::Stretch* due = stretches_.data();
  Pending* pending = pending_.data();
  std::size_t kept = 0, count = 0;
  for (std::size_t i = 0, end = pending_count_; i < end; ++i) {
    const Pending middle = pending[i];
    pending[kept] = middle;
    due[count] = middle.rest;
    count += middle.next_far < end_far ? 1 : 0;
    kept = i + 1 - count;
  }
  if (end_far < place_.data.vertex_count) {
    for (matrix::Stretch* stretch = due; stretch != due + count; ++stretch) {
      prefetch_ahead(targets, stretch, due + count);
      const Arc cut = first_from(targets, stretch->begin, stretch->end, end_far);
      pending[kept] = {{cut, stretch->end, stretch->row, stretch->slot}, targets[cut]};
      kept += cut < stretch->end ? 1 : 0;
      stretch->end = cut;
    }
  }
  pending_count_ = kept;
  return {due, count};
}

void PanelKernel::count_other_wedges(const Task& task, std::span<const matrix::Stretch> wedges,
                                     const matrix::Panel& tile, Rank end_far) const {
  const graph::Lists lists = place_.data.out();
  const Rank* targets = lists.targets;
  // Lanes start at -1, since a wedge does not close a cycle with itself.
  if (task.kernel == Kernel::full_panel) {
    for (Rank far = tile.first_row; far < end_far; ++far) {
      const Arc end = lists.starts[far + 1];
      Arc begin = lists.starts[far];
      // Ranks above the panel have no bits, but only in a long list is it worth skipping them.
      if (end - begin > 64) begin = first_from(targets, begin, end, task.first_top);
      count_lanes({targets + begin, targets + end}, 0xFFFF, tile, far);
    }
  } else {
    fill_tile(tile, end_far, 0xFF);
    add_lanes(targets, wedges, tile);
  }
  // A top may be a far end for the tops before it, but not for itself or those after it.
  for (Rank far = tile.first_row; far < std::min(end_far, task.end_top); ++far) {
    for (Rank top = far; top < task.end_top; ++top) lane_at(tile, far, top - task.first_top) = 0;
  }
}

void PanelKernel::mark_neighbours(const Task& task, const matrix::Panel& tile, Rank end_far) const {
  fill_tile(tile, end_far, 0);
  for (Rank top = task.first_top; top < task.end_top; ++top) {
    const auto below = place_.data.out().below(top);
    for (auto far = std::lower_bound(below.begin(), below.end(), tile.first_row);
         far != below.end() && *far < end_far; ++far) {
      lane_at(tile, *far, top - task.first_top) = 1;
    }
  }
}

}  // namespace pathcount::cycles
