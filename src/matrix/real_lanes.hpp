// Products of a sparse 0/1 matrix with a panel of 16 vectors of doubles, each in a lane.
//
// Every lane adds its terms one by one, in the order of the sparse row. So a sum has the bits that
// a plain loop gives it, on every instruction set.
#pragma once

#include <array>
#include <cstdint>

namespace pathcount::matrix {

inline constexpr std::uint32_t real_lanes = 16;

/// A row of a panel: two cache lines.
struct alignas(64) RealRow {
  std::array<double, real_lanes> lanes;
};

/// A bit for each lane. It is as wide as a lane, so that one load spreads it over a vector.
using LaneMask = std::uint64_t;

/// Row i has its ones at columns[starts[i]] up to columns[ends[i]].
struct SparseRows {
  const std::uint32_t* starts;
  const std::uint32_t* ends;
  const std::uint32_t* columns;
};

/// Sets the first `count` rows of `panel` to W S W M, where S is `sparse`, W has `weights` on its
/// diagonal, and M has the ones that `masks` marks. Returns each lane's sum of squares.
RealRow weigh_masks(const SparseRows& sparse, std::uint32_t count, const double* weights,
                    const LaneMask* masks, RealRow* panel);

struct RowFound {
  RealRow sums;
  std::uint32_t row;
  LaneMask lanes;  ///< those that reach their bar; 0 if no row was found
};

/// The first row in [first, end) of `sparse` times `panel` in which a lane reaches its bar. The
/// lanes that `masks` marks for a row do not count.
RowFound find_row_reaching(const SparseRows& sparse, std::uint32_t first, std::uint32_t end,
                           const RealRow* panel, const LaneMask* masks, const RealRow& bars);

}  // namespace pathcount::matrix
