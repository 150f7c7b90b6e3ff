#include "grid/checked_grid.hpp"

#include "base/run.hpp"
#include "grid/core/clamp.hpp"

namespace pathcount::grid {
namespace {

template <class Kind>
Kinds<Kind> to_kinds(const std::vector<Kind>& list) {
  Kinds<Kind> kinds;
  for (const Kind kind : list) kinds.insert(kind);
  return kinds;
}

[[noreturn]] void throw_value_overflow(Update kind, Int128 value) {
  throw OverflowError(concat(name_of(kind), " would make a value ", to_string(value),
                             ", and values must stay within -10^18 and 10^18"));
}

}  // namespace

CheckedGrid::CheckedGrid(const std::vector<std::int64_t>& sides,
                         const std::vector<std::int64_t>* coordinates, GridOptions options,
                         const Tuning& tuning)
    : run_(budgeted(std::move(options.run))), method_(options.method), meter_(run_.budget) {
  require_dimensions(sides.size());
  for (const std::int64_t side : sides) {
    if (side < 0 || side > Grid::max_side) {
      throw InputError(concat("a side must be from 0 to 10^18, not ", side));
    }
    bounds_.push_back({0, side});
  }
  job_ = {Box(bounds_), to_kinds(options.updates), to_kinds(options.queries), &run_, tuning};
  if (coordinates == nullptr) {
    require_cover(method_, job_);
  } else if (method_ != GridMethod::automatic && method_ != GridMethod::kd_tree) {
    throw InputError(concat("the method ", to_string(method_),
                            " covers grids, not explicit points: use kd-tree or auto"));
  }

  const MemoryMeter::Scope scope(meter_);
  auto parts = std::make_unique<Parts>(Parts{History(sides.size())});
  if (coordinates != nullptr) {
    parts->points = std::make_unique<PointTree>(sides.size(), *coordinates, run_);
    job_.bounds = parts->points->bounds();
    for (std::size_t i = 0; i < sides.size(); ++i) bounds_[i] = job_.bounds[i];
  }
  parts->solver = Follower([this] { return make(method_, job_); });
  parts->referee = Follower([this] {
    return make(GridMethod::automatic, job_.narrowed(job_.updates, {Query::max, Query::min}));
  });
  parts->wide_sums = Follower([this] {
    explain(run_, "a sum may pass 128 bits, so such sums go to adaptive, in wider arithmetic");
    return make_wide_sum(job_);
  });
  explain(run_, job_.mix(), coordinates == nullptr ? " on a grid" : " on points", " by the method ",
          to_string(method_));
  parts_ = std::move(parts);
}

CheckedGrid::~CheckedGrid() {
  const MemoryMeter::Scope scope(meter_);
  parts_.reset();
}

SolverPointer CheckedGrid::make(GridMethod method, const Job& job) const {
  if (parts_->points) return make_kd_tree(job, *parts_->points);
  if (method == GridMethod::automatic && job.dimensions() > 1) {
    return make_automatic(job, parts_->history);
  }
  return make_solver(method, job);
}

bool CheckedGrid::check_box(BoxView box) const {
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
      refuse(concat("leaves the grid's [0, ", bounds_[i].hi, ")"));
    }
    has_cells = has_cells && !box[i].empty();
  }
  check_stop(run_);
  return has_cells && (!parts_->points || parts_->points->has_point_in(box));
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
  std::int64_t& bound = amount > 0 ? high_ : low_;
  const auto fits = [amount](std::int64_t value) {
    return magnitude(Int128{value} + amount) <= max_value;
  };
  if (fits(bound)) return;
  bound = true_extreme(kind, bounds_);
  if (fits(bound)) return;
  const std::int64_t extreme = true_extreme(kind, box);
  if (!fits(extreme)) throw_value_overflow(Update::add, Int128{extreme} + amount);
}

void CheckedGrid::update(Update kind, BoxView box, std::int64_t constant) {
  if (!job_.updates.has(kind)) {
    throw InputError(concat(name_of(kind), " is not among the declared operations, ", job_.mix()));
  }
  if (!check_box(box)) return;
  if ((kind == Update::add && constant == 0) || (kind == Update::chmin && constant >= high_) ||
      (kind == Update::chmax && constant <= low_)) {
    return;
  }
  const MemoryMeter::Scope scope(meter_);
  if (kind == Update::add) {
    check_add(box, constant);
  } else if (magnitude(constant) > max_value) {
    throw_value_overflow(kind, constant);
  }

  History& history = parts_->history;
  // Catching up first keeps a failure of the rebuild apart from one of this update.
  parts_->solver.catch_up(history, run_);
  try {
    history.push(kind, box, constant);
  } catch (const MemoryLimitError&) {
    // Solvers that are built afresh are smaller than ones that have answered queries.
    for (Follower* solver : {&parts_->solver, &parts_->referee, &parts_->wide_sums}) solver->drop();
    history.push(kind, box, constant);
  }
  try {
    parts_->solver.catch_up(history, run_);
  } catch (...) {
    history.pop();
    throw;
  }
  const Clamp function = Clamp::of(kind, constant);
  const bool everywhere = covers(box, bounds_);
  low_ = everywhere ? function(low_) : std::min(low_, function(low_));
  high_ = everywhere ? function(high_) : std::max(high_, function(high_));
}

bool CheckedGrid::sum_surely_fits(BoxView box) const {
  if (parts_->points) return true;
  Int128 bound = std::max(high_, -low_);
  return std::none_of(box.begin(), box.end(), [&](Range side) {
    return __builtin_mul_overflow(bound, Int128{side.size()}, &bound);
  });
}

std::optional<Int128> CheckedGrid::query(Query kind, BoxView box) {
  if (!job_.queries.has(kind)) {
    throw InputError(concat(name_of(kind), " is not among the declared operations, ", job_.mix()));
  }
  if (!check_box(box)) return kind == Query::sum ? std::optional<Int128>(0) : std::nullopt;
  const MemoryMeter::Scope scope(meter_);
  if (kind == Query::sum && !sum_surely_fits(box)) {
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
  return concat(text, parts_->history.size(), " updates kept; at most ",
                format_bytes(static_cast<double>(meter_.peak())), " in use\n");
}

void require_dimensions(std::size_t dimensions) {
  if (dimensions == 0 || dimensions > max_dimensions) {
    throw InputError(concat("a grid has 1 to ", max_dimensions, " dimensions, not ", dimensions));
  }
}

}  // namespace pathcount::grid
