// What Grid adds to a solver: checked arguments, exact overflow checks, and operations that either
// happen or leave no trace.
//
// The history of accepted updates is the grid's true state. A solver that throws half way is
// dropped, and rebuilt from the history when it is next needed. Overflow is first ruled out by
// cheap bounds on all values; where those fail, a referee works out the true values. Solvers count
// cells from 0, whatever the bounds are.
#pragma once

#include <optional>

#include "grid/core/solver.hpp"
#include "grid/standalone/points.hpp"
#include "grid/stripes/walk_log.hpp"

namespace pathcount::grid {

/// Throws InputError unless a grid can have so many.
void require_dimensions(std::size_t dimensions);

/// Throws InputError for a negative side.
Grid::Box bounds_of(const std::vector<std::int64_t>& sides);

/// What a grid is made of.
struct Cells {
  /// With `points`, it gives only the number of dimensions.
  Grid::Box bounds;
  std::optional<std::span<const std::int64_t>> points = {};
  std::optional<std::span<const std::int64_t>> values = {};
};

class CheckedGrid {
 public:
  CheckedGrid(const Cells& cells, GridOptions options, const Tuning& tuning = {});
  CheckedGrid(const CheckedGrid&) = delete;
  CheckedGrid& operator=(const CheckedGrid&) = delete;
  ~CheckedGrid();

  [[nodiscard]] const Grid::Box& bounds() const { return bounds_; }
  void update(Update kind, BoxView given, std::int64_t constant);
  std::optional<Int128> query(Query asked, BoxView given);
  GridAnswer answer(Query kind, BoxView box);
  void run(std::span<const GridOperation> operations, std::vector<GridAnswer>& answers,
           std::size_t& done);
  void set_stop(std::stop_token stop);
  [[nodiscard]] std::string describe() const;

 private:
  /// Everything whose memory is metered.
  struct Parts {
    History history;
    std::unique_ptr<PointTree> points = {};
    /// The starting values, unless they are in the history.
    Vector<std::int64_t> values = {};
    Follower solver = {};
    /// Answers max and min, whatever was declared.
    Follower referee = {};
    Follower wide_sums = {};
  };

  /// No value is outside these.
  struct Limits {
    std::int64_t low = 0;
    std::int64_t high = 0;

    void widen(Update kind, std::int64_t constant, bool everywhere);
    [[nodiscard]] bool fit_sum(BoxView box) const;
  };

  void start_with(std::span<const std::int64_t> values, Parts& parts);
  SolverPointer make(GridMethod method, const Job& job) const;
  void drop_solvers();
  /// Throws InputError for a bad box. Returns it as the solvers see it, if it holds any cell.
  [[nodiscard]] std::optional<Box> check_box(BoxView box) const;
  std::int64_t true_extreme(Query kind, BoxView box);
  void check_add(BoxView box, std::int64_t amount);
  Int128 ask(Follower& solver, Query kind, BoxView box);
  /// How many of the first operations are valid, and cannot overflow by the cheap bounds.
  [[nodiscard]] std::size_t count_safe(std::span<const GridOperation> operations) const;

  RunOptions run_;
  GridMethod method_;
  WalkLog walk_log_{run_};
  /// Has the declared updates, and any that the starting values need.
  Job job_;
  Updates declared_;
  Grid::Box bounds_;
  MemoryMeter meter_;
  std::unique_ptr<Parts> parts_;
  Limits limits_;
  std::uint64_t answered_offline_ = 0;
};

}  // namespace pathcount::grid
