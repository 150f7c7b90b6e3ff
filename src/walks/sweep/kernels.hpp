// The three ways in which a sweep answers a group of pairs. One object serves one thread.
#pragma once

#include "matrix/count_vector.hpp"
#include "matrix/lanes.hpp"
#include "walks/sweep/groups.hpp"
#include "walks/walk_kinds.hpp"

namespace pathcount::sweep {

class Kernels {
 public:
  Kernels(const graph::Lists& lists, Walk walk, Groups& groups);

  // `accesses` is a guess at how many counts will be read or raised.

  /// Marks the source's neighbours, and looks for them from each other end.
  void scan(std::size_t group, std::size_t accesses);

  /// Makes the source's row of A^2. For three steps only.
  void by_row(std::size_t group, std::size_t accesses);

  /// Makes the rows of up to 32 sources at once. Their degrees must fit a lane.
  void by_panel(std::size_t first_group, std::size_t end_group);

 private:
  /// Pairs that share their other end are chained, so that its list is read once.
  struct Link {
    std::uint32_t next;
    std::uint32_t lane;
  };

  matrix::Panel fill_panel(std::size_t first_group, std::size_t end_group);
  void answer(Rank source, Groups::Pair& pair, std::uint32_t walks) const;

  graph::Lists lists_;
  bool three_steps_;
  bool simple_;
  Groups& groups_;
  matrix::CountVector row_;
  Buffer<matrix::LaneBlock> panel_;
  Buffer<std::uint32_t> by_vertex_;
  Buffer<Link> links_;
};

}  // namespace pathcount::sweep
