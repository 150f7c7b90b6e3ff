#pragma once

#include <cstddef>
#include <cstdint>

namespace pathcount {

/// Asks for the cache line `bytes` past `place`, which need not lie within the same array.
inline void prefetch(const void* place, std::size_t bytes) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave the array
  __builtin_prefetch(
      reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(place) + bytes));
}

}  // namespace pathcount
