// The grid's side of the reductions: its stripes as their trellis, and what the walk engine did.
#pragma once

#include <mutex>
#include <optional>
#include <pathcount/trellis.hpp>

#include "grid/stripes/stripe.hpp"

namespace pathcount::grid {

/// Coordinates count from the corner of `cell`, which has two dimensions.
[[nodiscard]] reductions::Trellis to_trellis(BoxView cell, std::span<const Stripe> stripes);

/// A grid may build thousands of walk indexes, so only their first products are explained one by
/// one. Any thread may use it.
class WalkLog {
 public:
  /// `run` outlives it.
  explicit WalkLog(const RunOptions& run) : run_(run) { follow_stop(); }

  /// Call it when `run` has a new stop token. An index keeps one token for life, so this returns
  /// true if the old one has stopped: then whatever holds options() must go.
  bool follow_stop();

  /// For the indexes to be logged.
  [[nodiscard]] CountOptions options();
  [[nodiscard]] const std::shared_ptr<reductions::WalkStatistics>& statistics() const {
    return statistics_;
  }
  void count_region() { ++regions_; }

  /// Whole lines.
  [[nodiscard]] std::string describe() const;

 private:
  void note(std::string_view line);

  const RunOptions& run_;
  std::stop_source stop_;
  std::optional<std::stop_callback<std::function<void()>>> forwarding_;
  std::shared_ptr<reductions::WalkStatistics> statistics_ =
      std::make_shared<reductions::WalkStatistics>();
  std::atomic<std::uint64_t> regions_ = 0;
  std::mutex noting_;
  std::uint64_t products_ = 0;
  double multiply_adds_ = 0;
  double most_multiply_adds_ = -1;
  std::string largest_shape_;
};

}  // namespace pathcount::grid
