// Compiled once for each instruction set.
#include "matrix/vector_kernels.hpp"

#include <array>

#include "matrix/entries.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/vector_kernels.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

#include "matrix/full_adder-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane, bool has_values>
void sum_rows_plainly(const SparseView& left, std::size_t begin, std::size_t end, const void* panel,
                      std::size_t first, void* sums) {
  constexpr std::size_t lanes = panel_bytes / sizeof(Lane);
  Lane totals[lanes] = {};
  for (std::size_t at = begin; at < end; ++at) {
    const Lane* row = static_cast<const Lane*>(panel) + (left.indices[at] - first) * lanes;
    const Lane value = has_values ? value_as<Lane>(left, at) : 1;
    for (std::size_t lane = 0; lane < lanes; ++lane) totals[lane] += value * row[lane];
  }
  std::copy_n(totals, lanes, static_cast<Lane*>(sums));
}

template <class Lane, bool has_values>
void sum_rows(const SparseView& left, std::size_t begin, std::size_t end, const void* panel,
              std::size_t first, void* sums) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  sum_rows_plainly<Lane, has_values>(left, begin, end, panel, first, sums);
#else
  constexpr std::size_t lanes = panel_bytes / sizeof(Lane);
  using Tag = hn::CappedTag<Lane, lanes>;
  constexpr std::size_t step = hn::MaxLanes(Tag());
  const Tag tag;
  hn::Vec<Tag> totals[lanes / step];
  for (auto& total : totals) total = hn::Zero(tag);
  for (std::size_t at = begin; at < end; ++at) {
    const Lane* row = static_cast<const Lane*>(panel) + (left.indices[at] - first) * lanes;
    [[maybe_unused]] const auto value = hn::Set(tag, has_values ? value_as<Lane>(left, at) : 1);
    for (std::size_t part = 0; part < lanes / step; ++part) {
      auto entries = hn::Load(tag, row + part * step);
      if constexpr (has_values) entries = hn::Mul(value, entries);
      totals[part] = hn::Add(totals[part], entries);
    }
  }
  for (std::size_t part = 0; part < lanes / step; ++part) {
    hn::Store(totals[part], tag, static_cast<Lane*>(sums) + part * step);
  }
#endif
}

/// Adds 128-bit lanes as pairs of words. The sum of a word's upper halves shows what it carried.
void sum_wide_rows(const SparseView& left, std::size_t begin, std::size_t end, const void* panel,
                   std::size_t first, void* sums) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  sum_rows_plainly<UInt128, false>(left, begin, end, panel, first, sums);
#else
  constexpr std::size_t words = panel_bytes / 8;
  using Tag = hn::CappedTag<std::uint64_t, words>;
  constexpr std::size_t step = hn::MaxLanes(Tag());
  const Tag tag;
  hn::Vec<Tag> totals[words / step], uppers[words / step];
  for (std::size_t part = 0; part < words / step; ++part)
    totals[part] = uppers[part] = hn::Zero(tag);
  for (std::size_t at = begin; at < end; ++at) {
    const auto* row = static_cast<const std::uint64_t*>(panel) + (left.indices[at] - first) * words;
    for (std::size_t part = 0; part < words / step; ++part) {
      const auto entries = hn::Load(tag, row + part * step);
      totals[part] = hn::Add(totals[part], entries);
      uppers[part] = hn::Add(uppers[part], hn::ShiftRight<32>(entries));
    }
  }
  for (std::size_t part = 0; part < words / step; ++part) {
    const auto lowers = hn::Sub(totals[part], hn::ShiftLeft<32>(uppers[part]));
    const auto carries = hn::ShiftRight<32>(hn::Add(uppers[part], hn::ShiftRight<32>(lowers)));
    hn::Store(hn::Add(totals[part], hn::ShiftLeftLanes<1>(tag, carries)), tag,
              static_cast<std::uint64_t*>(sums) + part * step);
  }
#endif
}

RowSum choose_row_sum(std::size_t lane_bytes, bool has_values) {
  if (lane_bytes == 2) return sum_rows<std::uint16_t, false>;
  if (lane_bytes == 4) {
    return has_values ? sum_rows<std::uint32_t, true> : sum_rows<std::uint32_t, false>;
  }
  if (lane_bytes == 8) {
    return has_values ? sum_rows_plainly<std::uint64_t, true> : sum_rows<std::uint64_t, false>;
  }
  return has_values ? sum_rows_plainly<UInt128, true> : sum_wide_rows;
}

using BitTag = hn::CappedTag<std::uint32_t, bit_lanes>;
using Bits = hn::Vec<BitTag>;

/// Carry-save adders (Harley and Seal) leave one population count for every eight words. Each lane
/// is a different column, so nothing is summed across lanes.
void count_bits(const std::uint32_t* row, const std::uint32_t* columns, std::size_t words,
                std::size_t groups, std::uint32_t* counts) {
  const BitTag tag;
  for (std::size_t column = 0; column < groups * bit_lanes; column += hn::Lanes(tag)) {
    const std::uint32_t* own =
        columns + column / bit_lanes * bit_lanes * words + column % bit_lanes;
    Bits ones = hn::Zero(tag), twos = ones, fours = ones, total = ones;
    const auto add_two = [&](std::size_t word) HWY_ATTR {
      return add_bits(
          ones, hn::And(hn::Set(tag, row[word]), hn::Load(tag, own + word * bit_lanes)),
          hn::And(hn::Set(tag, row[word + 1]), hn::Load(tag, own + (word + 1) * bit_lanes)));
    };
    for (std::size_t word = 0; word < words; word += bit_block / 32) {
      const Bits a = add_two(word), b = add_two(word + 2), first = add_bits(twos, a, b);
      const Bits c = add_two(word + 4), d = add_two(word + 6), second = add_bits(twos, c, d);
      total = hn::Add(total, hn::PopulationCount(add_bits(fours, first, second)));
    }
    total = hn::Add(hn::Add(total, total), hn::PopulationCount(fours));
    total = hn::Add(hn::Add(total, total), hn::PopulationCount(twos));
    total = hn::Add(hn::Add(total, total), hn::PopulationCount(ones));
    hn::StoreU(total, tag, counts + column);
  }
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(choose_row_sum);
HWY_EXPORT(count_bits);

RowSum row_sum_kernel(std::size_t lane_bytes, bool has_values) {
  return HWY_DYNAMIC_DISPATCH(choose_row_sum)(lane_bytes, has_values);
}

void count_shared_bits(const std::uint32_t* row, const std::uint32_t* columns, std::size_t words,
                       std::size_t groups, std::uint32_t* counts) {
  HWY_DYNAMIC_DISPATCH(count_bits)(row, columns, words, groups, counts);
}

}  // namespace pathcount::matrix
#endif
