// Compiled once for each instruction set.
#include "matrix/bit_rows.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/bit_rows.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

#include "matrix/full_adder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Picked = std::span<const std::uint32_t>;

// A row is taken a part at a time, each one vector.
using Part = hn::CappedTag<std::uint64_t, row_bits / 64>;
using Bits = hn::Vec<Part>;
constexpr std::size_t part_words = hn::MaxLanes(Part());
constexpr std::size_t row_words = row_bits / 64;

HWY_INLINE Bits part_at(const BitRow& row, std::size_t word) {
  return hn::Load(Part(), row.words.data() + word);
}

HWY_INLINE std::uint64_t sum_of(Bits lanes) {
  return hn::GetLane(hn::SumOfLanes(Part(), lanes));
}

/// One part of the sum of some rows.
struct Planes {
  HWY_INLINE Planes(const BitRow* rows, Picked picked, std::size_t word)
      : count(std::bit_width(picked.size())) {
    Bits ones = hn::Zero(Part()), twos = ones, fours = ones, eights = ones;
    for (std::size_t digit = 4; digit < count; ++digit) digits[digit] = ones;
    const std::uint32_t* next = picked.data();
    const auto row = [&]() HWY_ATTR {
      if (word == 0) __builtin_prefetch(rows + next[picked_lead]);
      return part_at(rows[*next++], word);
    };
    const auto two_rows = [&]() HWY_ATTR {
      const Bits a = row(), b = row();
      return add_bits(ones, a, b);
    };
    const auto four_rows = [&]() HWY_ATTR {
      const Bits a = two_rows(), b = two_rows();
      return add_bits(twos, a, b);
    };
    const auto eight_rows = [&]() HWY_ATTR {
      const Bits a = four_rows(), b = four_rows();
      return add_bits(fours, a, b);
    };
    const auto carry_sixteens = [&](Bits carries) HWY_ATTR {
      for (std::size_t digit = 4; digit < count; ++digit) {
        carries = add_bits(digits[digit], carries, hn::Zero(Part()));
      }
    };
    std::size_t left = picked.size();
    for (; left >= 16; left -= 16) {
      const Bits a = eight_rows(), b = eight_rows();
      carry_sixteens(add_bits(eights, a, b));
    }
    // Each level's last group joins the carries from the level below.
    const Bits none = hn::Zero(Part());
    const Bits eight = (left & 8) != 0 ? eight_rows() : none;
    const Bits four = (left & 4) != 0 ? four_rows() : none;
    const Bits two = (left & 2) != 0 ? two_rows() : none;
    Bits carries = add_bits(ones, (left & 1) != 0 ? row() : none, none);
    carries = add_bits(twos, carries, two);
    carries = add_bits(fours, carries, four);
    carry_sixteens(add_bits(eights, carries, eight));
    digits[0] = ones, digits[1] = twos, digits[2] = fours, digits[3] = eights;
  }

  std::size_t count;
  Bits digits[32];
};

/// With c = the sum of 2^j p_j, c (c - 1) / 2 has a term for each plane and each pair of planes.
HWY_FLATTEN std::uint64_t pairs_in_planes(const BitRow* rows, Picked picked, const BitRow& kept) {
  Bits total = hn::Zero(Part());
  for (std::size_t word = 0; word < row_words; word += part_words) {
    const Planes planes(rows, picked, word);
    for (std::size_t j = 1; j < planes.count; ++j) {
      const Bits plane = hn::And(planes.digits[j], part_at(kept, word));
      if (j >= 3 && hn::AllTrue(Part(), hn::Eq(plane, hn::Zero(Part())))) continue;
      const Bits own = hn::PopulationCount(plane);
      Bits terms = own;  // by Horner's rule, in units of 2^(j - 1)
      for (std::size_t k = j; k-- > 0;) {
        const Bits shared = hn::PopulationCount(hn::And(plane, planes.digits[k]));
        terms = hn::Add(hn::Add(terms, terms), hn::Add(shared, shared));
      }
      total = hn::Add(total, hn::ShiftLeftSame(hn::Sub(terms, own), static_cast<int>(j - 1)));
    }
  }
  return sum_of(total);
}

HWY_FLATTEN std::uint64_t bits_in_planes(const BitRow* rows, Picked picked, const BitRow& kept) {
  Bits total = hn::Zero(Part());
  for (std::size_t word = 0; word < row_words; word += part_words) {
    const Planes planes(rows, picked, word);
    for (std::size_t j = 0; j < planes.count; ++j) {
      const Bits bits = hn::PopulationCount(hn::And(planes.digits[j], part_at(kept, word)));
      total = hn::Add(total, hn::ShiftLeftSame(bits, static_cast<int>(j)));
    }
  }
  return sum_of(total);
}

HWY_FLATTEN void columns_of_planes(const BitRow* rows, Picked picked, const BitRow& kept,
                                   std::uint32_t* sums) {
  for (std::size_t word = 0; word < row_words; word += part_words) {
    const Planes planes(rows, picked, word);
    HWY_ALIGN std::uint64_t digits[32][part_words];
    for (std::size_t j = 0; j < planes.count; ++j) hn::Store(planes.digits[j], Part(), digits[j]);
    // Listing the columns first leaves loops whose lengths are predicted.
    std::array<std::uint16_t, 64 * part_words + 4> columns;
    std::size_t count = 0;
    for (std::size_t i = 0; i < part_words; ++i) {
      std::uint64_t rest = kept.words[word + i];
      const std::size_t end = count + std::popcount(rest);
      do {
        for (int turn = 0; turn < 4; ++turn, rest &= rest - 1) {
          columns[count++] = static_cast<std::uint16_t>(64 * i + std::countr_zero(rest));
        }
      } while (count < end);
      count = end;
    }
    for (std::size_t at = 0; at < count; ++at) {
      const std::size_t i = columns[at] / 64, bit = columns[at] % 64;
      std::uint32_t entry = 0;
      for (std::size_t j = planes.count; j-- > 0;) entry = 2 * entry + (digits[j][i] >> bit & 1);
      *sums++ += entry;
    }
  }
}

HWY_FLATTEN void bits_by_row(const BitRow* rows, Picked picked, const BitRow& kept,
                             std::uint32_t* sums) {
  const auto shared_with = [&](std::size_t at) HWY_ATTR {
    Bits bits = hn::Zero(Part());
    for (std::size_t word = 0; word < row_words; word += part_words) {
      const Bits both = hn::And(part_at(rows[picked[at]], word), part_at(kept, word));
      bits = hn::Add(bits, hn::PopulationCount(both));
    }
    return bits;
  };
  std::size_t at = 0;
  // Four counts of 16 bits share one sum across the lanes.
  for (; at + 4 <= picked.size(); at += 4) {
    const Bits low = hn::Or(shared_with(at), hn::ShiftLeft<16>(shared_with(at + 1)));
    const Bits high = hn::Or(shared_with(at + 2), hn::ShiftLeft<16>(shared_with(at + 3)));
    const std::uint64_t four = sum_of(hn::Or(low, hn::ShiftLeft<32>(high)));
    for (std::size_t i = 0; i < 4; ++i) sums[at + i] += four >> 16 * i & 0xFFFF;
  }
  for (; at < picked.size(); ++at) sums[at] += sum_of(shared_with(at));
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(pairs_in_planes);
HWY_EXPORT(bits_in_planes);
HWY_EXPORT(columns_of_planes);
HWY_EXPORT(bits_by_row);

std::uint64_t count_pairs(const BitRow* rows, std::span<const std::uint32_t> picked,
                          const BitRow& kept) {
  return HWY_DYNAMIC_DISPATCH(pairs_in_planes)(rows, picked, kept);
}

std::uint64_t count_kept(const BitRow* rows, std::span<const std::uint32_t> picked,
                         const BitRow& kept) {
  return HWY_DYNAMIC_DISPATCH(bits_in_planes)(rows, picked, kept);
}

void add_kept_by_column(const BitRow* rows, std::span<const std::uint32_t> picked,
                        const BitRow& kept, std::uint32_t* sums) {
  HWY_DYNAMIC_DISPATCH(columns_of_planes)(rows, picked, kept, sums);
}

void add_kept_by_row(const BitRow* rows, std::span<const std::uint32_t> picked, const BitRow& kept,
                     std::uint32_t* sums) {
  HWY_DYNAMIC_DISPATCH(bits_by_row)(rows, picked, kept, sums);
}

}  // namespace pathcount::matrix
#endif
