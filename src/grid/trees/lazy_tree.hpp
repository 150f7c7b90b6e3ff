// The lazy tree: range updates and queries along one dimension in O(log c) after c cuts.
//
// Each node holds the aggregate of its range, and a tag that its children are still owed. The tree
// is an AVL tree over the pieces between cuts, so its size does not depend on the side's length. A
// leaf has nobody to pass its tag to, and so remembers everything that was applied to it. That
// makes it a run of equal cells here, a region in the partition and a cell in the batch framework.
#pragma once

#include <concepts>
#include <cstdint>
#include <cstdlib>

#include "grid/core/box.hpp"

namespace pathcount::grid {

/// `apply` may refuse a tag, leaving the aggregate alone, but not for a run of equal cells, nor for
/// part of a range that took it.
template <class A>
concept RangeAlgebra = requires(typename A::Aggregate value, typename A::Tag tag, UInt128 cells) {
  { A::zeros(cells) } -> std::same_as<typename A::Aggregate>;
  { A::combine(value, value) } -> std::same_as<typename A::Aggregate>;
  { A::apply(value, tag, cells) } -> std::same_as<bool>;
  { tag.then(tag) } -> std::same_as<typename A::Tag>;
  { tag.is_identity() } -> std::same_as<bool>;
};

template <RangeAlgebra Algebra>
class LazyTree {
 public:
  using Aggregate = typename Algebra::Aggregate;
  using Tag = typename Algebra::Tag;

  struct Node {
    Aggregate aggregate;
    Tag tag = {};
    /// Where the children meet. In a leaf, a label of the owner's choosing.
    std::int64_t key = 0;
    /// The first of two neighbours.
    std::uint32_t children = 0;
    std::uint8_t height = 0;

    [[nodiscard]] bool is_leaf() const { return height == 0; }
  };

  /// One leaf of zeros.
  explicit LazyTree(Range span) : span_(span), nodes_{Node{Algebra::zeros(cells(span))}} {}

  /// Each position along the span now stands for this many cells. The owner corrects the leaves.
  void set_cross_section(UInt128 count) { cross_section_ = count; }
  [[nodiscard]] UInt128 cells(Range range) const {
    return cross_section_ * static_cast<std::uint64_t>(range.size());
  }

  /// `range` must meet the span. A leaf that it covers only in part is taken as a run of equal
  /// cells.
  void update(Range range, const Tag& tag) { update(0, span_, range, tag); }
  [[nodiscard]] Aggregate query(Range range) const { return query(0, span_, range); }

  /// Applies a tag to a node that `walk` has reached.
  bool apply(Node& node, Range span, const Tag& tag) const {
    if (!Algebra::apply(node.aggregate, tag, cells(span))) return false;
    node.tag = node.tag.then(tag);
    return true;
  }

  /// Calls visit(node, span) from the root down, in order, on nodes that meet `range`. It returns
  /// whether to go on into the children, and may change a leaf.
  template <class Visit>
  void walk(Range range, const Visit& visit) {
    walk(0, span_, range, visit);
  }

  template <class Visit>
  void for_each_leaf(Range range, const Visit& visit) {
    walk(range, [&](Node& node, Range span) {
      if (node.is_leaf()) visit(node, span);
      return true;
    });
  }

  /// Splits the leaf that `x` divides, if any. Both halves inherit its tag and label, and then
  /// divide(lower, lower_span, upper, upper_span) may correct them.
  template <class Divide>
  void cut(std::int64_t x, const Divide& divide) {
    cut(0, span_, x, divide);
  }

 private:
  void update(std::uint32_t at, Range span, Range range, const Tag& tag) {
    if (covers(range, span) && apply(nodes_[at], span, tag)) return;
    if (nodes_[at].is_leaf()) sprout(at, span, range.lo > span.lo ? range.lo : range.hi);
    push(nodes_[at], span);
    const std::uint32_t children = nodes_[at].children;
    const std::int64_t key = nodes_[at].key;
    if (range.lo < key) update(children, {span.lo, key}, range, tag);
    if (range.hi > key) update(children + 1, {key, span.hi}, range, tag);
    rebalance(nodes_[at], span);
  }

  [[nodiscard]] Aggregate query(std::uint32_t at, Range span, Range range) const {
    const Node& node = nodes_[at];
    if (covers(range, span)) return node.aggregate;
    const UInt128 count = cells(intersect(range, span));
    const auto lower = [&] { return query(node.children, {span.lo, node.key}, range); };
    const auto upper = [&] { return query(node.children + 1, {node.key, span.hi}, range); };
    Aggregate part = node.is_leaf()         ? Algebra::zeros(count)
                     : range.hi <= node.key ? lower()
                     : range.lo >= node.key ? upper()
                                            : Algebra::combine(lower(), upper());
    if (!node.tag.is_identity()) Algebra::apply(part, node.tag, count);
    return part;
  }

  template <class Visit>
  void walk(std::uint32_t at, Range span, Range range, const Visit& visit) {
    Node& node = nodes_[at];
    if (!visit(node, span) || node.is_leaf()) return;
    push(node, span);
    if (range.lo < node.key) walk(node.children, {span.lo, node.key}, range, visit);
    if (range.hi > node.key) walk(node.children + 1, {node.key, span.hi}, range, visit);
    pull(node);
  }

  template <class Divide>
  void cut(std::uint32_t at, Range span, std::int64_t x, const Divide& divide) {
    if (!divides(x, span)) return;
    const bool was_leaf = nodes_[at].is_leaf();
    if (was_leaf) sprout(at, span, x);
    push(nodes_[at], span);
    const std::uint32_t children = nodes_[at].children;
    const Range lower{span.lo, nodes_[at].key};
    const Range upper{lower.hi, span.hi};
    if (was_leaf) {
      divide(nodes_[children], lower, nodes_[children + 1], upper);
    } else {
      cut(children, lower, x, divide);
      cut(children + 1, upper, x, divide);
    }
    rebalance(nodes_[at], span);
  }

  void sprout(std::uint32_t at, Range span, std::int64_t x) {
    const std::uint32_t children = to_id(nodes_.size());
    // Thousands of trees grow in step, so doubling would leave much of the memory unused.
    if (nodes_.capacity() < nodes_.size() + 2) nodes_.reserve(nodes_.size() / 4 * 5 + 6);
    for (const Range half : {Range{span.lo, x}, Range{x, span.hi}}) {
      nodes_.push_back({Algebra::zeros(cells(half)), {}, nodes_[at].key});
    }
    nodes_[at].key = x;
    nodes_[at].children = children;
    nodes_[at].height = 1;
  }

  void push(Node& node, Range span) {
    if (node.tag.is_identity()) return;
    apply(nodes_[node.children], {span.lo, node.key}, node.tag);
    apply(nodes_[node.children + 1], {node.key, span.hi}, node.tag);
    node.tag = {};
  }

  void pull(Node& node) {
    const Node* children = &nodes_[node.children];
    node.aggregate = Algebra::combine(children[0].aggregate, children[1].aggregate);
    node.height = static_cast<std::uint8_t>(std::max(children[0].height, children[1].height) + 1);
  }

  static Range child_span(const Node& node, Range span, unsigned side) {
    return side == 0 ? Range{span.lo, node.key} : Range{node.key, span.hi};
  }

  /// Lifts the child on `side` into the place of `node`.
  void rotate(Node& node, Range span, unsigned side) {
    push(node, span);
    Node* upper = &nodes_[node.children];
    push(upper[side], child_span(node, span, side));
    Node moved = upper[side];
    Node* lower = &nodes_[moved.children];
    upper[side] = lower[side];
    lower[side] = lower[1 - side];
    lower[1 - side] = upper[1 - side];
    std::swap(moved.key, node.key);
    pull(moved);
    upper[1 - side] = moved;
    pull(node);
  }

  void rebalance(Node& node, Range span) {
    Node* children = &nodes_[node.children];
    // An update makes two cuts, so one round may not be enough.
    while (std::abs(children[0].height - children[1].height) > 1) {
      const unsigned side = children[1].height > children[0].height ? 1 : 0;
      const Node* grandchildren = &nodes_[children[side].children];
      if (grandchildren[1 - side].height > grandchildren[side].height) {
        rotate(children[side], child_span(node, span, side), 1 - side);
      }
      rotate(node, span, side);
      rebalance(children[1 - side], child_span(node, span, 1 - side));
    }
    pull(node);
  }

  UInt128 cross_section_ = 1;
  Range span_;
  Vector<Node> nodes_;
};

}  // namespace pathcount::grid
