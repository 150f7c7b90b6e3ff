// The vector kernels behind real_lanes.hpp, compiled once for each instruction set.
#include "matrix/real_lanes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matrix/real_lanes.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pathcount::matrix::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using RealTag = hn::CappedTag<double, real_lanes>;
using MaskTag = hn::RebindToUnsigned<RealTag>;
using Reals = hn::Vec<RealTag>;
constexpr std::size_t width = hn::MaxLanes(RealTag());
constexpr std::size_t parts = real_lanes / width;

alignas(64) constexpr std::array<LaneMask, real_lanes> lane_bits = [] {
  std::array<LaneMask, real_lanes> bits{};
  for (std::size_t lane = 0; lane < real_lanes; ++lane) bits[lane] = LaneMask{1} << lane;
  return bits;
}();

HWY_INLINE hn::Mask<RealTag> marked(LaneMask mask, std::size_t part) {
  const auto bits = hn::Load(MaskTag(), lane_bits.data() + part * width);
  return hn::RebindMask(RealTag(), hn::TestBit(hn::Set(MaskTag(), mask), bits));
}

void weigh(const SparseRows& sparse, std::uint32_t count, const double* weights,
           const LaneMask* masks, RealRow* panel, RealRow& squares) {
  const RealTag tag;
  for (std::uint32_t row = 0; row < count; ++row) {
    Reals sums[parts];
    for (Reals& sum : sums) sum = hn::Zero(tag);
    for (std::size_t at = sparse.starts[row], end = sparse.ends[row]; at < end; ++at) {
      const std::uint32_t column = sparse.columns[at];
      const Reals weight = hn::Set(tag, weights[column]);
      for (std::size_t part = 0; part < parts; ++part) {
        sums[part] =
            hn::IfThenElse(marked(masks[column], part), hn::Add(sums[part], weight), sums[part]);
      }
    }
    for (std::size_t part = 0; part < parts; ++part) {
      const Reals entry = hn::Mul(sums[part], hn::Set(tag, weights[row]));
      hn::Store(entry, tag, panel[row].lanes.data() + part * width);
      double* square = squares.lanes.data() + part * width;
      // GCC does not always align the place for a returned value.
      hn::StoreU(hn::MulAdd(entry, entry, hn::LoadU(tag, square)), tag, square);
    }
  }
}

void find_row(const SparseRows& sparse, std::uint32_t end, const RealRow* panel,
              const LaneMask* masks, const RealRow& bars, RowFound& found) {
  const RealTag tag;
  for (std::uint32_t row = found.row; row < end; ++row) {
    Reals sums[parts];
    for (Reals& sum : sums) sum = hn::Zero(tag);
    for (std::size_t at = sparse.starts[row], stop = sparse.ends[row]; at < stop; ++at) {
      const double* entries = panel[sparse.columns[at]].lanes.data();
      for (std::size_t part = 0; part < parts; ++part) {
        sums[part] = hn::Add(sums[part], hn::Load(tag, entries + part * width));
      }
    }
    LaneMask reaching = 0;
    for (std::size_t part = 0; part < parts; ++part) {
      const Reals bar = hn::Load(tag, bars.lanes.data() + part * width);
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(tag, hn::Ge(sums[part], bar), bits.data());
      reaching |= LaneMask{bits[0]} << part * width;
    }
    reaching &= ~masks[row];
    if (reaching == 0) continue;
    for (std::size_t part = 0; part < parts; ++part) {
      hn::StoreU(sums[part], tag, found.sums.lanes.data() + part * width);
    }
    found.row = row;
    found.lanes = reaching;
    return;
  }
}

}  // namespace
}  // namespace pathcount::matrix::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pathcount::matrix {

HWY_EXPORT(weigh);
HWY_EXPORT(find_row);

RealRow weigh_masks(const SparseRows& sparse, std::uint32_t count, const double* weights,
                    const LaneMask* masks, RealRow* panel) {
  RealRow squares{};
  HWY_DYNAMIC_DISPATCH(weigh)(sparse, count, weights, masks, panel, squares);
  return squares;
}

RowFound find_row_reaching(const SparseRows& sparse, std::uint32_t first, std::uint32_t end,
                           const RealRow* panel, const LaneMask* masks, const RealRow& bars) {
  RowFound found{{}, first, 0};
  HWY_DYNAMIC_DISPATCH(find_row)(sparse, end, panel, masks, bars, found);
  return found;
}

}  // namespace pathcount::matrix
#endif
