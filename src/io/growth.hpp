// Growing a large vector whose final size is not known.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/pages.hpp"

namespace pathcount::io {

/// Like reserve(), but the old array is given back as it is copied, so the items never take twice
/// their size. Room that stays untouched takes no memory.
template <class T>
void grow_vector(std::vector<T>& items, std::size_t capacity) {
  std::vector<T> larger;
  larger.reserve(capacity);
  prefer_huge_pages(larger.data(), capacity * sizeof(T));
  for (std::span<T> rest = items; !rest.empty();) {
    const std::span<T> part = rest.first(std::min(rest.size(), huge_page / sizeof(T)));
    larger.insert(larger.end(), part.begin(), part.end());
    discard_pages(part.data(), part.size_bytes());
    rest = rest.subspan(part.size());
  }
  items.swap(larger);
}

}  // namespace pathcount::io
