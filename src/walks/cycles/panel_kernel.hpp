// Cycles through each edge, for 32 tops at once.
//
// The wedge kernel's two passes become products with a panel that has a 16-bit lane for each top:
// the first is adjacency x tops, and the second a product masked by the edges. A middle's list is
// then read once for all of its tops, which pays when they share their neighbours. Far ends are
// taken a tile at a time, so that the panel stays in cache.
#pragma once

#include "walks/cycles/wedge_kernel.hpp"

namespace pathcount::cycles {

class PanelKernel {
 public:
  PanelKernel(const Workplace<std::uint32_t>& place, Rank tile_rows);
  void run(const Task& task);

 private:
  /// The tops that a vertex lies below, and its arc to the first of them.
  struct Tops {
    std::uint32_t lanes;
    Arc first_arc;
  };
  /// A middle's wedges that no tile has taken yet, and the first of their far ends.
  struct Pending {
    matrix::Stretch rest;
    Rank next_far;
  };

  void find_middles(const Task& task);
  std::span<const matrix::Stretch> take_wedges_before(Rank end_far);
  void count_other_wedges(const Task& task, std::span<const matrix::Stretch> wedges, Rank first_far,
                          Rank end_far);
  void mark_neighbours(const Task& task, Rank first_far, Rank end_far);

  Workplace<std::uint32_t> place_;
  Buffer<matrix::LaneRow> rows_;
  Buffer<Tops> tops_;
  Buffer<Pending> pending_;
  std::size_t pending_count_ = 0;
  Buffer<matrix::Stretch> stretches_;
};

}  // namespace pathcount::cycles
