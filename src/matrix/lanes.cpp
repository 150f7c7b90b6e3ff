// The vector kernels behind lanes.hpp, compiled once for each instruction set.
#include "matrix/lanes.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/lanes.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

#include "matrix/lane_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

constexpr std::array<LaneBlock, wide_blocks> zero_row{};

/// Held by value, so that stores to the sums cannot change it.
template <std::uint32_t blocks>
class Rows {
 public:
  HWY_INLINE explicit Rows(const Panel& panel)
      : bits_(panel.bits), rows_(panel.rows), first_(panel.first_row), largest_(panel.largest) {}

  [[nodiscard]] HWY_INLINE const std::uint32_t* bits(std::size_t row) const {
    return bits_ + row * blocks;
  }
  HWY_INLINE LaneBlock* operator[](std::size_t row) const {
    return rows_ + (row - first_) * blocks;
  }

  /// How many rows add up within 16 bits, as a multiple of four.
  [[nodiscard]] std::size_t burst() const { return 0xFFFF / largest_ / 4 * 4; }

  /// Stores the sum of the rows that `numbers` names. On the way, it shows them four at a time to
  /// visit(rows, how many are real, the index of the first); the last four are filled up with
  /// zeros.
  template <class Visit>
  HWY_INLINE void add_up(const std::uint32_t* numbers, std::size_t count, std::size_t burst,
                         std::uint32_t* sums, const Visit& visit) const {
    LaneTotals<blocks> totals;
    std::size_t at = 0;
    for (std::size_t stop = burst;; stop += burst) {
      for (const std::size_t end = std::min(stop, count); at + 4 <= end; at += 4) {
        const FourRows four{(*this)[numbers[at]], (*this)[numbers[at + 1]],
                            (*this)[numbers[at + 2]], (*this)[numbers[at + 3]]};
        totals.add(four);
        visit(four, 4, at);
      }
      if (stop >= count) break;
      totals.widen();
    }
    if (at < count) {
      const auto row_or_zeros = [&](std::size_t i) {
        return i < count ? (*this)[numbers[i]] : zero_row.data();
      };
      const FourRows last{(*this)[numbers[at]], row_or_zeros(at + 1), row_or_zeros(at + 2),
                          zero_row.data()};
      totals.add(last);
      visit(last, count - at, at);
    }
    totals.widen();
    totals.store(sums);
  }

 private:
  const std::uint32_t* bits_;
  LaneBlock* rows_;
  std::size_t first_;
  std::uint32_t largest_;
};

template <std::uint32_t blocks>
void add_to_rows(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                 Rows<blocks> rows) {
  for (; stretch != end; ++stretch) {
    prefetch_ahead(columns, stretch, end);
    const Selection<blocks> selection(rows.bits(stretch->row));
#pragma GCC unroll 2
    for (std::size_t at = stretch->begin, stop = stretch->end; at < stop; ++at) {
      selection.add_to(rows[columns[at]]);
    }
  }
}

/// A row of bits as one register.
template <std::uint32_t blocks>
struct BitRow {
  using Type [[gnu::vector_size(sizeof(std::uint32_t) * blocks)]] = std::uint32_t;
};
template <>
struct BitRow<1> {
  using Type = std::uint32_t;
};

/// Adds `a` and `b` to `sum` in every bit position, and returns the carries.
template <class Bits>
HWY_INLINE Bits add_and_carry(Bits& sum, Bits a, Bits b) {
  const Bits odd = a ^ b, carries = (a & b) | (odd & sum);
  sum ^= odd;
  return carries;
}

/// Rows are first added eight at a time as bits, in carry-save adders, so that only the eights have
/// to be spread over the lanes.
template <std::uint32_t blocks>
void count_into_row(const std::uint32_t* columns, std::size_t count, std::uint16_t start,
                    Rows<blocks> rows, std::uint32_t row) {
  using Bits = typename BitRow<blocks>::Type;
  BitCounts<blocks> counts;
  if (count >= 16) {
    const auto load = [&](std::size_t i) HWY_ATTR {
      Bits bits;
      std::memcpy(&bits, rows.bits(columns[i]), sizeof bits);
      return bits;
    };
    const auto add_digit = [&](Bits bits) HWY_ATTR {
      std::array<std::uint32_t, blocks> words;
      std::memcpy(words.data(), &bits, sizeof bits);
      counts.add(words.data());
    };
    Bits ones{}, twos{}, fours{};
    const auto add_four = [&](std::size_t i) HWY_ATTR {
      const Bits first = add_and_carry(ones, load(i), load(i + 1));
      return add_and_carry(twos, first, add_and_carry(ones, load(i + 2), load(i + 3)));
    };
    for (; count >= 8; count -= 8, columns += 8) {
      const Bits first = add_four(0);
      add_digit(add_and_carry(fours, first, add_four(4)));
    }
    for (const Bits digit : {fours, twos, ones}) {
      counts.double_all();
      add_digit(digit);
    }
  }
  for (std::size_t i = 0; i < count; ++i) counts.add(rows.bits(columns[i]));
  counts.store(start, rows[row]);
}

template <std::uint32_t blocks>
HWY_FLATTEN void spread_rows(const std::uint32_t* columns, const Stretch* stretch,
                             const Stretch* end, Rows<blocks> rows, std::uint32_t slot_factor,
                             std::uint32_t* sums) {
  const std::size_t burst = rows.burst();
  for (; stretch != end; ++stretch) {
    prefetch_ahead(columns, stretch, end);
    prefetch_ahead(sums, stretch, end);
    __builtin_prefetch(sums + (end - stretch > 4 ? stretch + 4 : stretch)->slot, 1);
    const std::uint32_t* bits = rows.bits(stretch->row);
    const Selection<blocks> selection(bits);
    HWY_ALIGN std::uint32_t by_lane[blocks * block_lanes];
    std::uint32_t* own = sums + stretch->begin;
    rows.add_up(columns + stretch->begin, stretch->end - stretch->begin, burst, by_lane,
                [&](const FourRows& four, std::size_t count, std::size_t at)
                    HWY_ATTR { selection.add_dots(four, count, own + at); });
    std::uint32_t* slot = sums + stretch->slot;
    for (std::uint32_t block = 0; block < blocks; ++block) {
      for (std::uint32_t rest = bits[block]; rest != 0; rest &= rest - 1) {
        *slot++ += slot_factor * by_lane[block * block_lanes + std::countr_zero(rest)];
      }
    }
  }
}

void add_to_panel(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                  const Panel& panel) {
  if (panel.blocks == 1) return add_to_rows(columns, stretch, end, Rows<1>(panel));
  add_to_rows(columns, stretch, end, Rows<wide_blocks>(panel));
}

void count_into_panel(const std::uint32_t* columns, std::size_t count, std::uint16_t start,
                      const Panel& panel, std::uint32_t row) {
  if (panel.blocks == 1) return count_into_row(columns, count, start, Rows<1>(panel), row);
  count_into_row(columns, count, start, Rows<wide_blocks>(panel), row);
}

void spread_panel(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                  const Panel& panel, std::uint32_t slot_factor, std::uint32_t* sums) {
  if (panel.blocks == 1)
    return spread_rows(columns, stretch, end, Rows<1>(panel), slot_factor, sums);
  spread_rows(columns, stretch, end, Rows<wide_blocks>(panel), slot_factor, sums);
}

void sum_panel(const std::uint32_t* columns, std::size_t count, const Panel& panel,
               std::uint32_t* sums) {
  const Rows<1> rows(panel);
  rows.add_up(columns, count, rows.burst(), sums, [](const FourRows&, std::size_t, std::size_t) {});
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(add_to_panel);
HWY_EXPORT(count_into_panel);
HWY_EXPORT(spread_panel);
HWY_EXPORT(sum_panel);

void add_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches,
               const Panel& panel) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(add_to_panel);
  kernel(columns, stretches.data(), stretches.data() + stretches.size(), panel);
}

void count_lanes(std::span<const std::uint32_t> columns, std::uint16_t start, const Panel& panel,
                 std::uint32_t row) {
  HWY_DYNAMIC_DISPATCH(count_into_panel)(columns.data(), columns.size(), start, panel, row);
}

void spread_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches,
                  const Panel& panel, std::uint32_t slot_factor, std::uint32_t* sums) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(spread_panel);
  kernel(columns, stretches.data(), stretches.data() + stretches.size(), panel, slot_factor, sums);
}

void sum_lanes(std::span<const std::uint32_t> columns, const Panel& panel,
               std::array<std::uint32_t, block_lanes>& sums) {
  HWY_DYNAMIC_DISPATCH(sum_panel)(columns.data(), columns.size(), panel, sums.data());
}

}  // namespace pathcount::matrix
#endif
