// Updates are painted latest first, each only where no later set of its axis lies. Once sets cover
// a whole axis, everything earlier is buried.
#include "trellis/runs.hpp"

#include <algorithm>
#include <numeric>

#include "arrays/instance.hpp"
#include "base/run.hpp"

namespace pathcount::trellis {
namespace {

using reductions::Axis;
using reductions::TrellisUpdate;

std::int64_t side_of(const Trellis& grid, Axis axis) {
  return axis == Axis::rows ? grid.rows : grid.columns;
}

void check_trellis(const Trellis& grid, bool allow_adds) {
  if (grid.rows < 0 || grid.columns < 0) throw InputError("a side of the grid is negative");
  for (const TrellisUpdate& update : grid.updates) {
    if (update.kind != Update::set && !(allow_adds && update.kind == Update::add)) {
      throw InputError(
          concat("this solver takes only set", allow_adds ? " and add" : "", " updates"));
    }
    arrays::check_range(update.range, side_of(grid, update.axis));
  }
}

class AxisPainter {
 public:
  AxisPainter(const Trellis& grid, Axis axis) {
    auto& cuts = runs_.cuts;
    cuts.reserve(2 * grid.updates.size() + 2);
    cuts = {0, side_of(grid, axis)};
    for (const TrellisUpdate& update : grid.updates) {
      if (update.axis == axis) cuts.insert(cuts.end(), {update.range.lo, update.range.hi});
    }
    std::sort(cuts.begin(), cuts.end());
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    runs_.set_times.resize(cuts.size() - 1);
    runs_.set_values.resize(cuts.size() - 1);
    skip_.resize(cuts.size());
    std::iota(skip_.begin(), skip_.end(), 0);
  }

  [[nodiscard]] bool is_covered() { return first_bare(0) == arrays::length(runs_.set_times); }

  void paint(const TrellisUpdate& update, std::int64_t time) {
    const Range bare{first_bare(cut_at(update.range.lo)), first_bare(cut_at(update.range.hi))};
    if (update.kind == Update::add) {
      if (!bare.empty() && update.constant != 0)
        runs_.adds.push_back({bare, time, update.constant});
      return;
    }
    for (std::int64_t run = bare.lo; run < bare.hi; run = first_bare(run)) {
      runs_.set_times[run] = time;
      runs_.set_values[run] = update.constant;
      skip_[run] = run + 1;
    }
  }

  /// Joins the neighbouring runs that no visible update tells apart.
  [[nodiscard]] Runs finish() && {
    const std::size_t count = runs_.count();
    std::vector<bool> ends_an_add(count + 1);
    for (const VisibleAdd& add : runs_.adds)
      ends_an_add[add.runs.lo] = ends_an_add[add.runs.hi] = true;
    Runs joined;
    arrays::IndexMap map(count + 1);
    for (std::size_t run = 0; run < count; ++run) {
      map[run] = arrays::length(joined.cuts);
      if (run == 0 || ends_an_add[run] || runs_.set_times[run] != runs_.set_times[run - 1]) {
        joined.cuts.push_back(runs_.cuts[run]);
        joined.set_times.push_back(runs_.set_times[run]);
        joined.set_values.push_back(runs_.set_values[run]);
      }
    }
    map[count] = arrays::length(joined.cuts);
    joined.cuts.push_back(runs_.cuts[count]);
    joined.adds = std::move(runs_.adds);
    for (VisibleAdd& add : joined.adds) add.runs = arrays::mapped(add.runs, map);
    return joined;
  }

 private:
  [[nodiscard]] std::int64_t cut_at(std::int64_t coordinate) const {
    return std::lower_bound(runs_.cuts.begin(), runs_.cuts.end(), coordinate) - runs_.cuts.begin();
  }

  /// The first run from `run` on that no set covers yet, or the number of runs.
  std::int64_t first_bare(std::int64_t run) {
    while (skip_[run] != run) run = skip_[run] = skip_[skip_[run]];
    return run;
  }

  Runs runs_;
  std::vector<std::int64_t> skip_;  // a union-find forest
};

}  // namespace

std::array<Runs, 2> find_runs(const Trellis& grid, bool allow_adds) {
  check_trellis(grid, allow_adds);
  AxisPainter rows(grid, Axis::rows), columns(grid, Axis::columns);
  for (std::int64_t time = arrays::length(grid.updates);
       time > 0 && !rows.is_covered() && !columns.is_covered(); --time) {
    const TrellisUpdate& update = grid.updates[time - 1];
    (update.axis == Axis::rows ? rows : columns).paint(update, time);
  }
  return {std::move(rows).finish(), std::move(columns).finish()};
}

}  // namespace pathcount::trellis
