// Products of a sparse 0/1 matrix with one vector, or with a panel of 32 vectors at once.
//
// The sparse matrix is an array of column numbers, and a Stretch names part of one of its rows. The
// array must be readable 16 entries past any stretch, and hold valid columns there. Sums are kept
// modulo 2^32: the caller bounds them.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/buffer.hpp"

namespace pathcount::matrix {

inline constexpr std::uint32_t panel_lanes = 32;

/// The largest entry of a panel that may be read: four must add up within 16 bits.
inline constexpr std::uint32_t max_lane_value = 16383;

/// One entry for each vector of a panel: a cache line.
struct alignas(64) LaneRow {
  std::array<std::uint16_t, panel_lanes> lanes;
};

struct Stretch {
  std::uint32_t begin;  ///< a position in the array of columns
  std::uint32_t end;
  std::uint32_t row;
  std::uint32_t lanes;  ///< a bit for each vector that has a 1 in this row
  std::uint32_t slot;   ///< where the stretch's own sums go, one for each of those vectors
};

/// A vector of counts that is emptied in constant time, by raising the level that stands for 0.
class CountVector {
 public:
  explicit CountVector(std::size_t size) : levels_(Buffer<std::uint32_t>::zeroed(size)) {}

  /// Makes every count 0. None may pass `largest` before the next call.
  void clear(std::uint32_t largest);

  void set(std::uint32_t column, std::uint32_t count) { levels_[column] = zero_ + count; }

  /// Adds 1 at each column of each stretch, and says whether any count is now above 1.
  bool add(const std::uint32_t* columns, std::span<const Stretch> stretches);

  /// Lowers every positive count by 1.
  void decrement() { ++zero_; }

  /// The sum of the counts at the given columns, which must be followed by padding as above.
  [[nodiscard]] std::uint32_t sum(std::span<const std::uint32_t> columns) const;

  /// For each position of each stretch, adds the count at its column to sums[position], and that
  /// count times `slot_factor` to sums[slot].
  void spread(const std::uint32_t* columns, std::span<const Stretch> stretches,
              std::uint32_t slot_factor, std::uint32_t* sums) const;

 private:
  Buffer<std::uint32_t> levels_;
  std::uint32_t zero_ = 0;
  std::uint32_t ceiling_ = 0;
};

/// Some consecutive rows of a panel: `rows[0]` belongs to column `first_column`.
struct PanelTile {
  LaneRow* rows;
  std::uint32_t first_column;
};

/// CountVector::add for each vector of the panel, over the stretches that have its bit.
void add_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches, PanelTile tile);

/// CountVector::spread for each vector of the panel, over the stretches that have its bit. A
/// stretch's slots are consecutive, in the order of its bits.
void spread_lanes(const std::uint32_t* columns, std::span<const Stretch> stretches, PanelTile tile,
                  std::uint32_t slot_factor, std::uint32_t* sums);

/// CountVector::sum for each vector of the panel.
void sum_lanes(std::span<const std::uint32_t> columns, PanelTile tile,
               std::array<std::uint32_t, panel_lanes>& sums);

}  // namespace pathcount::matrix
