// Explicit points: a kd-tree turns a box into O(p^(1-1/d)) intervals of one line.
//
// Points are numbered in the order of the tree's leaves, so those under a node are an interval. A
// plane divides only one child at every d-th level, which bounds the nodes that a box's faces meet.
#pragma once

#include "grid/core/solver.hpp"

namespace pathcount::grid {

class PointTree {
 public:
  /// Throws InputError for a coordinate that is too large, or an unfinished point, or Cancelled.
  PointTree(std::size_t dimensions, std::span<const std::int64_t> coordinates,
            const RunOptions& run);

  [[nodiscard]] std::int64_t size() const { return size_; }
  [[nodiscard]] Box bounds() const { return Box(node_box(0)); }

  [[nodiscard]] bool has_point_in(BoxView box) const {
    return size_ != 0 && has_point_in(0, size_, box);
  }

  /// The numbers of the points in `box`, as increasing intervals that do not touch.
  void find(BoxView box, Vector<Range>& intervals) const;

 private:
  // Nodes are in preorder. The one for c points takes 2c - 1 places with its descendants.
  [[nodiscard]] BoxView node_box(std::size_t node) const {
    return {&boxes_[node * dimensions_], dimensions_};
  }
  void build(std::size_t node, std::size_t depth, std::span<std::uint32_t> points,
             std::span<const std::int64_t> coordinates, const RunOptions& run);
  [[nodiscard]] bool has_point_in(std::size_t node, std::size_t count, BoxView box) const;
  void find(std::size_t node, Range points, BoxView box, Vector<Range>& intervals) const;

  std::size_t dimensions_;
  std::int64_t size_;
  Vector<Range> boxes_;
};

/// Every box that it is given must hold a point. `points` outlives it.
SolverPointer make_kd_tree(const Job& job, const PointTree& points);

}  // namespace pathcount::grid
