// Sums in a cell whose updates are stripes of add and set, by whichever means is cheapest.
//
//   - Stripes that are all parallel are one lazy tree.
//   - Crossing stripes can always be scanned, in time linear in their number (scan.hpp).
//   - In two dimensions, unless adds are wide, blocks of them can be tabulated (blocks.hpp).
//   - Or they can be frozen into a static trellis, which reduces to inversions. Later stripes are
//   kept beside it: they are scanned, and the trellis is asked about the boxes that their sets
//   leave. It is frozen again when that pays.
#pragma once

#include "grid/core/solver.hpp"
#include "grid/stripes/blocks.hpp"
#include "grid/stripes/scan.hpp"

namespace pathcount::grid {

class StripeSums : public Metered {
 public:
  /// `start` is the value of every cell before the stripes. `job` outlives this.
  StripeSums(const Job& job, BoxView cell, std::int64_t start);
  StripeSums(const StripeSums&) = delete;
  StripeSums& operator=(const StripeSums&) = delete;
  ~StripeSums();

  /// As a new one, but keeps its memory.
  void reset(BoxView cell, std::int64_t start);

  void push(const Stripe& stripe) {
    stripes_.push_back(stripe);
    if (stripe.range != cell_[stripe.dimension]) directions_ |= 1U << stripe.dimension;
    quiet_queries_ = 0;
  }
  [[nodiscard]] std::size_t size() const { return stripes_.size(); }

  /// `boxes` lie within the cell, end to end. Returns about the nanoseconds that it took.
  double sum(std::span<const Range> boxes, std::span<UInt128> sums);

  /// For sums in a type that does not wrap.
  template <class Sum>
  [[nodiscard]] Sum scan(BoxView box) {
    scan_.catch_up(stripes_, cell_, job_.tuning.scan_size);
    return scan_.sum<Sum>(box, start_);
  }

 private:
  struct Line;
  class Frozen;

  [[nodiscard]] bool takes_blocks() const;
  /// Of a query by blocks or else by a scan.
  [[nodiscard]] double plain_price() const;
  /// Returns false if blocks turn out to be of no use.
  bool sum_blocks(std::span<const Range> boxes, std::span<UInt128> sums);
  void sum_parallel(std::span<const Range> boxes, std::span<UInt128> sums);
  /// Nothing, if blocks or a scan are cheaper.
  std::optional<double> sum_frozen(std::span<const Range> boxes, std::span<UInt128> sums);

  const Job& job_;
  Box cell_;
  std::int64_t start_;
  Vector<Stripe> stripes_;
  /// A bit for each dimension that some stripe restricts.
  unsigned directions_ = 0;
  /// Since the last stripe.
  std::size_t quiet_queries_ = 0;
  /// After a failure, each of these means waits until there are so many stripes.
  std::size_t freezes_from_ = 0;
  std::size_t blocks_from_ = 0;
  StripeScan scan_;
  std::unique_ptr<StripeBlocks> blocks_;
  std::unique_ptr<Line> line_;
  std::unique_ptr<Frozen> frozen_;
};

}  // namespace pathcount::grid
