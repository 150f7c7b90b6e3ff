// The method `batch`, for {chmin,set,chmax}/max: the batch framework on a static trellised solver
// that uses labels.
//
// Fix a threshold x. The update at time t is labelled +t if it leaves cells at least x, and -t if
// it leaves them below x. A cell is at least x when its latest label is positive. Each dimension
// can offer its largest signed label b_i on its own, and some cell passes exactly when max b_i +
// min b_i > 0. Labels are kept for every threshold, and a query searches the thresholds.
#include <cmath>
#include <numeric>

#include "base/run.hpp"
#include "grid/batch/fragments.hpp"
#include "grid/partition/partition.hpp"
#include "grid/trees/versioned_tree.hpp"

namespace pathcount::grid {
namespace {

struct Later {
  std::int32_t operator()(std::int32_t a, std::int32_t b) const {
    return std::abs(a) > std::abs(b) ? a : b;
  }
};

class Labels final : public StaticSolver, public Metered {
 public:
  Labels(BoxView region, std::span<const Stripe> later_updates) {
    // An update's time is its index. Time 1 gives every cell a label.
    const Stripe zeros{0, region[0], Update::set, 0};
    Vector<Stripe> updates{zeros, zeros};
    updates.insert(updates.end(), later_updates.begin(), later_updates.end());
    Vector<std::int32_t> times(updates.size() - 1);
    std::iota(times.begin(), times.end(), 1);

    // Each place has a heap of the times stored there. Those that lost their label leave it late.
    std::array<Vector<Vector<std::int32_t>>, max_dimensions> heaps;
    for (std::size_t i = 0; i < region.size(); ++i) {
      Vector<std::int64_t> cuts{region[i].lo, region[i].hi};
      for (const Stripe& update : updates) {
        if (update.dimension == i) cuts.insert(cuts.end(), {update.range.lo, update.range.hi});
      }
      sort_distinct(cuts);
      heaps[i].resize(axes_.emplace_back(std::move(cuts)).places());
    }
    Vector<std::int32_t> labels(updates.size());
    const auto relabel = [&](std::int32_t time, std::int32_t label) {
      const bool is_new = std::exchange(labels[time], label) == 0;
      const Stripe& update = updates[time];
      axes_[update.dimension].mark(update.range, [&](std::size_t place, std::int32_t) {
        Vector<std::int32_t>& heap = heaps[update.dimension][place];
        if (is_new) {
          heap.push_back(time);
          std::push_heap(heap.begin(), heap.end());
        }
        for (; !heap.empty() && labels[heap.front()] == 0; heap.pop_back()) {
          std::pop_heap(heap.begin(), heap.end());
        }
        return heap.empty() ? 0 : labels[heap.front()];
      });
    };

    for (const std::int32_t time : times) {
      if (updates[time].kind != Update::chmin) relabel(time, time);
    }
    std::sort(times.begin(), times.end(), [&](std::int32_t a, std::int32_t b) {
      return updates[a].constant < updates[b].constant;
    });
    for (const std::int32_t time : times) {
      if (thresholds_.empty() || thresholds_.back().value != updates[time].constant) {
        thresholds_.push_back({updates[time].constant});
        for (std::size_t i = 0; i < region.size(); ++i) {
          thresholds_.back().versions[i] = axes_[i].save();
        }
      }
      relabel(time, updates[time].kind == Update::chmax ? 0 : -time);
    }
  }

  Int128 query(BoxView box) override {
    const auto is_reached = [&](const Threshold& threshold) {
      std::int32_t largest = std::numeric_limits<std::int32_t>::min();
      std::int32_t smallest = std::numeric_limits<std::int32_t>::max();
      for (std::size_t i = 0; i < box.size(); ++i) {
        const std::int32_t label = axes_[i].best(threshold.versions[i], box[i]);
        largest = std::max(largest, label);
        smallest = std::min(smallest, label);
      }
      return largest + smallest > 0;
    };
    return std::partition_point(thresholds_.begin() + 1, thresholds_.end(), is_reached)[-1].value;
  }

 private:
  using Axis = VersionedTree<std::int32_t, Later>;

  struct Threshold {
    std::int64_t value;
    std::array<Axis::Version, max_dimensions> versions = {};
  };

  Vector<Axis> axes_;
  Vector<Threshold> thresholds_;
};

class LabelBatches final : public BatchMethod {
 public:
  explicit LabelBatches(const Job& job) : job_(job) {
    solvers_.make = [this](BoxView region, std::span<const Stripe> updates) {
      ++built_;
      return std::make_unique<Labels>(region, updates);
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
