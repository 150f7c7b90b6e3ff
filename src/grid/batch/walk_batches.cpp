// The method `batch-reduction`, for set/sum and {add,set}/sum in two dimensions. It has the best
// known worst case: the batch framework, whose regions are static trellised grids, which reduce to
// counting inversions, then equal pairs, then walks in a graph.
#include <cmath>
#include <pathcount/trellis.hpp>

#include "base/run.hpp"
#include "grid/batch/fragments.hpp"
#include "grid/partition/partition.hpp"
#include "grid/stripes/walk_log.hpp"

namespace pathcount::grid {
namespace {

class RegionSums final : public StaticSolver {
 public:
  template <class Factory>
  RegionSums(BoxView region, std::span<const Stripe> updates, const Factory& factory)
      : corner_{region[0].lo, region[1].lo}, solver_(factory(to_trellis(region, updates))) {}

  Int128 query(BoxView box) override {
    return solver_->solve({shifted(box[0], -corner_[0]), shifted(box[1], -corner_[1])});
  }

 private:
  std::array<std::int64_t, 2> corner_;
  std::unique_ptr<reductions::Solver<RangePair>> solver_;
};

class WalkBatches final : public BatchMethod {
 public:
  explicit WalkBatches(const Job& job) : job_(job) {
    const CountOptions options = job.walk_log->options();
    if (job.updates.has(Update::add)) {
      use(reductions::add_set_sum_by_walks(options, job.walk_log->statistics()));
    } else {
      use(reductions::set_sum_by_walks(options, job.walk_log->statistics()));
    }
    // An estimate: a small region keeps a sum for each crossing, and a large one its indexes.
    solvers_.unmetered_bytes = [](std::size_t updates) {
      return 1024 + 16 * updates * std::min<std::size_t>(updates + 8, 256);
    };
  }

  [[nodiscard]] double batch_size(double updates) const override {
    return 1.5 * std::pow(updates, 0.75);
  }

  std::unique_ptr<InitialValues> freeze(const History& history) override {
    return make_fragments(job_, history, Partition::choose_faces_per_cut(job_, history.size()),
                          solvers_);
  }

  [[nodiscard]] std::string describe() const override { return "batch-reduction"; }

 private:
  template <class Factory>
  void use(const Factory& factory) {
    solvers_.make = [this, factory](BoxView region, std::span<const Stripe> updates) {
      job_.walk_log->count_region();
      return std::make_unique<RegionSums>(region, updates, factory);
    };
  }

  Job job_;
  StaticSolvers solvers_;
};

}  // namespace

SolverPointer make_walk_batches(const Job& job) {
  return make_batches(job, std::make_unique<WalkBatches>(job));
}

}  // namespace pathcount::grid
