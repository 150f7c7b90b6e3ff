// Sums under adds and sets that are all piles, in one pass over the piles.
//
// A set erases what earlier piles of its own dimension put under it. What is left of a pile counts
// wherever no later set of another dimension crosses it. Read latest first, the width that is still
// uncrossed in each dimension is a running total, so the p^d crossings are never listed.
#pragma once

#include <type_traits>

#include "grid/adaptive/tree.hpp"

namespace pathcount::grid {

class Stripes : public Metered {
 public:
  /// Takes in the entries that were added to `log` since the last call. Returns false, and is then
  /// useless, if sets have shredded the adds into too many pieces.
  bool absorb(std::span<const LogEntry> log, const History& history);

  [[nodiscard]] std::size_t size() const { return pieces_.size(); }

  /// `start` is the value of every cell before the log.
  template <class Sum>
  [[nodiscard]] Sum sum(BoxView box, std::int64_t start) const {
    const std::size_t dimensions = box.size();
    std::array<std::uint64_t, max_dimensions> uncrossed{};
    for (std::size_t i = 0; i < dimensions; ++i) uncrossed[i] = overlap(box[i], box[i]);
    const auto spread = [&](std::int64_t constant, std::size_t dimension, std::uint64_t width) {
      Sum term = static_cast<Sum>(constant) * width;
      for (std::size_t i = 1; i < dimensions; ++i) term *= uncrossed[i == dimension ? 0 : i];
      return term;
    };
    Sum total = 0;
    for (auto piece = pieces_.rbegin(); piece != pieces_.rend(); ++piece) {
      const std::uint64_t width =
          piece->covers ? uncrossed[0] : overlap(piece->range, box[piece->dimension]);
      // Built-in products are cheaper than a branch that cannot be predicted.
      if (std::is_class_v<Sum> && width == 0) continue;
      total += spread(piece->constant, piece->dimension, width);
      uncrossed[piece->dimension] -= width * piece->is_set;
    }
    return total + spread(start, 0, uncrossed[0]);
  }

 private:
  struct Piece {
    Range range;
    std::int64_t constant;
    std::uint8_t dimension;
    bool is_set;
    /// An add on the whole box. It has no range, and is never erased.
    bool covers;
  };

  class Erasers;

  /// Oldest first.
  Vector<Piece> pieces_;
  std::size_t absorbed_ = 0;
};

}  // namespace pathcount::grid
