// Sums under stripes of add and set, in one pass over the stripes.
//
// A stripe counts wherever no later set lies, in its own dimension or across it. Squeeze each
// dimension so that what later sets cover has no width, and keep each stripe's ends in those
// coordinates. Read latest first, a query is squeezed by each set in turn, and what a stripe adds
// is a product of widths. So no stripe is ever split, and the p^d crossings are never listed.
#pragma once

#include <type_traits>

#include "grid/stripes/stripe.hpp"

namespace pathcount::grid {

class StripeScan {
 public:
  /// Takes in the stripes that `all` has gained since the last call. They lie within `cell`.
  void catch_up(std::span<const Stripe> all, BoxView cell, std::size_t scan_size);

  void clear() {
    entries_.clear();
    seen_ = 0;
  }

  /// `start` is the value of every cell before the stripes.
  template <class Sum>
  [[nodiscard]] Sum sum(BoxView box, std::int64_t start) const {
    if constexpr (!std::is_class_v<Sum>) {
      if (box.size() == 2) return sum_in_plane(box, start);
    }
    Box left(box);
    const auto spread = [&](std::int64_t constant, std::size_t dimension, std::uint64_t width) {
      Sum term = static_cast<Sum>(constant) * width;
      for (std::size_t i = 1; i < left.size(); ++i) {
        term *= static_cast<std::uint64_t>(left[i == dimension ? 0 : i].size());
      }
      return term;
    };
    Sum total = 0;
    for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
      Range& side = left[entry->dimension];
      const std::uint64_t width = overlap(entry->range, side);
      // Built-in products are cheaper than a branch that cannot be predicted.
      if (!std::is_class_v<Sum> || width != 0)
        total += spread(entry->constant, entry->dimension, width);
      side = squeeze(side, entry->range.lo, entry->erased());
    }
    return total + spread(start, 0, static_cast<std::uint64_t>(left[0].size()));
  }

 private:
  struct Entry {
    Range range;
    std::int64_t constant;
    std::uint32_t dimension;
    /// All ones for a set, and 0 for an add.
    std::int32_t erases;

    [[nodiscard]] std::int64_t erased() const { return range.size() & erases; }
  };

  /// Where `range` lies once `width` has been taken out from `from` on.
  static Range squeeze(Range range, std::int64_t from, std::int64_t width) {
    return {std::max(std::min(range.lo, from), range.lo - width),
            std::max(std::min(range.hi, from), range.hi - width)};
  }

  /// The same, with the query in registers.
  [[nodiscard]] UInt128 sum_in_plane(BoxView box, std::int64_t start) const;
  void push(const Stripe& stripe);
  void rebuild(std::span<const Stripe> all, BoxView cell);

  /// Oldest first. None is empty.
  Vector<Entry> entries_;
  std::size_t seen_ = 0;
};

}  // namespace pathcount::grid
