// The lazy tree for cuts that are all known ahead: a complete binary tree in two arrays, which is
// read from the leaves up, without links, rotations or searches.
#pragma once

#include <bit>

#include "grid/trees/lazy_tree.hpp"

namespace pathcount::grid {

template <RangeAlgebra Algebra>
class FlatTree {
 public:
  using Aggregate = typename Algebra::Aggregate;
  using Tag = typename Algebra::Tag;

  /// Piece i lies between cuts[i] and cuts[i + 1], and starts as piece(i). `cuts` outlives the
  /// tree.
  template <class Piece>
  FlatTree(std::span<const std::int64_t> cuts, const Piece& piece)
      : cuts_(cuts),
        leaves_(std::bit_ceil(cuts.size() - 1)),
        height_(std::countr_zero(leaves_)),
        aggregates_(2 * leaves_, Algebra::zeros(0)),
        tags_(2 * leaves_) {
    // Nodes that reach past the last piece are never read, and never take a tag.
    for (std::size_t i = 0; i + 1 < cuts.size(); ++i) aggregates_[leaves_ + i] = piece(i);
    for (std::size_t node = leaves_; node-- > 1;) pull(node);
  }

  /// On the pieces from `begin` up to `end`, of which there is at least one.
  void update(std::size_t begin, std::size_t end, const Tag& tag) {
    std::size_t first = leaves_ + begin, last = leaves_ + end - 1;
    push_above(first, last);
    apply(first, 0, tag);
    if (last != first) apply(last, 0, tag);
    for (int height = 0; first / 2 != last / 2; ++height) {
      if (first % 2 == 0) apply(first + 1, height, tag);
      if (last % 2 == 1) apply(last - 1, height, tag);
      pull(first /= 2);
      pull(last /= 2);
    }
    while (first > 1) pull(first /= 2);
  }

  Aggregate query(std::size_t begin, std::size_t end) {
    std::size_t first = leaves_ + begin, last = leaves_ + end - 1;
    push_above(first, last);
    Aggregate total = aggregates_[first];
    if (last != first) total = Algebra::combine(total, aggregates_[last]);
    for (; first / 2 != last / 2; first /= 2, last /= 2) {
      if (first % 2 == 0) total = Algebra::combine(total, aggregates_[first + 1]);
      if (last % 2 == 1) total = Algebra::combine(total, aggregates_[last - 1]);
    }
    return total;
  }

  /// Over all pieces, if `zeros(0)` changes no aggregate that it is combined with.
  [[nodiscard]] const Aggregate& total() const { return aggregates_[1]; }

  /// All the updates of each piece.
  std::span<const Tag> finish() {
    for (std::size_t node = 1; node < leaves_; ++node) {
      push(node, height_ + 1 - static_cast<int>(std::bit_width(node)));
    }
    return std::span(tags_).subspan(leaves_, cuts_.size() - 1);
  }

 private:
  void apply(std::size_t node, int height, const Tag& tag) {
    const std::size_t begin = (node << height) - leaves_;
    const auto cells =
        static_cast<std::uint64_t>(cuts_[begin + (std::size_t{1} << height)] - cuts_[begin]);
    if (Algebra::apply(aggregates_[node], tag, cells)) {
      tags_[node] = tags_[node].then(tag);
    } else {
      apply_below(node, height, tag);
    }
  }

  void apply_below(std::size_t node, int height, const Tag& tag) {
    push(node, height);
    for (const std::size_t child : {2 * node, 2 * node + 1}) apply(child, height - 1, tag);
    pull(node);
  }

  void push(std::size_t node, int height) {
    if (tags_[node].is_identity()) return;
    const Tag tag = std::exchange(tags_[node], {});
    apply(2 * node, height - 1, tag);
    apply(2 * node + 1, height - 1, tag);
  }

  void push_above(std::size_t first, std::size_t last) {
    for (int height = height_; height > 0; --height) {
      push(first >> height, height);
      push(last >> height, height);
    }
  }

  void pull(std::size_t node) {
    aggregates_[node] = Algebra::combine(aggregates_[2 * node], aggregates_[2 * node + 1]);
  }

  std::span<const std::int64_t> cuts_;
  std::size_t leaves_;
  int height_;
  Vector<Aggregate> aggregates_;
  Vector<Tag> tags_;
};

}  // namespace pathcount::grid
