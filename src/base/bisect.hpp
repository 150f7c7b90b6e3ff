#pragma once

#include <cstddef>

namespace pathcount {

/// The first index in [begin, end) at which `holds` does, or `end`. Once true it must stay true.
template <class Predicate>
[[nodiscard]] std::size_t first_where(std::size_t begin, std::size_t end, const Predicate& holds) {
  while (begin < end) {
    const std::size_t middle = begin + (end - begin) / 2;
    if (holds(middle)) {
      end = middle;
    } else {
      begin = middle + 1;
    }
  }
  return begin;
}

}  // namespace pathcount
