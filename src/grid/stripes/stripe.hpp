// A cell of the grid whose updates each restrict only one dimension is a trellis. The solvers in
// this folder answer queries there without listing the stripes' crossings.
#pragma once

#include <bit>

#include "grid/core/box.hpp"

namespace pathcount::grid {

/// An update on all cells whose coordinate in `dimension` lies in `range`.
struct Stripe {
  std::size_t dimension;
  Range range;
  Update kind;
  std::int64_t constant;
};

/// What an update is in `cell`, given its inner faces there. Without any, `box` is not read.
inline Stripe to_stripe(Update kind, BoxView box, std::int64_t constant, Faces faces,
                        BoxView cell) {
  if (faces == 0) return {0, cell[0], kind, constant};
  const auto dimension = static_cast<std::size_t>(std::countr_zero(faces)) / 2;
  return {dimension, intersect(box[dimension], cell[dimension]), kind, constant};
}

}  // namespace pathcount::grid
