// What all grid solvers have in common, and the function that makes each.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <pathcount/grid.hpp>
#include <string>

#include "grid/core/box.hpp"
#include "trellis/chain_end.hpp"

namespace pathcount::grid {

/// A set of update kinds, or of query kinds.
template <class Kind>
class Kinds {
 public:
  constexpr Kinds() = default;
  constexpr Kinds(std::initializer_list<Kind> kinds) {
    for (const Kind kind : kinds) insert(kind);
  }

  constexpr void insert(Kind kind) { bits_ |= bit(kind); }
  [[nodiscard]] constexpr bool has(Kind kind) const { return (bits_ & bit(kind)) != 0; }
  [[nodiscard]] constexpr bool within(Kinds other) const { return (bits_ & ~other.bits_) == 0; }
  friend constexpr bool operator==(Kinds, Kinds) = default;

 private:
  static constexpr std::uint8_t bit(Kind kind) {
    return static_cast<std::uint8_t>(1U << static_cast<unsigned>(kind));
  }

  std::uint8_t bits_ = 0;
};

using Updates = Kinds<Update>;
using Queries = Kinds<Query>;

inline constexpr std::array all_updates{Update::add, Update::set, Update::chmin, Update::chmax};
inline constexpr std::array all_queries{Query::sum, Query::max, Query::min};

/// The query that finds the value of an argmax or argmin. Solvers see no others.
[[nodiscard]] Query without_place(Query kind);
/// The update that does to negated values what `kind` does to values.
[[nodiscard]] Update mirror(Update kind);

[[nodiscard]] const char* name_of(Update kind);
[[nodiscard]] const char* name_of(Query kind);

/// Thresholds. None changes an answer, and tests make them tiny.
struct Tuning {
  /// The partition's t, and the operations in a batch. 0 lets them grow with the updates made.
  std::size_t faces_per_cut = 0;
  std::size_t batch_size = 0;
  /// Up to about this many items are scanned rather than indexed.
  std::size_t scan_size = 64;
  /// `automatic` leaves the adaptive tree once it has cost this many times its alternative.
  double patience = 1;
  /// Multiplies the price of summing stripes directly, when that is weighed against reducing them.
  double scan_bias = 1;
  trellis::ChainEnd chain_end = trellis::ChainEnd::cheapest;
};

class WalkLog;

/// What a solver is asked to be.
struct Job {
  Box bounds;
  Updates updates;
  Queries queries;
  /// Outlives the solver.
  const RunOptions* run = nullptr;
  Tuning tuning = {};
  /// Outlives the solver. Needed for sums in two dimensions.
  WalkLog* walk_log = nullptr;
  /// For the method `reduction`: wherever stripes cross, they go to the walk engine.
  bool must_reduce = false;

  [[nodiscard]] std::size_t dimensions() const { return bounds.size(); }
  [[nodiscard]] Job narrowed(Updates some_updates, Queries some_queries) const {
    return {bounds, some_updates, some_queries, run, tuning, walk_log, must_reduce};
  }
  /// Such as "{add,set}/sum".
  [[nodiscard]] std::string mix() const;
};

/// Boxes are not empty and lie within the bounds, and no update takes a value past max_value.
/// A solver that has thrown may only be destroyed.
class Solver : public Metered {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  virtual void update(Update kind, BoxView box, std::int64_t constant) = 0;
  /// Sums are right modulo 2^128.
  virtual Int128 query(Query kind, BoxView box) = 0;
  /// Its name and the work that it has done.
  [[nodiscard]] virtual std::string describe() const = 0;
};

using SolverPointer = std::unique_ptr<Solver>;

/// A solver that is built, and after a failure rebuilt, from a history that its owner keeps.
class Follower {
 public:
  Follower() = default;
  explicit Follower(std::function<SolverPointer()> make) : make_(std::move(make)) {}

  /// These first pass on the updates that the solver has not seen. If they throw, it is dropped.
  void catch_up(const History& history, const RunOptions& run);
  Int128 query(const History& history, const RunOptions& run, Query kind, BoxView box);

  void drop() {
    solver_.reset();
    applied_ = 0;
  }
  [[nodiscard]] const Solver* get() const { return solver_.get(); }

 private:
  std::function<SolverPointer()> make_;
  SolverPointer solver_;
  std::size_t applied_ = 0;
};

[[nodiscard]] bool is_covered(GridMethod method, const Job& job);
/// Throws InputError unless `method` covers the job on a grid.
void require_cover(GridMethod method, const Job& job);

/// For a job that the method covers. Here `automatic` is only right in one dimension.
SolverPointer make_solver(GridMethod method, const Job& job);

/// The job whose maxima are this one's minima, negated.
Job mirrored(const Job& job);
/// Answers min queries with a solver for the mirrored job.
SolverPointer make_negated(SolverPointer maxima);

/// Told the work done so far, in steps of some tens of nanoseconds. It may throw.
using Watch = std::function<void(std::uint64_t)>;

// These take jobs with one query kind, sum or max. `make_beats` takes any.
SolverPointer make_adaptive_max(const Job& job, Watch watch = {});
SolverPointer make_adaptive_sum(const Job& job, Watch watch = {});
SolverPointer make_lazy_lines(const Job& job);
SolverPointer make_beats(const Job& job);
SolverPointer make_fenwick(const Job& job);
SolverPointer make_cover_touch(const Job& job);
SolverPointer make_partition(const Job& job);
SolverPointer make_label_batches(const Job& job);
SolverPointer make_walk_batches(const Job& job);
SolverPointer make_column_batches(const Job& job);
SolverPointer make_two_chmax(const Job& job);

/// For any job. `values` has one for each cell, with the last coordinate changing fastest.
SolverPointer make_tiles(const Job& job, std::span<const std::int64_t> values);

/// The adaptive solver with sums that never wrap. It answers `no_answer` for one that is more than
/// max_int128 in size.
SolverPointer make_wide_sum(const Job& job);
inline constexpr Int128 no_answer = -max_int128 - 1;

/// Reads the updates from `history`, which outlives it.
SolverPointer make_automatic(const Job& job, const History& history);

}  // namespace pathcount::grid
