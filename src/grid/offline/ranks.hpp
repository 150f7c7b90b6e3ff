#pragma once

#include "grid/core/box.hpp"

namespace pathcount::grid {

/// Coordinates, compressed.
struct Ranked {
  /// The distinct ones, in order.
  Vector<std::int64_t> cuts;
  /// The place of each in `cuts`.
  Vector<std::uint32_t> ranks;
  /// Their numbers, in the order of their values.
  Vector<std::uint32_t> order;
};

/// None is negative. Takes linear time.
[[nodiscard]] Ranked rank_coordinates(std::span<const std::int64_t> coordinates);

}  // namespace pathcount::grid
