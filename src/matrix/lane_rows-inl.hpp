// Arithmetic on one row of a panel, held in registers. Highway includes this once for each
// instruction set, so its guard toggles.
#if defined(PATHCOUNT_LANE_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATHCOUNT_LANE_ROWS_INL
#undef PATHCOUNT_LANE_ROWS_INL
#else
#define PATHCOUNT_LANE_ROWS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>

#include "matrix/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {

using FourRows = std::array<const LaneBlock*, 4>;

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE std::uint16_t bit_of(const std::uint32_t* bits, std::uint32_t lane) {
  return bits[lane / block_lanes] >> (lane % block_lanes) & 1;
}

template <class Block>
HWY_INLINE auto& lane_of(Block* row, std::uint32_t lane) {
  return row[lane / block_lanes].lanes[lane % block_lanes];
}

template <std::uint32_t blocks>
class LaneTotals {
 public:
  void add(const FourRows& rows) {
    for (const LaneBlock* row : rows) {
      for (std::uint32_t lane = 0; lane < totals_.size(); ++lane)
        totals_[lane] += lane_of(row, lane);
    }
  }
  void widen() {}
  void store(std::uint32_t* totals) const { std::copy(totals_.begin(), totals_.end(), totals); }

 private:
  std::array<std::uint32_t, blocks * block_lanes> totals_{};
};

template <std::uint32_t blocks>
class Selection {
 public:
  explicit Selection(const std::uint32_t* bits) {
    for (std::uint32_t lane = 0; lane < ones_.size(); ++lane) ones_[lane] = bit_of(bits, lane);
  }
  void add_to(LaneBlock* row) const {
    for (std::uint32_t lane = 0; lane < ones_.size(); ++lane) lane_of(row, lane) += ones_[lane];
  }
  void spread(const FourRows& rows, std::size_t count, LaneTotals<blocks>& totals,
              std::uint32_t* sums) const {
    totals.add(rows);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::uint32_t lane = 0; lane < ones_.size(); ++lane) {
        sums[i] += ones_[lane] * lane_of(rows[i], lane);
      }
    }
  }

 private:
  std::array<std::uint16_t, blocks * block_lanes> ones_;
};

template <std::uint32_t blocks>
class BitCounts {
 public:
  void add(const std::uint32_t* bits) {
    for (std::uint32_t lane = 0; lane < counts_.size(); ++lane) counts_[lane] += bit_of(bits, lane);
  }
  void double_all() {
    for (std::uint16_t& count : counts_) count *= 2;
  }
  void store(std::uint16_t start, LaneBlock* row) const {
    for (std::uint32_t lane = 0; lane < counts_.size(); ++lane)
      lane_of(row, lane) = start + counts_[lane];
  }

 private:
  std::array<std::uint16_t, blocks * block_lanes> counts_{};
};

#else

namespace hn = hwy::HWY_NAMESPACE;

// A row is held as several parts, each one vector of 16-bit halves. Loops over the parts must be
// unrolled, or they are kept in memory.
using Words = hn::CappedTag<std::uint32_t, block_lanes / 2>;
using Halves = hn::Repartition<std::uint16_t, Words>;
using WordVector = hn::Vec<Words>;
using HalfVector = hn::Vec<Halves>;
inline constexpr std::uint32_t lanes_a_part = hn::MaxLanes(Halves());
inline constexpr std::uint32_t parts_a_block = block_lanes / lanes_a_part;

template <class Block>
HWY_INLINE auto* part_of(Block* row, std::uint32_t part) {
  return row[part / parts_a_block].lanes.data() + part % parts_a_block * lanes_a_part;
}

HWY_INLINE HalfVector load_part(const LaneBlock* row, std::uint32_t part) {
  return hn::Load(Halves(), part_of(row, part));
}

HWY_INLINE hn::Mask<Halves> mask_of(const std::uint32_t* bits, std::uint32_t part) {
  const std::uint64_t own = bits[part / parts_a_block] >> (part % parts_a_block * lanes_a_part);
  return hn::LoadMaskBits(Halves(), reinterpret_cast<const std::uint8_t*>(&own));
}

/// Whether an addition under a mask is one instruction.
inline constexpr bool has_masked_add = HWY_TARGET <= HWY_AVX3;

/// `values`, plus `addends` in the chosen lanes.
HWY_INLINE HalfVector add_where(hn::Mask<Halves> chosen, HalfVector values, HalfVector addends) {
#if HWY_TARGET <= HWY_AVX3 && HWY_COMPILER_GCC_ACTUAL
  // Given this as an intrinsic, GCC copies a register before every addition.
  asm("vpaddw %2, %0, %0%{%1%}" : "+v"(values.raw) : "Yk"(chosen.raw), "vm"(addends.raw));
  return values;
#else
  return hn::IfThenElse(chosen, hn::Add(values, addends), values);
#endif
}

/// Keeps the compiler from regrouping the sums on either side, which would spill registers.
template <class Vector>
HWY_INLINE void settle([[maybe_unused]] Vector& vector) {
#if HWY_TARGET == HWY_AVX2
  asm volatile("" : "+x"(vector.raw));
#endif
}

/// `values`, plus 1 in the lanes whose bit is set.
HWY_INLINE HalfVector add_bits(HalfVector values, const std::uint32_t* bits, std::uint32_t part) {
  const auto chosen = mask_of(bits, part);
  if (has_masked_add) return add_where(chosen, values, hn::Set(Halves(), 1));
  return hn::Sub(values, hn::VecFromMask(Halves(), chosen));
}

/// Words that add up to the dot product of `a` and `b`, which are taken as signed.
HWY_INLINE WordVector signed_dots(HalfVector a, HalfVector b) {
  const hn::RebindToSigned<Words> words;
  const hn::RebindToSigned<Halves> halves;
  auto others = hn::Zero(words);
  const auto some = hn::ReorderWidenMulAccumulate(words, hn::BitCast(halves, a),
                                                  hn::BitCast(halves, b), hn::Zero(words), others);
  return hn::BitCast(Words(), hn::Add(some, others));
}

template <class Tag>
HWY_INLINE hn::Vec128<std::uint32_t> fold_to_four(Tag /*tag*/, hn::Vec<Tag> words) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return words;
  } else {
    const hn::Half<Tag> half;
    return fold_to_four(half, hn::Add(hn::LowerHalf(half, words), hn::UpperHalf(half, words)));
  }
}

/// Touches no other entry, since its neighbours may belong to another thread.
HWY_INLINE void add_first(hn::Vec128<std::uint32_t> values, std::size_t count,
                          std::uint32_t* sums) {
  const hn::Full128<std::uint32_t> four;
  if (count == 4) return hn::StoreU(hn::Add(values, hn::LoadU(four, sums)), four, sums);
#if HWY_MEM_OPS_MIGHT_FAULT
  HWY_ALIGN std::uint32_t words[4];
  hn::Store(values, four, words);
  for (std::size_t i = 0; i < count; ++i) sums[i] += words[i];
#else
  const auto first = hn::FirstN(four, count);
  hn::BlendedStore(hn::Add(values, hn::MaskedLoad(first, four, sums)), first, four, sums);
#endif
}

/// Sums of rows, in 16 bits until `widen` is called. That needs no shuffles: each 32-bit word is
/// added whole, and its upper half is added apart so that it can be taken out at the end.
template <std::uint32_t blocks>
class LaneTotals {
 public:
  HWY_INLINE LaneTotals() {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      recent_[part] = hn::Zero(Halves());
      wholes_[part] = odds_[part] = hn::Zero(Words());
    }
  }

  HWY_INLINE void add(const FourRows& rows) {
#pragma GCC unroll 16
    for (const LaneBlock* row : rows) {
#pragma GCC unroll 16
      for (std::uint32_t part = 0; part < parts; ++part) add(part, load_part(row, part));
    }
  }
  HWY_INLINE void add(std::uint32_t part, HalfVector values) {
    recent_[part] = hn::Add(recent_[part], values);
    settle(recent_[part]);
  }

  /// Adds only the chosen lanes of two rows, and returns each one's sum across its parts, plus
  /// `offset`. Those are the steps of a running sum, which spares a second pass over the parts.
  HWY_INLINE std::array<HalfVector, 2> add_chosen(const hn::Mask<Halves>* chosen,
                                                  const LaneBlock* first, const LaneBlock* second) {
    const auto before = across_;
    const auto between = hn::Add(add_chosen(chosen, first), hn::Set(Halves(), offset));
    across_ = add_chosen(chosen, second);
    return {hn::Sub(between, before), hn::Sub(across_, between)};
  }

  /// Its own negative in 16 bits, and what takes the sum of four lanes into the signed range.
  static constexpr std::uint16_t offset = 0x8000;

  HWY_INLINE void widen() {
    across_ = hn::Zero(Halves());
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      const auto words = hn::BitCast(Words(), recent_[part]);
      wholes_[part] = hn::Add(wholes_[part], words);
      odds_[part] = hn::Add(odds_[part], hn::ShiftRight<16>(words));
      recent_[part] = hn::Zero(Halves());
    }
  }

  HWY_INLINE void store(std::uint32_t* totals) const {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      const auto evens = hn::Sub(wholes_[part], hn::ShiftLeft<16>(odds_[part]));
      hn::StoreInterleaved2(evens, odds_[part], Words(), totals + part * lanes_a_part);
    }
  }

 private:
  static constexpr std::uint32_t parts = blocks * parts_a_block;

  HWY_INLINE HalfVector add_chosen(const hn::Mask<Halves>* chosen, const LaneBlock* row) {
    auto across = hn::Zero(Halves());
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      recent_[part] = add_where(chosen[part], recent_[part], load_part(row, part));
      across = hn::Add(across, recent_[part]);
    }
    return across;
  }

  HalfVector across_ = hn::Zero(Halves());
  HalfVector recent_[parts];
  WordVector wholes_[parts];
  WordVector odds_[parts];
};

/// A row of bits, as 0s and 1s.
template <std::uint32_t blocks>
class Selection {
 public:
  HWY_INLINE explicit Selection(const std::uint32_t* bits) {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      masks_[part] = mask_of(bits, part);
      ones_[part] = add_bits(hn::Zero(Halves()), bits, part);
    }
  }

  HWY_INLINE void add_to(LaneBlock* row) const {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      hn::Store(hn::Add(load_part(row, part), ones_[part]), Halves(), part_of(row, part));
    }
  }

  /// Adds the rows to `totals`, in the selected lanes at least, and the dot products with the first
  /// `count` of them to `sums`. Reducing four vectors together, as in a transposition, takes less
  /// than half the shuffles of reducing each alone.
  HWY_INLINE void spread(const FourRows& rows, std::size_t count, LaneTotals<blocks>& totals,
                         std::uint32_t* sums) const {
    WordVector each[4];
    partial_dots(rows, totals, each);
    const hn::Repartition<std::uint64_t, Words> pairs;
    const auto a = hn::BitCast(pairs, interleaved_sums(each[0], each[1]));
    const auto b = hn::BitCast(pairs, interleaved_sums(each[2], each[3]));
    const auto dots = hn::Add(hn::BitCast(Words(), hn::InterleaveLower(pairs, a, b)),
                              hn::BitCast(Words(), hn::InterleaveUpper(pairs, a, b)));
    const auto offsets = hn::Set(hn::Full128<std::uint32_t>(),
                                 by_masks ? block_lanes * LaneTotals<blocks>::offset : 0);
    add_first(hn::Add(fold_to_four(Words(), dots), offsets), count, sums);
  }

 private:
  static constexpr std::uint32_t parts = blocks * parts_a_block;
  static constexpr bool by_masks = has_masked_add && blocks > 1;

  HWY_INLINE void partial_dots(const FourRows& rows, LaneTotals<blocks>& totals,
                               WordVector* dots) const {
    if constexpr (by_masks) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < 4; i += 2) {
        const auto across = totals.add_chosen(masks_, rows[i], rows[i + 1]);
        dots[i] = signed_dots(across[0], hn::Set(Halves(), 1));
        dots[i + 1] = signed_dots(across[1], hn::Set(Halves(), 1));
      }
    } else {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < 4; ++i) dots[i] = hn::Zero(Words());
        // A part at a time, so that each is loaded once and 16 registers hold all the sums.
#pragma GCC unroll 16
      for (std::uint32_t part = 0; part < parts; ++part) {
#pragma GCC unroll 16
        for (std::size_t i = 0; i < 4; ++i) {
          HalfVector values = load_part(rows[i], part);
          settle(values);
          totals.add(part, values);
          dots[i] = hn::Add(dots[i], signed_dots(values, ones_[part]));
          settle(dots[i]);
        }
      }
    }
  }

  static HWY_INLINE WordVector interleaved_sums(WordVector a, WordVector b) {
    return hn::Add(hn::InterleaveLower(Words(), a, b), hn::InterleaveUpper(Words(), a, b));
  }

  hn::Mask<Halves> masks_[parts];
  HalfVector ones_[parts];
};

/// How often each bit was set.
template <std::uint32_t blocks>
class BitCounts {
 public:
  HWY_INLINE BitCounts() {
    for (HalfVector& count : counts_) count = hn::Zero(Halves());
  }
  HWY_INLINE void add(const std::uint32_t* bits) {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      counts_[part] = add_bits(counts_[part], bits, part);
    }
  }
  HWY_INLINE void double_all() {
    for (HalfVector& count : counts_) count = hn::Add(count, count);
  }
  HWY_INLINE void store(std::uint16_t start, LaneBlock* row) const {
#pragma GCC unroll 16
    for (std::uint32_t part = 0; part < parts; ++part) {
      hn::Store(hn::Add(counts_[part], hn::Set(Halves(), start)), Halves(), part_of(row, part));
    }
  }

 private:
  static constexpr std::uint32_t parts = blocks * parts_a_block;
  HalfVector counts_[parts];
};

#endif

}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
