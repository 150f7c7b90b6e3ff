// A segment tree that keeps every version, by copying the paths that change.
//
// Nothing is pushed down. A position's value joins the marks of all the nodes above it, and a
// node's best is its own mark joined with the larger best of its children. Join must be monotone,
// and Value{} is no mark.
#pragma once

#include "grid/core/box.hpp"

namespace pathcount::grid {

template <class Value, class Join>
class VersionedTree {
 public:
  using Version = std::uint32_t;

  /// Positions are the pieces between the sorted `cuts`.
  explicit VersionedTree(Vector<std::int64_t> cuts) : cuts_(std::move(cuts)), nodes_(1) {}

  /// Each place in the tree has a number below this.
  [[nodiscard]] std::size_t places() const { return 4 * cuts_.size(); }

  /// Gives each base node of `range`, whose ends are cuts, the mark change(place, old mark).
  template <class Change>
  void mark(Range range, const Change& change) {
    root_ = mark(root_, 1, all(), pieces_meeting(cuts_, range), change);
  }

  Version save() {
    saved_ = nodes_.size();
    return root_;
  }

  /// Over the pieces that `range` meets.
  [[nodiscard]] Value best(Version version, Range range) const {
    return best(version, all(), pieces_meeting(cuts_, range));
  }

 private:
  struct Node {
    Value own{};
    Value best{};
    std::uint32_t lower = 0;
    std::uint32_t upper = 0;
  };

  [[nodiscard]] Range all() const { return {0, static_cast<std::int64_t>(cuts_.size()) - 1}; }

  template <class Change>
  std::uint32_t mark(std::uint32_t at, std::size_t place, Range span, Range range,
                     const Change& change) {
    Node node = nodes_[at];
    const std::int64_t middle = (span.lo + span.hi) / 2;
    if (covers(range, span)) {
      node.own = change(place, node.own);
    } else {
      if (range.lo < middle) {
        node.lower = mark(node.lower, 2 * place, {span.lo, middle}, range, change);
      }
      if (range.hi > middle) {
        node.upper = mark(node.upper, 2 * place + 1, {middle, span.hi}, range, change);
      }
    }
    node.best = Join{}(node.own, std::max(nodes_[node.lower].best, nodes_[node.upper].best));
    if (at < saved_) {
      at = to_id(nodes_.size());
      nodes_.emplace_back();
    }
    nodes_[at] = node;
    return at;
  }

  [[nodiscard]] Value best(std::uint32_t at, Range span, Range range) const {
    const Node& node = nodes_[at];
    if (at == 0 || covers(range, span)) return node.best;
    const std::int64_t middle = (span.lo + span.hi) / 2;
    const auto lower = [&] { return best(node.lower, {span.lo, middle}, range); };
    const auto upper = [&] { return best(node.upper, {middle, span.hi}, range); };
    return Join{}(node.own, range.hi <= middle   ? lower()
                            : range.lo >= middle ? upper()
                                                 : std::max(lower(), upper()));
  }

  Vector<std::int64_t> cuts_;
  /// Node 0 stands for every subtree without marks. Those below `saved_` never change.
  Vector<Node> nodes_;
  std::size_t saved_ = 1;
  Version root_ = 0;
};

}  // namespace pathcount::grid
