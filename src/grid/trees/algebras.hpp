// What the lazy tree can hold: a family of updates, with the aggregate that they act on.
// Sums are kept modulo 2^128. Grid proves that the true sum fits before it trusts one.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/checked.hpp"
#include "grid/core/clamp.hpp"

namespace pathcount::grid {

/// Any updates with maxima. Updates keep the order of values, so the largest stays the largest.
struct ClampMax {
  using Tag = Clamp;
  using Aggregate = std::int64_t;

  static Aggregate zeros(UInt128 /*cells*/) { return 0; }
  static Aggregate combine(Aggregate a, Aggregate b) { return std::max(a, b); }
  static bool apply(Aggregate& largest, const Tag& tag, UInt128 /*cells*/) {
    largest = tag(largest);
    return true;
  }
  static Int128 read(Aggregate largest, Query /*kind*/) { return largest; }
};

/// Adds with maxima, modulo 2^64. Values may drift without limit while they stay within 2^63 of one
/// another, as the row and column parts of a cell's value do.
struct ShiftMax {
  struct Tag {
    std::uint64_t shift = 0;

    static Tag of(Update /*kind*/, std::int64_t amount) {
      return {static_cast<std::uint64_t>(amount)};
    }
    [[nodiscard]] bool is_identity() const { return shift == 0; }
    [[nodiscard]] Tag then(Tag next) const { return {shift + next.shift}; }
  };
  using Aggregate = std::uint64_t;

  static Aggregate zeros(UInt128 /*cells*/) { return 0; }
  static Aggregate combine(Aggregate a, Aggregate b) {
    return static_cast<std::int64_t>(a - b) > 0 ? a : b;
  }
  static bool apply(Aggregate& largest, Tag tag, UInt128 /*cells*/) {
    largest += tag.shift;
    return true;
  }
  static Int128 read(Aggregate largest, Query /*kind*/) {
    return static_cast<std::int64_t>(largest);
  }
};

/// Adds and sets with sums.
struct AffineSum {
  struct Tag {
    std::int64_t constant = 0;
    bool overwrites = false;

    static Tag of(Update kind, std::int64_t value) { return {value, kind == Update::set}; }
    [[nodiscard]] bool is_identity() const { return constant == 0 && !overwrites; }
    [[nodiscard]] bool is_constant() const { return overwrites; }
    [[nodiscard]] Tag then(Tag next) const {
      return next.overwrites ? next : Tag{constant + next.constant, overwrites};
    }
  };
  using Aggregate = UInt128;

  static Aggregate zeros(UInt128 /*cells*/) { return 0; }
  static Aggregate combine(Aggregate a, Aggregate b) { return a + b; }
  static bool apply(Aggregate& sum, Tag tag, UInt128 cells) {
    sum = (tag.overwrites ? 0 : sum) + static_cast<UInt128>(tag.constant) * cells;
    return true;
  }
  static Int128 read(Aggregate sum, Query /*kind*/) { return static_cast<Int128>(sum); }
};

/// Segment tree beats: any updates with any query. A clamp that merges no two values moves only the
/// largest and the smallest by more than its shift, so their counts give the new sum. Any other is
/// refused and goes to the children, and the values that it merges pay for the visit.
struct Beats {
  using Tag = Clamp;

  /// The largest value, its count, and the next value below it.
  struct Top {
    static constexpr std::int64_t none = -Clamp::unbounded;
    std::int64_t value;
    std::int64_t second;
    std::uint64_t count;

    [[nodiscard]] Top merge(const Top& other) const {
      if (value > other.value) return {value, std::max(second, other.value), count};
      if (value < other.value) return {other.value, std::max(value, other.second), other.count};
      return {value, std::max(second, other.second), count + other.count};
    }
  };
  struct Aggregate {
    UInt128 sum;
    Top top;
    Top negated;
  };

  static Aggregate uniform(std::int64_t value, UInt128 cells) {
    const auto count = static_cast<std::uint64_t>(cells);
    return {
        static_cast<UInt128>(value) * count, {value, Top::none, count}, {-value, Top::none, count}};
  }
  static Aggregate zeros(UInt128 cells) { return uniform(0, cells); }
  static Aggregate combine(const Aggregate& a, const Aggregate& b) {
    return {a.sum + b.sum, a.top.merge(b.top), a.negated.merge(b.negated)};
  }

  static bool apply(Aggregate& values, const Tag& tag, UInt128 cells) {
    Top& top = values.top;
    Top& negated = values.negated;
    const std::int64_t largest = tag(top.value);
    const std::int64_t smallest = tag(-negated.value);
    if (largest == smallest) {
      values = uniform(largest, cells);
      return true;
    }
    const std::int64_t second_largest = tag(top.second);
    const std::int64_t second_smallest = tag(-negated.second);
    if (second_largest == largest || second_smallest == smallest) return false;
    values.sum += static_cast<UInt128>(tag.shift) * cells +
                  static_cast<UInt128>(largest - top.value - tag.shift) * top.count +
                  static_cast<UInt128>(smallest + negated.value - tag.shift) * negated.count;
    top = {largest, second_largest, top.count};
    negated = {-smallest, -second_smallest, negated.count};
    return true;
  }

  static Int128 read(const Aggregate& values, Query kind) {
    if (kind == Query::sum) return static_cast<Int128>(values.sum);
    return kind == Query::max ? values.top.value : -values.negated.value;
  }
};

}  // namespace pathcount::grid
