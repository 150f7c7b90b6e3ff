// Online maxima in a box whose updates each restrict only one dimension.
#pragma once

#include "grid/core/solver.hpp"

namespace pathcount::grid {

/// An update on all cells whose coordinate in `dimension` lies in `range`.
struct Stripe {
  std::size_t dimension;
  Range range;
  Update kind;
  std::int64_t constant;
};

class TrellisMax : public Metered {
 public:
  TrellisMax() = default;
  TrellisMax(const TrellisMax&) = delete;
  TrellisMax& operator=(const TrellisMax&) = delete;
  virtual ~TrellisMax() = default;

  /// Ranges and boxes are not empty, and lie within the solver's own box.
  virtual void update(const Stripe& stripe) = 0;
  [[nodiscard]] virtual std::int64_t max(BoxView box) const = 0;
};

/// All updates are of one kind: add, chmin or set.
std::unique_ptr<TrellisMax> make_trellis_max(Update kind, BoxView box, const Tuning& tuning);

}  // namespace pathcount::grid
