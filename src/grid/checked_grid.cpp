#include "grid/checked_grid.hpp"

#include "base/run.hpp"
#include "grid/core/clamp.hpp"

namespace pathcount::grid {
namespace {

[[noreturn]] void throw_value_overflow(Update kind, Int128 value) {
  throw OverflowError(concat(name_of(kind), " would make a value ", to_string(value),
                             ", and values must stay within -10^18 and 10^18"));
}

void check_side(Range side) {
  const auto name = [&] { return concat("the side [", side.lo, ", ", side.hi, ") "); };
  if (side.lo > side.hi) throw InputError(name() + "ends before it starts");
  if (side.lo < -Grid::max_side || side.hi > Grid::max_side || side.size() > Grid::max_side) {
    throw InputError(name() + "is too large: its ends and its length may be 10^18 in size");
  }
}

}  // namespace

void CheckedGrid::Limits::widen(Update kind, std::int64_t constant, bool everywhere) {
  const Clamp function = Clamp::of(kind, constant);
  low = everywhere ? function(low) : std::min(low, function(low));
  high = everywhere ? function(high) : std::max(high, function(high));
}

bool CheckedGrid::Limits::fit_sum(BoxView box) const {
  Int128 bound = std::max(high, -low);
  return std::none_of(box.begin(), box.end(), [&](Range side) {
    return __builtin_mul_overflow(bound, Int128{side.size()}, &bound);
  });
}

CheckedGrid::CheckedGrid(const Cells& cells, GridOptions options, const Tuning& tuning)
    : run_(budgeted(std::move(options.run))),
      method_(options.method),
      bounds_(cells.bounds),
      meter_(run_.budget) {
  require_dimensions(bounds_.size());
  job_ = {Box(bounds_), {}, {}, &run_, tuning, &walk_log_, method_ == GridMethod::reduction};
  for (std::size_t i = 0; i < bounds_.size(); ++i) {
    check_side(bounds_[i]);
    job_.bounds[i] = {0, bounds_[i].size()};
  }
  for (const Update kind : options.updates) declared_.insert(kind);
  for (const Query kind : options.queries) job_.queries.insert(without_place(kind));
  job_.updates = declared_;
  if (!cells.points) {
    require_cover(method_, job_);
  } else if (method_ != GridMethod::automatic && method_ != GridMethod::kd_tree) {
    throw InputError(concat("the method ", to_string(method_),
                            " covers grids, not explicit points: use kd-tree or auto"));
  }

  const MemoryMeter::Scope scope(meter_);
  auto parts = std::make_unique<Parts>(Parts{History(bounds_.size())});
  if (cells.points) {
    parts->points = std::make_unique<PointTree>(bounds_.size(), *cells.points, run_);
    job_.bounds = parts->points->bounds();
    for (std::size_t i = 0; i < bounds_.size(); ++i) bounds_[i] = job_.bounds[i];
  }
  if (cells.values) start_with(*cells.values, *parts);
  parts->solver = Follower([this] { return make(method_, job_); });
  parts->referee = Follower([this] {
    return make(GridMethod::automatic, job_.narrowed(job_.updates, {Query::max, Query::min}));
  });
  parts->wide_sums = Follower([this] {
    explain(run_, "a sum may pass 128 bits, so such sums go to adaptive, in wider arithmetic");
    return make_wide_sum(job_);
  });
  explain(run_, job_.mix(), cells.points ? " on points" : " on a grid", " by the method ",
          to_string(method_));
  parts_ = std::move(parts);
}

CheckedGrid::~CheckedGrid() {
  const MemoryMeter::Scope scope(meter_);
  parts_.reset();
}

void CheckedGrid::start_with(std::span<const std::int64_t> values, Parts& parts) {
  // Each side is below 2^60, so capping the product keeps it exact wherever it could match.
  UInt128 cells = 1;
  for (const Range side : bounds_) cells = std::min<UInt128>(cells * side.size(), UINT64_MAX);
  if (cells != values.size()) {
    throw InputError(
        concat("there are ", values.size(), " starting values, not one for each cell"));
  }
  if (values.empty()) return;
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  for (const std::int64_t value : {*least, *most}) {
    if (magnitude(value) > max_value) throw_value_overflow(Update::set, value);
  }
  limits_ = {*least, *most};
  if (method_ == GridMethod::automatic) return parts.values.assign(values.begin(), values.end());

  Job setting = job_;
  setting.updates.insert(Update::set);
  const Update kind = is_covered(method_, setting) ? Update::set : Update::add;
  job_.updates.insert(kind);
  if (!is_covered(method_, job_)) {
    throw InputError(concat("the method ", to_string(method_), " cannot take starting values with ",
                            job_.narrowed(declared_, job_.queries).mix(), ": use auto"));
  }
  Box cell = job_.bounds;
  for (std::size_t index = 0; index < values.size(); ++index) {
    auto rest = static_cast<std::int64_t>(index);
    for (std::size_t i = cell.size(); i-- > 0; rest /= bounds_[i].size()) {
      cell[i] = Range::inclusive(rest % bounds_[i].size(), rest % bounds_[i].size());
    }
    if (values[index] != 0) parts.history.push(kind, cell, values[index]);
  }
}

void CheckedGrid::drop_solvers() {
  for (Follower* solver : {&parts_->solver, &parts_->referee, &parts_->wide_sums}) solver->drop();
}

void CheckedGrid::set_stop(std::stop_token stop) {
  run_.stop = std::move(stop);
  const MemoryMeter::Scope scope(meter_);
  if (walk_log_.follow_stop()) drop_solvers();
}

SolverPointer CheckedGrid::make(GridMethod method, const Job& job) const {
  if (parts_->points) return make_kd_tree(job, *parts_->points);
  if (!parts_->values.empty()) return make_tiles(job, parts_->values);
  if (method == GridMethod::automatic && job.dimensions() > 1) {
    return make_automatic(job, parts_->history);
  }
  return make_solver(method, job);
}

std::optional<Box> CheckedGrid::check_box(BoxView box) const {
  if (box.size() != bounds_.size()) {
    throw InputError(concat("a box needs ", bounds_.size(), " ranges here, not ", box.size()));
  }
  bool has_cells = true;
  for (std::size_t i = 0; i < box.size(); ++i) {
    const auto refuse = [&](const std::string& cause) {
      throw InputError(
          concat("the range [", box[i].lo, ", ", box[i].hi, ") of dimension ", i + 1, " ", cause));
    };
    if (box[i].lo > box[i].hi) refuse("ends before it starts");
    if (!parts_->points && !covers(bounds_[i], box[i])) {
      refuse(concat("leaves the grid's [", bounds_[i].lo, ", ", bounds_[i].hi, ")"));
    }
    has_cells = has_cells && !box[i].empty();
  }
  check_stop(run_);
  if (!has_cells || (parts_->points && !parts_->points->has_point_in(box))) return std::nullopt;
  Box own(box);
  for (std::size_t i = 0; i < box.size(); ++i)
    own[i] = shifted(box[i], job_.bounds[i].lo - bounds_[i].lo);
  return own;
}

Int128 CheckedGrid::ask(Follower& solver, Query kind, BoxView box) {
  return solver.query(parts_->history, run_, kind, box);
}

std::int64_t CheckedGrid::true_extreme(Query kind, BoxView box) {
  return static_cast<std::int64_t>(
      ask(job_.queries.has(kind) ? parts_->solver : parts_->referee, kind, box));
}

void CheckedGrid::check_add(BoxView box, std::int64_t amount) {
  const Query kind = amount > 0 ? Query::max : Query::min;
  std::int64_t& bound = amount > 0 ? limits_.high : limits_.low;
  const auto fits = [amount](std::int64_t value) {
    return magnitude(Int128{value} + amount) <= max_value;
  };
  if (fits(bound)) return;
  bound = true_extreme(kind, job_.bounds);
  if (fits(bound)) return;
  const std::int64_t extreme = true_extreme(kind, box);
  if (!fits(extreme)) throw_value_overflow(Update::add, Int128{extreme} + amount);
}

void CheckedGrid::update(Update kind, BoxView given, std::int64_t constant) {
  if (!declared_.has(kind)) {
    throw InputError(concat(name_of(kind), " is not among the declared operations, ",
                            job_.narrowed(declared_, job_.queries).mix()));
  }
  const std::optional<Box> checked = check_box(given);
  if (!checked || (kind == Update::add && constant == 0) ||
      (kind == Update::chmin && constant >= limits_.high) ||
      (kind == Update::chmax && constant <= limits_.low)) {
    return;
  }
  const BoxView box = *checked;
  const MemoryMeter::Scope scope(meter_);
  if (kind == Update::add) {
    check_add(box, constant);
  } else if (magnitude(constant) > max_value) {
    throw_value_overflow(kind, constant);
  }

  History& history = parts_->history;
  // A batch may be answered offline, so these methods' solvers wait until a query needs them.
  const bool waits = method_ == GridMethod::automatic || method_ == GridMethod::reduction;
  // Catching up first keeps a failure of the rebuild apart from one of this update.
  if (!waits) parts_->solver.catch_up(history, run_);
  try {
    history.push(kind, box, constant);
  } catch (const MemoryLimitError&) {
    // Solvers that are built afresh are smaller than ones that have answered queries.
    drop_solvers();
    history.push(kind, box, constant);
  }
  try {
    if (!waits) parts_->solver.catch_up(history, run_);
  } catch (...) {
    history.pop();
    throw;
  }
  limits_.widen(kind, constant, covers(box, job_.bounds));
}

std::optional<Int128> CheckedGrid::query(Query asked, BoxView given) {
  const Query kind = without_place(asked);
  if (!job_.queries.has(kind)) {
    throw InputError(concat(name_of(asked), " is not among the declared operations, ",
                            job_.narrowed(declared_, job_.queries).mix()));
  }
  const std::optional<Box> checked = check_box(given);
  if (!checked) return kind == Query::sum ? std::optional<Int128>(0) : std::nullopt;
  const BoxView box = *checked;
  const MemoryMeter::Scope scope(meter_);
  if (kind == Query::sum && !parts_->points && !limits_.fit_sum(box)) {
    const Int128 sum = ask(parts_->wide_sums, kind, box);
    if (sum == no_answer) throw OverflowError("the sum is 2^127 or more in size");
    // A named method still gives the answer: it is right modulo 2^128, and now known to fit.
    if (method_ == GridMethod::automatic || method_ == GridMethod::adaptive) return sum;
  }
  return ask(parts_->solver, kind, box);
}

std::string CheckedGrid::describe() const {
  std::string text;
  const auto add_lines = [&](const char* role, const Follower& solver) {
    const std::string lines = solver.get() == nullptr ? "" : solver.get()->describe();
    if (!lines.empty()) text += concat(role, lines, "\n");
  };
  add_lines("", parts_->solver);
  add_lines("checking values: ", parts_->referee);
  add_lines("wide sums: ", parts_->wide_sums);
  if (answered_offline_ != 0) text += concat(answered_offline_, " queries answered offline\n");
  return concat(text, walk_log_.describe(), parts_->history.size(), " updates kept; at most ",
                format_bytes(static_cast<double>(meter_.peak())), " in use\n");
}

Grid::Box bounds_of(const std::vector<std::int64_t>& sides) {
  Grid::Box bounds;
  for (const std::int64_t side : sides) {
    if (side < 0 || side > Grid::max_side) {
      throw InputError(concat("a side must be from 0 to 10^18, not ", side));
    }
    bounds.push_back({0, side});
  }
  return bounds;
}

void require_dimensions(std::size_t dimensions) {
  if (dimensions == 0 || dimensions > max_dimensions) {
    throw InputError(concat("a grid has 1 to ", max_dimensions, " dimensions, not ", dimensions));
  }
}

}  // namespace pathcount::grid
