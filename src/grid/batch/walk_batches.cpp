// set/sum and {add,set}/sum in two dimensions, by the route with the best known worst case: the
// batch framework, whose regions are static trellised grids, which reduce to counting inversions,
// then equal pairs, then walks in a graph.
#include <atomic>
#include <cmath>
#include <pathcount/trellis.hpp>

#include "base/run.hpp"
#include "grid/batch/fragments.hpp"
#include "grid/partition/partition.hpp"

namespace pathcount::grid {
namespace {

class RegionSums final : public StaticSolver {
 public:
  template <class Factory>
  RegionSums(BoxView region, std::span<const Stripe> updates, const Factory& factory)
      : corner_{region[0].lo, region[1].lo} {
    reductions::Trellis trellis{region[0].size(), region[1].size()};
    trellis.updates.reserve(updates.size());
    for (const Stripe& update : updates) {
      const auto axis = update.dimension == 0 ? reductions::Axis::rows : reductions::Axis::columns;
      trellis.updates.push_back(
          {update.kind, axis, relative(update.range, update.dimension), update.constant});
    }
    solver_ = factory(std::move(trellis));
  }

  Int128 query(BoxView box) override {
    return solver_->solve({relative(box[0], 0), relative(box[1], 1)});
  }

 private:
  [[nodiscard]] Range relative(Range range, std::size_t dimension) const {
    return {range.lo - corner_[dimension], range.hi - corner_[dimension]};
  }

  std::array<std::int64_t, 2> corner_;
  std::unique_ptr<reductions::Solver<RangePair>> solver_;
};

class WalkBatches final : public BatchMethod {
 public:
  explicit WalkBatches(const Job& job) : job_(job) {
    CountOptions options;
    options.run.budget = job.run->budget;
    if (job.updates.has(Update::add)) {
      use(reductions::add_set_sum_by_walks(options, statistics_));
    } else {
      use(reductions::set_sum_by_walks(options, statistics_));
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

  [[nodiscard]] std::string describe() const override {
    return concat("reduction: ", regions_.load(), " regions solved, ",
                  statistics_->indexes_built.load(), " walk indexes built on ",
                  statistics_->edges.load(), " edges, ", statistics_->walk_queries.load(),
                  " walk queries asked");
  }

 private:
  template <class Factory>
  void use(const Factory& factory) {
    solvers_.make = [this, factory](BoxView region, std::span<const Stripe> updates) {
      ++regions_;
      return std::make_unique<RegionSums>(region, updates, factory);
    };
  }

  Job job_;
  std::shared_ptr<reductions::WalkStatistics> statistics_ =
      std::make_shared<reductions::WalkStatistics>();
  std::atomic<std::uint64_t> regions_ = 0;
  StaticSolvers solvers_;
};

}  // namespace

SolverPointer make_walk_batches(const Job& job) {
  return make_batches(job, std::make_unique<WalkBatches>(job));
}

}  // namespace pathcount::grid
