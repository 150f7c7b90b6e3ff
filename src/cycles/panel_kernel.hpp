// Cycles through each edge, for 32 or 128 tops at once.
//
// The wedge kernel's two passes become products with a panel that has a 16-bit lane for each top:
// the first is adjacency x tops, and the second a product masked by the edges. A middle's list is
// then read once for all of its tops, which pays when they share their neighbours. Far ends are
// taken a tile at a time, so that the panel stays in cache.
#pragma once

#include "cycles/wedge_kernel.hpp"

namespace pathcount::cycles {

class PanelKernel {
 public:
  PanelKernel(const Workplace<std::uint32_t>& place, const Schedule& schedule);
  void run(const Task& task);

 private:
  /// A middle's wedges that no tile has taken yet, and the first of their far ends.
  struct Pending {
    matrix::Stretch rest;
    Rank next_far;
  };

  void find_middles(const Task& task);
  std::span<const matrix::Stretch> take_wedges_before(Rank end_far);
  void count_other_wedges(const Task& task, std::span<const matrix::Stretch> wedges,
                          const matrix::Panel& tile, Rank end_far) const;
  void mark_neighbours(const Task& task, const matrix::Panel& tile, Rank end_far) const;

  Workplace<std::uint32_t> place_;
  Tiling tiling_;
  Buffer<matrix::LaneBlock> rows_;
  Buffer<std::uint32_t> bits_;  ///< by middle: one for each top that it lies below
  Buffer<Arc> slots_;           ///< by middle: its arc to the first of those, or `no_slot`
  Buffer<Pending> pending_;
  std::size_t pending_count_ = 0;
  Buffer<matrix::Stretch> stretches_;
};

}  // namespace pathcount::cycles
