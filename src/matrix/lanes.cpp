// The vector kernels behind lanes.hpp, compiled once for each instruction set.
#include "matrix/lanes.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/lanes.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<std::uint32_t, 16>;
using WordVector = hn::Vec<Words>;
constexpr std::uint32_t words_a_vector = hn::MaxLanes(Words());

/// Stretches lie far apart, so the next few are fetched ahead.
HWY_INLINE void prefetch_ahead(const std::uint32_t* array, const Stretch* stretch,
                               const Stretch* end) {
  const std::uint32_t* next = array + (stretch + 4 < end ? stretch + 4 : stretch)->begin;
  __builtin_prefetch(next);
  __builtin_prefetch(next + 16);
}

/// Touches no other entry, since its neighbours may belong to another thread.
template <class Tag>
HWY_INLINE void add_first(Tag tag, hn::Vec<Tag> values, std::size_t count, std::uint32_t* sums) {
#if HWY_MEM_OPS_MIGHT_FAULT
  HWY_ALIGN std::uint32_t parts[hn::MaxLanes(Tag())];
  hn::Store(values, tag, parts);
  for (std::size_t i = 0; i < count; ++i) sums[i] += parts[i];
#else
  const auto first = hn::FirstN(tag, count);
  hn::BlendedStore(hn::Add(values, hn::MaskedLoad(first, tag, sums)), first, tag, sums);
#endif
}

HWY_INLINE WordVector counts_at(const std::uint32_t* levels, WordVector zero, WordVector columns) {
  const auto found =
      hn::GatherIndex(Words(), levels, hn::BitCast(hn::RebindToSigned<Words>(), columns));
  return hn::Sub(hn::Max(found, zero), zero);
}

/// The same for the first `count` of `columns`, and 0 beyond.
HWY_INLINE WordVector first_counts_at(const std::uint32_t* levels, WordVector zero,
                                      const std::uint32_t* columns, std::size_t count) {
  const auto first = hn::FirstN(Words(), count);
  const auto wanted = hn::IfThenElseZero(first, hn::LoadU(Words(), columns));
  return hn::IfThenElseZero(first, counts_at(levels, zero, wanted));
}

std::uint32_t sum_counts(const std::uint32_t* levels, std::uint32_t zero_level,
                         const std::uint32_t* columns, std::size_t count) {
  const Words tag;
  const auto zero = hn::Set(tag, zero_level);
  auto total = hn::Zero(tag);
  for (; count > words_a_vector; count -= words_a_vector, columns += words_a_vector) {
    total = hn::Add(total, counts_at(levels, zero, hn::LoadU(tag, columns)));
  }
  total = hn::Add(total, first_counts_at(levels, zero, columns, count));
  return hn::GetLane(hn::SumOfLanes(tag, total));
}

void spread_counts(const std::uint32_t* levels, std::uint32_t zero_level,
                   const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                   std::uint32_t slot_factor, std::uint32_t* sums) {
  const Words tag;
  const auto zero = hn::Set(tag, zero_level);
  for (; stretch != end; ++stretch) {
    prefetch_ahead(sums, stretch, end);
    auto total = hn::Zero(tag);
    std::size_t at = stretch->begin;
    const std::size_t stop = stretch->end;
    for (; at + words_a_vector < stop; at += words_a_vector) {
      const auto counts = counts_at(levels, zero, hn::LoadU(tag, columns + at));
      hn::StoreU(hn::Add(counts, hn::LoadU(tag, sums + at)), tag, sums + at);
      total = hn::Add(total, counts);
    }
    const auto counts = first_counts_at(levels, zero, columns + at, stop - at);
    add_first(tag, counts, stop - at, sums + at);
    sums[stretch->slot] += slot_factor * hn::GetLane(hn::SumOfLanes(tag, hn::Add(total, counts)));
  }
}

constexpr LaneRow zero_row{};

using FourRows = std::array<const LaneRow*, 4>;

#if HWY_TARGET == HWY_SCALAR

class Selection {
 public:
  explicit Selection(std::uint32_t bits) : bits_(bits) {}

  void add_to(LaneRow& row) const {
    for (std::uint32_t lane = 0; lane < panel_lanes; ++lane) row.lanes[lane] += bits_ >> lane & 1;
  }

  void add_dots(const FourRows& rows, std::size_t count, std::uint32_t* sums) const {
    for (std::size_t i = 0; i < count; ++i) {
      for (std::uint32_t rest = bits_; rest != 0; rest &= rest - 1) {
        sums[i] += rows[i]->lanes[std::countr_zero(rest)];
      }
    }
  }

 private:
  std::uint32_t bits_;
};

class LaneTotals {
 public:
  void add(const FourRows& rows) {
    for (const LaneRow* row : rows) {
      for (std::uint32_t lane = 0; lane < panel_lanes; ++lane) totals_[lane] += row->lanes[lane];
    }
  }
  void store(std::uint32_t* totals) const { std::copy(totals_.begin(), totals_.end(), totals); }

 private:
  std::array<std::uint32_t, panel_lanes> totals_{};
};

#else

using Halves = hn::Repartition<std::uint16_t, Words>;
using HalfVector = hn::Vec<Halves>;
constexpr std::uint32_t lanes_a_part = 2 * words_a_vector;
constexpr std::uint32_t parts = panel_lanes / lanes_a_part;

HWY_INLINE HalfVector load_part(const LaneRow* row, std::uint32_t part) {
  return hn::Load(Halves(), row->lanes.data() + part * lanes_a_part);
}

template <class Tag>
HWY_INLINE hn::Vec128<std::uint32_t> add_blocks(Tag /*tag*/, hn::Vec<Tag> blocks) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return blocks;
  } else {
    const hn::Half<Tag> half;
    return add_blocks(half, hn::Add(hn::LowerHalf(half, blocks), hn::UpperHalf(half, blocks)));
  }
}

/// The 0/1 row that a stretch's lane bits stand for.
class Selection {
 public:
  HWY_INLINE explicit Selection(std::uint32_t bits) {
    for (std::uint32_t part = 0; part < parts; ++part) {
      const std::uint64_t own = bits >> (part * lanes_a_part);
      const auto chosen = hn::LoadMaskBits(Halves(), reinterpret_cast<const std::uint8_t*>(&own));
      ones_[part] = hn::IfThenElseZero(chosen, hn::Set(Halves(), 1));
    }
  }

  HWY_INLINE void add_to(LaneRow& row) const {
    for (std::uint32_t part = 0; part < parts; ++part) {
      hn::Store(hn::Add(load_part(&row, part), ones_[part]), Halves(),
                row.lanes.data() + part * lanes_a_part);
    }
  }

  /// Adds the dot products with the first `count` rows to `sums`. Reducing four vectors together,
  /// as in a transposition, takes less than half the shuffles of reducing each alone.
  HWY_INLINE void add_dots(const FourRows& rows, std::size_t count, std::uint32_t* sums) const {
    const Words words;
    const hn::Repartition<std::uint64_t, Words> pairs;
    const auto merge = [&](const LaneRow* first, const LaneRow* second) HWY_ATTR {
      const auto a = partial_dot(first), b = partial_dot(second);
      return hn::BitCast(
          pairs, hn::Add(hn::InterleaveLower(words, a, b), hn::InterleaveUpper(words, a, b)));
    };
    const auto a = merge(rows[0], rows[1]), b = merge(rows[2], rows[3]);
    const auto dots =
        add_blocks(words, hn::Add(hn::BitCast(words, hn::InterleaveLower(pairs, a, b)),
                                  hn::BitCast(words, hn::InterleaveUpper(pairs, a, b))));
    const hn::Full128<std::uint32_t> four;
    if (count == 4) {
      hn::StoreU(hn::Add(dots, hn::LoadU(four, sums)), four, sums);
    } else {
      add_first(four, dots, count, sums);
    }
  }

 private:
  HWY_INLINE WordVector partial_dot(const LaneRow* row) const {
    const hn::RebindToSigned<Words> words;
    const hn::RebindToSigned<Halves> halves;
    auto sum = hn::Zero(words), other = hn::Zero(words);
    for (std::uint32_t part = 0; part < parts; ++part) {
      sum = hn::ReorderWidenMulAccumulate(words, hn::BitCast(halves, load_part(row, part)),
                                          hn::BitCast(halves, ones_[part]), sum, other);
    }
    return hn::BitCast(Words(), hn::Add(sum, other));
  }

  HalfVector ones_[parts];
};

/// 32-bit sums of 16-bit lanes with no widening shuffles: each word is added whole, and its upper
/// half is added apart so that it can be taken out at the end.
class LaneTotals {
 public:
  HWY_INLINE LaneTotals() {
    for (std::uint32_t part = 0; part < parts; ++part)
      wholes_[part] = odds_[part] = hn::Zero(Words());
  }

  HWY_INLINE void add(const FourRows& rows) {
    for (std::uint32_t part = 0; part < parts; ++part) {
      const auto words = hn::BitCast(
          Words(), hn::Add(hn::Add(load_part(rows[0], part), load_part(rows[1], part)),
                           hn::Add(load_part(rows[2], part), load_part(rows[3], part))));
      wholes_[part] = hn::Add(wholes_[part], words);
      odds_[part] = hn::Add(odds_[part], hn::ShiftRight<16>(words));
    }
  }

  HWY_INLINE void store(std::uint32_t* totals) const {
    for (std::uint32_t part = 0; part < parts; ++part) {
      const auto evens = hn::Sub(wholes_[part], hn::ShiftLeft<16>(odds_[part]));
      hn::StoreInterleaved2(evens, odds_[part], Words(), totals + part * lanes_a_part);
    }
  }

 private:
  WordVector wholes_[parts];
  WordVector odds_[parts];
};

#endif

HWY_INLINE const LaneRow* row_of(PanelTile tile, std::uint32_t column) {
  return tile.rows + (column - tile.first_column);
}

HWY_INLINE FourRows four_rows(PanelTile tile, const std::uint32_t* columns) {
  return {row_of(tile, columns[0]), row_of(tile, columns[1]), row_of(tile, columns[2]),
          row_of(tile, columns[3])};
}

/// Fewer than four rows, filled up with zeros.
HWY_INLINE FourRows last_rows(PanelTile tile, const std::uint32_t* columns, std::size_t count) {
  FourRows rows{&zero_row, &zero_row, &zero_row, &zero_row};
  for (std::size_t i = 0; i < 3; ++i) rows[i] = i < count ? row_of(tile, columns[i]) : &zero_row;
  return rows;
}

void add_to_panel(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                  PanelTile tile) {
  for (; stretch != end; ++stretch) {
    prefetch_ahead(columns, stretch, end);
    const Selection selection(stretch->lanes);
    for (std::size_t at = stretch->begin, stop = stretch->end; at < stop; ++at) {
      selection.add_to(tile.rows[columns[at] - tile.first_column]);
    }
  }
}

void spread_panel(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                  PanelTile tile, std::uint32_t slot_factor, std::uint32_t* sums) {
  for (; stretch != end; ++stretch) {
    prefetch_ahead(columns, stretch, end);
    prefetch_ahead(sums, stretch, end);
    const Selection selection(stretch->lanes);
    LaneTotals totals;
    std::size_t at = stretch->begin;
    const std::size_t stop = stretch->end;
    for (; at + 4 <= stop; at += 4) {
      const FourRows rows = four_rows(tile, columns + at);
      totals.add(rows);
      selection.add_dots(rows, 4, sums + at);
    }
    const FourRows rows = last_rows(tile, columns + at, stop - at);
    totals.add(rows);
    selection.add_dots(rows, stop - at, sums + at);

    HWY_ALIGN std::uint32_t by_lane[panel_lanes];
    totals.store(by_lane);
    std::uint32_t* slot = sums + stretch->slot;
    for (std::uint32_t rest = stretch->lanes; rest != 0; rest &= rest - 1) {
      *slot++ += slot_factor * by_lane[std::countr_zero(rest)];
    }
  }
}

void sum_panel(const std::uint32_t* columns, std::size_t count, PanelTile tile,
               std::uint32_t* sums) {
  LaneTotals totals;
  for (; count >= 4; count -= 4, columns += 4) totals.add(four_rows(tile, columns));
  totals.add(last_rows(tile, columns, count));
  totals.store(sums);
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(sum_counts);
HWY_EXPORT(spread_counts);
HWY_EXPORT(add_to_panel);
HWY_EXPORT(spread_panel);
HWY_EXPORT(sum_panel);

void CountVector::clear(std::uint32_t largest) {
  if (largest >= std::numeric_limits<std::uint32_t>::max() - ceiling_) {
    std::fill(levels_.begin(), levels_.end(), 0);
    ceiling_ = 0;
  }
  zero_ = ceiling_;
  ceiling_ += largest;
}

bool CountVector::add(const std::uint32_t* columns, std::span<const Stretch> stretches) {
  std::uint32_t* levels = levels_.data();
  const std::uint32_t zero = zero_;
  std::uint32_t differences = 0;
  for (const Stretch& stretch : stretches) {
    __builtin_prefetch(columns +
                       (&stretch + 4 <= &stretches.back() ? &stretch + 4 : &stretch)->begin);
    for (std::size_t at = stretch.begin, stop = stretch.end; at < stop; ++at) {
      const std::uint32_t level = std::max(levels[columns[at]], zero);
      differences |= level ^ zero;
      levels[columns[at]] = level + 1;
    }
  }
  return differences != 0;
}

std::uint32_t CountVector::sum(std::span<const std::uint32_t> columns) const {
  return HWY_DYNAMIC_DISPATCH(sum_counts)(levels_.data(), zero_, columns.data(), columns.size());
}

void CountVector::spread(const std::uint32_t* columns, std::span<const Stretch> stretches,
                         std::uint32_t slot_factor, std::uint32_t* sums) const {
  HWY_DYNAMIC_DISPATCH(spread_counts)
  (levels_.data(), zero_, columns, stretches.data(), stretches.data() + stretches.size(),
   slot_factor, sums);
}

void add_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches, PanelTile tile) {
  HWY_DYNAMIC_DISPATCH(add_to_panel)
  (columns, stretches.data(), stretches.data() + stretches.size(), tile);
}

void spread_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches, PanelTile tile,
                  std::uint32_t slot_factor, std::uint32_t* sums) {
  HWY_DYNAMIC_DISPATCH(spread_panel)
  (columns, stretches.data(), stretches.data() + stretches.size(), tile, slot_factor, sums);
}

void sum_lanes(std::span<const std::uint32_t> columns, PanelTile tile,
               std::array<std::uint32_t, panel_lanes>& sums) {
  HWY_DYNAMIC_DISPATCH(sum_panel)(columns.data(), columns.size(), tile, sums.data());
}

}  // namespace pathcount::matrix
#endif
