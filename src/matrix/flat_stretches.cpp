// Compiled once for each instruction set.
#include "matrix/flat_stretches.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/flat_stretches.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Words = hn::CappedTag<std::uint32_t, 16>;
constexpr std::size_t words = hn::MaxLanes(Words());

/// A loop fetches the stretch this many places on, as much of it as it reads of its own.
constexpr std::ptrdiff_t stretch_lead = 6;

HWY_INLINE const Stretch& later_than(const Stretch* stretch, const Stretch* end) {
  return end - stretch > stretch_lead ? stretch[stretch_lead] : *stretch;
}

void copy_columns(const std::uint32_t* columns, const Stretch* stretch, const Stretch* end,
                  std::uint32_t* flat) {
  for (; stretch != end; ++stretch) {
    const std::uint32_t* own = columns + stretch->begin;
    const std::uint32_t* later = columns + later_than(stretch, end).begin;
    const std::size_t size = stretch->end - stretch->begin;
    prefetch(later, 0);
    for (std::size_t at = 0; at < size; at += flat_padding) {
      prefetch(later + at, 64);
      prefetch(later + at, 128);
      for (std::size_t part = 0; part < flat_padding; part += words) {
        hn::StoreU(hn::LoadU(Words(), own + at + part), Words(), flat + at + part);
      }
    }
    flat += size;
  }
}

const std::uint32_t* add_levels(const std::uint32_t* levels, std::uint32_t floor,
                                const Stretch* stretch, const Stretch* end, std::uint32_t* sums) {
  const Words tag;
  const auto floors = hn::Set(tag, floor);
  for (; stretch != end; ++stretch) {
    std::uint32_t* own = sums + stretch->begin;
    const std::uint32_t* later = sums + later_than(stretch, end).begin;
    const std::size_t size = stretch->end - stretch->begin;
    prefetch(sums + later_than(stretch, end).slot, 0);
    prefetch(later, 64);
    const auto counts_at = [&](std::size_t at) HWY_ATTR {
      return hn::Sub(hn::Max(hn::LoadU(tag, levels + at), floors), floors);
    };
    auto totals = hn::Zero(tag);
    std::size_t at = 0;
    for (; at + words < size; at += words) {
      prefetch(later + at, 128);
      const auto counts = counts_at(at);
      totals = hn::Add(totals, counts);
      hn::StoreU(hn::Add(counts, hn::LoadU(tag, own + at)), tag, own + at);
    }
    // The sums past the end may belong to another thread.
    const auto rest = hn::FirstN(tag, size - at);
    const auto counts = hn::IfThenElseZero(rest, counts_at(at));
#if HWY_MEM_OPS_MIGHT_FAULT
    for (; at < size; ++at) own[at] += std::max(levels[at], floor) - floor;
#else
    hn::BlendedStore(hn::Add(counts, hn::MaskedLoad(rest, tag, own + at)), rest, tag, own + at);
#endif
    sums[stretch->slot] += hn::GetLane(hn::SumOfLanes(tag, hn::Add(totals, counts)));
    levels += size;
  }
  return levels;
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(copy_columns);
HWY_EXPORT(add_levels);

void flatten(const std::uint32_t* columns, std::span<const Stretch> stretches,
             std::uint32_t* flat) {
  const Stretch* first = stretches.data();
  HWY_DYNAMIC_DISPATCH(copy_columns)(columns, first, first + stretches.size(), flat);
}

const std::uint32_t* spread_levels(const std::uint32_t* levels, std::uint32_t floor,
                                   std::span<const Stretch> stretches, std::uint32_t* sums) {
  const Stretch* first = stretches.data();
  return HWY_DYNAMIC_DISPATCH(add_levels)(levels, floor, first, first + stretches.size(), sums);
}

}  // namespace pathcount::matrix
#endif
