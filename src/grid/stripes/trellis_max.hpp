// Online maxima in a box whose updates each restrict only one dimension.
#pragma once

#include "grid/core/solver.hpp"
#include "grid/stripes/stripe.hpp"

namespace pathcount::grid {

class TrellisMax : public Metered {
 public:
  TrellisMax() = default;
  TrellisMax(const TrellisMax&) = delete;
  TrellisMax& operator=(const TrellisMax&) = delete;
  virtual ~TrellisMax() = default;

  /// Ranges and boxes are not empty, and lie within the solver's own box.
  virtual void update(const Stripe& stripe) = 0;
  [[nodiscard]] virtual std::int64_t max(BoxView box) = 0;
};

/// All updates are of one kind: add, chmin or set.
std::unique_ptr<TrellisMax> make_trellis_max(Update kind, BoxView box, const Tuning& tuning);

/// For any mix of set, chmin and chmax. `run` outlives it.
std::unique_ptr<TrellisMax> make_labels(BoxView box, const RunOptions& run);

}  // namespace pathcount::grid
