// What scans and tables have in common: they answer pairs, for walks of one length.
#pragma once

#include <memory>
#include <span>

#include "walks/index/rank_pair.hpp"
#include "walks/walk_kinds.hpp"

namespace pathcount::walks {

/// Never changes once built, so any number of threads may use one at once.
class Counter {
 public:
  /// The most pairs in one call.
  static constexpr std::size_t chunk = 256;

  virtual ~Counter() = default;

  /// Counts walks, or only simple paths. Returns an estimate of the nanoseconds that went into
  /// scanning lists, which tables might have saved.
  virtual double count(std::span<const RankPair> pairs, bool simple, Int128* counts) const = 0;
};

/// Makes the Implementation for the ring that is `width` bytes wide.
template <template <class> class Implementation, class... Arguments>
[[nodiscard]] std::unique_ptr<Counter> make_in_ring(std::size_t width, Arguments&... arguments) {
  if (width == 4) return std::make_unique<Implementation<std::uint32_t>>(arguments...);
  if (width == 8) return std::make_unique<Implementation<std::uint64_t>>(arguments...);
  return std::make_unique<Implementation<UInt128>>(arguments...);
}

}  // namespace pathcount::walks
