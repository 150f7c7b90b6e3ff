// Answering queries when the operations around them are all known, in one or two dimensions.
//
// These routes only read. The grid then takes the operations one at a time as usual, but for the
// queries that have been answered, so a route that fails or declines loses nothing.
#pragma once

#include "grid/core/clamp.hpp"
#include "grid/core/solver.hpp"

namespace pathcount::grid {

/// A grid's updates so far, and then a batch. The operations are valid, no value passes max_value,
/// and sums fit 128 bits.
class Script {
 public:
  struct Step {
    /// In one dimension, `y` is one cell wide.
    Range x;
    Range y;
    /// Of a query, its index in the batch.
    std::int64_t constant;
    Update update;
    std::optional<Query> query;
  };

  /// The history's boxes count from 0, and the batch's from the lower corner of `bounds`.
  Script(const History& history, std::span<const GridOperation> batch, BoxView bounds)
      : history_(history), batch_(batch), bounds_(bounds) {}

  [[nodiscard]] std::size_t size() const { return history_.size() + batch_.size(); }
  [[nodiscard]] std::size_t batch_size() const { return batch_.size(); }

  /// Calls visit(step) in order, on the updates and the `wanted` queries whose boxes have cells.
  template <class Visit>
  void for_each(Queries wanted, const Visit& visit) const {
    const bool flat = bounds_.size() == 1;
    for (std::size_t id = 0; id < history_.size(); ++id) {
      const BoxView box = history_.box(id);
      visit(
          Step{box[0], flat ? Range{0, 1} : box[1], history_.constant(id), history_.kind(id), {}});
    }
    for (std::size_t i = 0; i < batch_.size(); ++i) {
      const auto& [kind, box, constant] = batch_[i];
      Step step{shifted(box[0], -bounds_[0].lo),
                flat ? Range{0, 1} : shifted(box[1], -bounds_[1].lo),
                static_cast<std::int64_t>(i),
                Update::add,
                {}};
      if (const auto* update = std::get_if<Update>(&kind)) {
        step.update = *update;
        step.constant = *update == Update::add ? constant : saturate(constant);
      } else {
        step.query = std::get<Query>(kind);
      }
      if (!step.x.empty() && !step.y.empty() && (!step.query || wanted.has(*step.query)))
        visit(step);
    }
  }

 private:
  const History& history_;
  std::span<const GridOperation> batch_;
  BoxView bounds_;
};

struct Preview {
  /// The queries of these kinds have been answered, if their boxes have cells.
  Queries answered;
  /// By index in the batch.
  Vector<UInt128> answers;
};

/// Answers what it expects to answer faster than the online solvers would.
[[nodiscard]] Preview answer_offline(const Job& job, const Script& script);

// The routes. `job` has the kinds that occur, and `answers` start at 0.

/// Everything, in one dimension.
void answer_on_runs(const Job& job, const Script& script, std::span<UInt128> answers);
/// add/sum.
void answer_by_time_halving(const Job& job, const Script& script, std::span<UInt128> answers);
/// {add,set}/sum.
void answer_by_division(const Job& job, const Script& script, std::span<UInt128> answers);

/// Follows whether all updates are the same set, chmin or chmax, so that a sum is a multiple of the
/// area of a union.
class UnionCheck {
 public:
  void add(Update kind, std::int64_t constant) {
    holds_ = holds_ && kind != Update::add &&
             (updates_ == 0 || (kind == kind_ && constant == constant_));
    kind_ = kind;
    constant_ = constant;
    ++updates_;
  }

  /// Whether it holds, and a sweep for each of so many queries is cheaper than dividing space.
  [[nodiscard]] bool favours_sweeps(std::size_t queries, const Tuning& tuning) const {
    return holds_ && queries * queries * tuning.scan_size <= updates_;
  }
  /// Of the cells in the union.
  [[nodiscard]] std::int64_t value() const { return Clamp::of(kind_, constant_)(0); }

 private:
  bool holds_ = true;
  Update kind_ = Update::set;
  std::int64_t constant_ = 0;
  std::size_t updates_ = 0;
};

/// The cells of `box` that lie in any box of `history`, in two dimensions. Takes O(n log n).
[[nodiscard]] UInt128 area_of_union(const History& history, BoxView box, const RunOptions& run);

}  // namespace pathcount::grid
