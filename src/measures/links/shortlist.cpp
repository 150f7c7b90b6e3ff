#include "measures/links/shortlist.hpp"

#include <algorithm>

#include "base/pages.hpp"
#include "base/run.hpp"

namespace pathcount::measures {
namespace {

/// However tight the budget, a few screenfuls of pairs are no reason to fail.
constexpr std::size_t always_allowed_pairs = 4096;

}  // namespace

std::vector<ScoredPair> room_for_pairs(MemoryShare& share, std::size_t held, std::size_t wanted) {
  const std::size_t bytes = (held + wanted) * sizeof(ScoredPair);
  if (wanted <= always_allowed_pairs) {
    share.resize(bytes);
  } else {
    share.require(bytes, concat("a ranking of ", held, " pairs or more"));
  }
  std::vector<ScoredPair> pairs;
  pairs.reserve(wanted);
  prefer_huge_pages(pairs.data(), wanted * sizeof(ScoredPair));
  return pairs;
}

std::span<ScoredPair> Shortlist::best() {
  if (pairs_.size() > count_) {
    const auto last = pairs_.begin() + static_cast<std::ptrdiff_t>(count_ - 1);
    std::nth_element(pairs_.begin(), last, pairs_.end(), ranks_before);
    cutoff_ = *last;
    pairs_.resize(count_);
  }
  return pairs_;
}

std::vector<ScoredPair> Shortlist::release() && {
  (void)best();
  share_.resize(0);
  return std::move(pairs_);
}

void Shortlist::make_room() {
  // A growing vector briefly holds its elements twice.
  const std::size_t size = pairs_.size();
  const std::size_t wanted = 2 * std::min(count_, std::max<std::size_t>(size, 8));
  const std::size_t affordable =
      std::min(wanted, std::max(always_allowed_pairs, spare_memory() / sizeof(ScoredPair)));
  if (affordable <= size && size > count_) return (void)best();
  const std::size_t capacity = std::max(affordable, size + 1);
  std::vector<ScoredPair> larger = room_for_pairs(share_, size, capacity);
  larger.assign(pairs_.begin(), pairs_.end());
  pairs_ = std::move(larger);
  share_.resize(capacity * sizeof(ScoredPair));
}

}  // namespace pathcount::measures
