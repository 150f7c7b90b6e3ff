// The best of the pairs that are offered, in whatever order they come.
#pragma once

#include <pathcount/link_scores.hpp>

#include "base/budget.hpp"

namespace pathcount::measures {

/// The order of a ranking.
inline constexpr auto ranks_before = [](const ScoredPair& a, const ScoredPair& b) {
  if (a.score != b.score) return a.score > b.score;
  return a.u != b.u ? a.u < b.u : a.v < b.v;
};

/// It holds up to twice the pairs that it is to keep, and then drops the worse half.
class Shortlist {
 public:
  /// Every pair with a positive score ranks before this.
  static constexpr ScoredPair no_cutoff{0, 0, 1e-300};

  /// `count` must be positive. The list grows within the current budget.
  explicit Shortlist(std::size_t count) : count_(count), share_(hold_memory()) {}

  /// Only a pair that ranks before this can be among the best.
  [[nodiscard]] const ScoredPair& cutoff() const { return cutoff_; }
  [[nodiscard]] std::size_t size() const { return pairs_.size(); }

  void restart(const ScoredPair& cutoff) {
    pairs_.clear();
    cutoff_ = cutoff;
  }

  /// Returns whether it beats the cutoff. Throws MemoryLimitError if the best do not fit.
  bool offer(const ScoredPair& pair) {
    if (!ranks_before(pair, cutoff_)) return false;
    if (pairs_.size() == pairs_.capacity()) make_room();
    pairs_.push_back(pair);
    return true;
  }

  /// The best so far, in no order.
  [[nodiscard]] std::span<ScoredPair> best();
  /// The same, no longer counted against the budget.
  [[nodiscard]] std::vector<ScoredPair> release() &&;

 private:
  void make_room();

  std::size_t count_;
  ScoredPair cutoff_ = no_cutoff;
  std::vector<ScoredPair> pairs_;
  MemoryShare share_;
};

/// An empty vector that can hold `wanted` pairs. Makes `share` stand for those and for `held`
/// others, or throws MemoryLimitError.
[[nodiscard]] std::vector<ScoredPair> room_for_pairs(MemoryShare& share, std::size_t held,
                                                     std::size_t wanted);

}  // namespace pathcount::measures
