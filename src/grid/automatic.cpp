// The choice of solver, in two or more dimensions.
//
// Each kind of query gets its own solver when it is first asked, chosen for the updates that have
// occurred so far, so nothing needs to be declared. That is nearly always the adaptive tree, which
// is by far the fastest on most inputs but promises little. So its work is compared, as it goes,
// with an estimate of what the solver with a guarantee would have spent on the same operations. If
// it falls behind, that solver is built from the history and takes over.
//
// Two patterns in the history itself are looked for first: adds that are later undone, and sums
// that are the area of a union.
#include <cmath>
#include <numeric>

#include "base/run.hpp"
#include "grid/core/solver.hpp"
#include "grid/offline/offline.hpp"

namespace pathcount::grid {
namespace {

struct FellBehind {};

/// The solver with the best worst case that is of use at real sizes. The job has sums or maxima.
GridMethod guaranteed_method(const Job& job) {
  const auto only = [&](Update kind) { return job.updates.within({kind}); };
  if (job.queries.has(Query::sum))
    return only(Update::add) ? GridMethod::fenwick : GridMethod::lines;
  if (only(Update::chmax)) return GridMethod::cover_touch;
  return only(Update::add) || only(Update::set) || only(Update::chmin) ? GridMethod::partition
                                                                       : GridMethod::lines;
}

double count_lines(const Job& job, const History& history) {
  double lines = 1;
  for (std::size_t i = 0; i + 1 < job.dimensions(); ++i) {
    Vector<std::int64_t> cuts{job.bounds[i].lo, job.bounds[i].hi};
    for (std::size_t id = 0; id < history.size(); ++id) {
      cuts.insert(cuts.end(), {history.box(id)[i].lo, history.box(id)[i].hi});
    }
    sort_distinct(cuts);
    lines *= static_cast<double>(cuts.size() - 1);
  }
  return lines;
}

/// Roughly what one operation costs `method`, in the adaptive tree's steps. The factors come from
/// runs on random boxes in two dimensions, and for `fenwick` in three as well.
double estimate_steps(GridMethod method, const Job& job, const History& history) {
  const auto dimensions = static_cast<double>(job.dimensions());
  const double updates = static_cast<double>(history.size()) + 2;
  const double tree_walk = 4 * std::log2(updates);
  if (method == GridMethod::fenwick) return 2 * std::pow(std::log2(updates), dimensions);
  if (method == GridMethod::cover_touch) return std::pow(60, dimensions - 1) * tree_walk;
  if (method == GridMethod::partition) {
    return std::pow(2 * std::sqrt(updates), dimensions - 1) * tree_walk;
  }
  return count_lines(job, history) * tree_walk / 2;
}

/// The solver for one kind of query.
class Route : public Metered {
 public:
  Route(const Job& job, Query kind, const History& history)
      : declared_(job),
        job_(kind == Query::min ? mirrored(job) : job),
        kind_(kind),
        history_(&history),
        follower_([this] { return make(); }) {
    // The adaptive tree may read every add at each query. In two dimensions that hardly ever wins.
    if (job.dimensions() == 2 && guaranteed_method(job_) == GridMethod::fenwick) {
      method_ = GridMethod::fenwick;
    }
    explain(*job.run, declared_.mix(), " goes to ", to_string(method_));
  }

  [[nodiscard]] const Job& job() const { return declared_; }
  [[nodiscard]] const Solver* solver() const { return follower_.get(); }

  /// Takes on more kinds of update, and returns true, if its solver covers them.
  bool widen(Updates updates) {
    if (method_ != GridMethod::adaptive) return false;
    declared_.updates = updates;
    job_ = kind_ == Query::min ? mirrored(declared_) : declared_;
    steps_each_ = 0;
    return true;
  }

  /// Starts again on another history of the same grid.
  void follow(const History& history) {
    history_ = &history;
    follower_.drop();
  }

  Int128 query(BoxView box) {
    ++queries_;
    for (;;) {
      try {
        const Int128 answer = follower_.query(*history_, *job_.run, kind_, box);
        ++answers_since_built_;
        return answer;
      } catch (const FellBehind&) {
        switch_to(guaranteed_method(job_), "the adaptive tree fell behind");
      } catch (const MemoryLimitError&) {
        // A new adaptive tree is smaller than an old one, which keeps what past queries needed.
        constexpr std::uint64_t worth_retrying = 8;
        if (method_ == GridMethod::adaptive && answers_since_built_ < worth_retrying) throw;
        watched_ = watched_ && method_ == GridMethod::adaptive;
        switch_to(GridMethod::adaptive, "memory ran out");
      }
    }
  }

 private:
  SolverPointer make() {
    answers_since_built_ = 0;
    const Watch watch = [this](std::uint64_t work) { check_pace(static_cast<double>(work)); };
    SolverPointer solver = method_ != GridMethod::adaptive ? make_solver(method_, job_)
                           : kind_ == Query::sum           ? make_adaptive_sum(job_, watch)
                                                           : make_adaptive_max(job_, watch);
    return kind_ == Query::min ? make_negated(std::move(solver)) : std::move(solver);
  }

  void check_pace(double work) {
    // Short runs are not worth an estimate.
    constexpr double slack = 1 << 20;
    const auto is_behind = [&] {
      const auto operations = static_cast<double>(history_->size() + queries_);
      return work > job_.tuning.patience * (slack + operations * steps_each_);
    };
    if (!watched_ || !is_behind()) return;
    steps_each_ = estimate_steps(guaranteed_method(job_), job_, *history_);
    if (is_behind()) throw FellBehind{};
  }

  void switch_to(GridMethod method, const char* reason) {
    method_ = method;
    explain(*job_.run, reason, " after ", history_->size(), " updates: ", declared_.mix(),
            " starts again on ", to_string(method));
  }

  Job declared_;
  /// Mirrored for minima.
  Job job_;
  Query kind_;
  const History* history_;
  GridMethod method_ = GridMethod::adaptive;
  Follower follower_;
  bool watched_ = true;
  double steps_each_ = 0;
  std::uint64_t queries_ = 0;
  std::uint64_t answers_since_built_ = 0;
};

/// The same grid from fewer updates: the adds since the last other update, with one for each box.
/// Nothing unless that saves a quarter. No total of the constants may pass max_value.
std::optional<History> net_adds(const History& history, std::size_t dimensions) {
  std::size_t first = history.size();
  while (first != 0 && history.kind(first - 1) == Update::add) --first;
  const auto is_before = [&](std::uint32_t a, std::uint32_t b) {
    const BoxView one = history.box(a), other = history.box(b);
    return std::lexicographical_compare(
        one.begin(), one.end(), other.begin(), other.end(),
        [](Range x, Range y) { return std::pair(x.lo, x.hi) < std::pair(y.lo, y.hi); });
  };
  Vector<std::uint32_t> ids(history.size() - first);
  std::iota(ids.begin(), ids.end(), first);
  std::sort(ids.begin(), ids.end(), is_before);
  Vector<std::pair<std::uint32_t, std::int64_t>> totals;
  for (const std::uint32_t id : ids) {
    if (totals.empty() || is_before(totals.back().first, id)) totals.emplace_back(id, 0);
    totals.back().second += history.constant(id);
  }
  std::erase_if(totals, [](const auto& total) { return total.second == 0; });
  if (4 * (first + totals.size()) > 3 * history.size()) return std::nullopt;
  History net(dimensions);
  for (std::size_t id = 0; id < first; ++id)
    net.push(history.kind(id), history.box(id), history.constant(id));
  for (const auto& [id, amount] : totals) net.push(Update::add, history.box(id), amount);
  return net;
}

class Automatic final : public Solver {
 public:
  Automatic(const Job& job, const History& history) : job_(job), history_(history) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    seen_.insert(kind);
    unions_.add(kind, constant);
    total_magnitude_ += magnitude(constant);
    if (net_) net_->push(kind, box, constant);
  }

  Int128 query(Query kind, BoxView box) override {
    if (history_.size() == 0) return 0;
    if (kind == Query::sum && job_.dimensions() == 2 && !routes_[0] &&
        unions_.favours_sweeps(sweeps_ + 1, job_.tuning)) {
      try {
        return sum_by_union(box);
      } catch (const MemoryLimitError&) {
        // The adaptive tree may need less.
      }
    }
    if (kind != Query::sum && updates().size() >= next_netting_) net();
    std::unique_ptr<Route>& route = routes_[static_cast<std::size_t>(kind)];
    if (route && route->job().updates != seen_ && !route->widen(seen_)) route.reset();
    if (!route) route = std::make_unique<Route>(job_.narrowed(seen_, {kind}), kind, updates());
    return route->query(box);
  }

  [[nodiscard]] std::string describe() const override {
    std::string text;
    for (const auto& route : routes_) {
      if (!route || route->solver() == nullptr) continue;
      text +=
          concat(text.empty() ? "" : "\n", route->job().mix(), " on ", route->solver()->describe());
    }
    return text;
  }

 private:
  [[nodiscard]] const History& updates() const { return net_ ? *net_ : history_; }

  Int128 sum_by_union(BoxView box) {
    if (sweeps_++ == 0)
      explain(*job_.run, "all updates are alike, so a sweep finds the area of their union");
    const UInt128 area = area_of_union(history_, box, *job_.run);
    return static_cast<Int128>(static_cast<UInt128>(unions_.value()) * area);
  }

  /// An add and its undoing both loosen the bounds that a search for a maximum prunes by.
  void net() {
    std::optional<History> shorter;
    try {
      if (total_magnitude_ <= max_value) shorter = net_adds(updates(), job_.dimensions());
    } catch (const MemoryLimitError&) {
      // The solvers can do without it.
    }
    if (shorter) {
      net_ = std::move(shorter);
      for (const auto& route : routes_) {
        if (route) route->follow(*net_);
      }
    }
    next_netting_ = 2 * updates().size() + job_.tuning.scan_size / 8;
  }

  Job job_;
  const History& history_;
  /// Once the history has been netted, what stands for it.
  std::optional<History> net_;
  std::size_t next_netting_ = 0;
  UInt128 total_magnitude_ = 0;
  UnionCheck unions_;
  std::size_t sweeps_ = 0;
  Updates seen_;
  std::array<std::unique_ptr<Route>, all_queries.size()> routes_;
};

}  // namespace

SolverPointer make_automatic(const Job& job, const History& history) {
  return std::make_unique<Automatic>(job, history);
}

}  // namespace pathcount::grid
