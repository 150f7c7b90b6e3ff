// The method `batch`, for {chmin,set,chmax}/max: the batch framework on threshold labels.
#include <cmath>

#include "base/run.hpp"
#include "grid/batch/fragments.hpp"
#include "grid/partition/partition.hpp"

namespace pathcount::grid {
namespace {

class RegionMaxima final : public StaticSolver, public Metered {
 public:
  RegionMaxima(BoxView region, std::span<const Stripe> updates, const RunOptions& run)
      : labels_(make_labels(region, run)) {
    for (const Stripe& update : updates) labels_->update(update);
  }

  Int128 query(BoxView box) override { return labels_->max(box); }

 private:
  std::unique_ptr<TrellisMax> labels_;
};

class LabelBatches final : public BatchMethod {
 public:
  explicit LabelBatches(const Job& job) : job_(job) {
    solvers_.make = [this](BoxView region, std::span<const Stripe> updates) {
      ++built_;
      return std::make_unique<RegionMaxima>(region, updates, *job_.run);
    };
  }

  [[nodiscard]] double batch_size(double updates) const override {
    const auto dimensions = static_cast<double>(job_.dimensions());
    return std::pow(updates, (dimensions + 1) / (2 * dimensions)) / 2;
  }

  std::unique_ptr<InitialValues> freeze(const History& history) override {
    return make_fragments(job_, history, Partition::choose_faces_per_cut(job_, history.size()),
                          solvers_);
  }

  [[nodiscard]] std::string describe() const override {
    return concat("batch: ", built_, " regions labelled");
  }

 private:
  Job job_;
  StaticSolvers solvers_;
  std::uint64_t built_ = 0;
};

}  // namespace

SolverPointer make_label_batches(const Job& job) {
  return make_batches(job, std::make_unique<LabelBatches>(job));
}

}  // namespace pathcount::grid
