// The choice of solver, in two or more dimensions.
//
// Each kind of query gets its own solver when it is first asked, chosen for the updates that have
// occurred so far, so nothing needs to be declared. That is nearly always the adaptive tree, which
// is by far the fastest on most inputs but promises little. So its work is compared, as it goes,
// with an estimate of what the solver with a guarantee would have spent on the same operations. If
// it falls behind, that solver is built from the history and takes over.
#include <cmath>

#include "base/run.hpp"
#include "grid/core/solver.hpp"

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
    return std::pow(4 * std::sqrt(updates), dimensions - 1) * tree_walk;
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
        history_(history),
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

  Int128 query(BoxView box) {
    ++queries_;
    for (;;) {
      try {
        const Int128 answer = follower_.query(history_, *job_.run, kind_, box);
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
      const auto operations = static_cast<double>(history_.size() + queries_);
      return work > job_.tuning.patience * (slack + operations * steps_each_);
    };
    if (!watched_ || !is_behind()) return;
    steps_each_ = estimate_steps(guaranteed_method(job_), job_, history_);
    if (is_behind()) throw FellBehind{};
  }

  void switch_to(GridMethod method, const char* reason) {
    method_ = method;
    explain(*job_.run, reason, " after ", history_.size(), " updates: ", declared_.mix(),
            " starts again on ", to_string(method));
  }

  Job declared_;
  /// Mirrored for minima.
  Job job_;
  Query kind_;
  const History& history_;
  GridMethod method_ = GridMethod::adaptive;
  Follower follower_;
  bool watched_ = true;
  double steps_each_ = 0;
  std::uint64_t queries_ = 0;
  std::uint64_t answers_since_built_ = 0;
};

class Automatic final : public Solver {
 public:
  Automatic(const Job& job, const History& history) : job_(job), history_(history) {}

  void update(Update kind, BoxView /*box*/, std::int64_t /*constant*/) override {
    seen_.insert(kind);
  }

  Int128 query(Query kind, BoxView box) override {
    if (history_.size() == 0) return 0;
    std::unique_ptr<Route>& route = routes_[static_cast<std::size_t>(kind)];
    if (route && route->job().updates != seen_ && !route->widen(seen_)) route.reset();
    if (!route) route = std::make_unique<Route>(job_.narrowed(seen_, {kind}), kind, history_);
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
  Job job_;
  const History& history_;
  Updates seen_;
  std::array<std::unique_ptr<Route>, all_queries.size()> routes_;
};

}  // namespace

SolverPointer make_automatic(const Job& job, const History& history) {
  return std::make_unique<Automatic>(job, history);
}

}  // namespace pathcount::grid
