// Part of one row of a sparse 0/1 matrix that is stored as an array of column numbers.
#pragma once

#include <cstdint>

#include "base/prefetch.hpp"

namespace pathcount::matrix {

struct Stretch {
  std::uint32_t begin;  ///< a position in the array of columns
  std::uint32_t end;
  std::uint32_t row;
  std::uint32_t slot;  ///< the position that takes the stretch's own sum
};

/// Stretches lie far apart, so a loop over them fetches the start of a later one from `array`, and
/// may go on to fetch more of it from the place returned.
inline const std::uint32_t* prefetch_ahead(const std::uint32_t* array, const Stretch* stretch,
                                           const Stretch* end) {
  const std::uint32_t* later = array + (end - stretch > 4 ? stretch + 4 : stretch)->begin;
  prefetch(later, 0);
  prefetch(later, 64);
  return later;
}

}  // namespace pathcount::matrix
