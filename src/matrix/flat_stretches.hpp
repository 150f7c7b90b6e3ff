// Many short stretches as one long array.
//
// A scalar loop over a short stretch ends in a mispredicted branch and starts with a cache miss. A
// vector copy has few branches and many loads in flight, and the scalar loop that follows is long.
#pragma once

#include <cstddef>
#include <span>

#include "matrix/stretch.hpp"

namespace pathcount::matrix {

/// Both arrays of flatten, and the levels of spread_levels, need this many entries to spare.
inline constexpr std::size_t flat_padding = 32;

/// Copies the stretches' columns to `flat`, one after another.
void flatten(const std::uint32_t* columns, std::span<const Stretch> stretches, std::uint32_t* flat);

/// The way back. Each position of each stretch takes the next of `levels`, and adds
/// max(level, floor) - floor to sums[position] and to sums[slot]. Returns the first level unused.
const std::uint32_t* spread_levels(const std::uint32_t* levels, std::uint32_t floor,
                                   std::span<const Stretch> stretches, std::uint32_t* sums);

}  // namespace pathcount::matrix
