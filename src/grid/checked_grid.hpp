// What Grid adds to a solver: checked arguments, exact overflow checks, and operations that either
// happen or leave no trace.
//
// The history of accepted updates is the grid's true state. A solver that throws half way is
// dropped, and rebuilt from the history when it is next needed. Overflow is first ruled out by
// cheap bounds on all values; where those fail, a referee works out the true values.
#pragma once

#include <optional>

#include "grid/core/solver.hpp"
#include "grid/standalone/points.hpp"

namespace pathcount::grid {

/// Throws InputError unless a grid can have so many.
void require_dimensions(std::size_t dimensions);

class CheckedGrid {
 public:
  /// With `coordinates` it holds points, and `sides` gives only the number of dimensions.
  CheckedGrid(const std::vector<std::int64_t>& sides, const std::vector<std::int64_t>* coordinates,
              GridOptions options, const Tuning& tuning = {});
  CheckedGrid(const CheckedGrid&) = delete;
  CheckedGrid& operator=(const CheckedGrid&) = delete;
  ~CheckedGrid();

  [[nodiscard]] const Grid::Box& bounds() const { return bounds_; }
  void update(Update kind, BoxView box, std::int64_t constant);
  std::optional<Int128> query(Query kind, BoxView box);
  void set_stop(std::stop_token stop) { run_.stop = std::move(stop); }
  [[nodiscard]] std::string describe() const;

 private:
  /// Everything whose memory is metered.
  struct Parts {
    History history;
    std::unique_ptr<PointTree> points = {};
    Follower solver = {};
    /// Answers max and min, whatever was declared.
    Follower referee = {};
    Follower wide_sums = {};
  };

  SolverPointer make(GridMethod method, const Job& job) const;
  /// Throws InputError for a bad box. Returns whether it holds any cell.
  [[nodiscard]] bool check_box(BoxView box) const;
  std::int64_t true_extreme(Query kind, BoxView box);
  void check_add(BoxView box, std::int64_t amount);
  [[nodiscard]] bool sum_surely_fits(BoxView box) const;
  Int128 ask(Follower& solver, Query kind, BoxView box);

  RunOptions run_;
  GridMethod method_;
  Job job_;
  Grid::Box bounds_;
  MemoryMeter meter_;
  std::unique_ptr<Parts> parts_;
  /// No value is below `low_` or above `high_`.
  std::int64_t low_ = 0;
  std::int64_t high_ = 0;
};

}  // namespace pathcount::grid
