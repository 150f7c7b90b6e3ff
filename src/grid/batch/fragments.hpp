// Initial values for the batch framework, from a static trellised solver in each region.
//
// A fragment is what an overlay cell and a region of the partition share. Each cell lists its
// fragments, and a cut hands them to its halves; only those that it divides lose their values. A
// cut that reads many fragments and barely shortens the lists asks for a second cut, at their
// median. That pays for the reading, as in quickselect, so a batch of k costs O(k^d log k) in all.
#pragma once

#include <span>

#include "grid/batch/framework.hpp"
#include "grid/stripes/trellis_max.hpp"

namespace pathcount::grid {

/// The sums or maxima of one region, after all of its updates.
class StaticSolver {
 public:
  StaticSolver() = default;
  StaticSolver(const StaticSolver&) = delete;
  StaticSolver& operator=(const StaticSolver&) = delete;
  virtual ~StaticSolver() = default;

  virtual Int128 query(BoxView box) = 0;
};

struct StaticSolvers {
  std::function<std::unique_ptr<StaticSolver>(BoxView region, std::span<const Stripe> updates)>
      make;
  /// For solvers that do not allocate through the meter: the bytes that one for so many updates
  /// keeps. Only those run in parallel.
  std::function<std::size_t(std::size_t updates)> unmetered_bytes = {};
};

/// `solvers` outlives the result.
std::unique_ptr<InitialValues> make_fragments(const Job& job, const History& history,
                                              std::size_t faces_per_cut,
                                              const StaticSolvers& solvers);

}  // namespace pathcount::grid
