// The named methods: what each covers, and how its solvers are put together.
#include <algorithm>

#include "base/run.hpp"
#include "grid/core/solver.hpp"

namespace pathcount::grid {
namespace {

constexpr Update add = Update::add;
constexpr Update set = Update::set;
constexpr Update chmin = Update::chmin;
constexpr Update chmax = Update::chmax;
constexpr Updates any_updates{add, set, chmin, chmax};

struct MethodEntry {
  GridMethod method;
  const char* name;
  const char* covers;
  /// 0 for any number.
  std::size_t dimensions;
  /// A job is covered if, for each of its queries, its updates are within one of these sets.
  std::vector<Updates> with_sum;
  std::vector<Updates> with_max;
  /// Makes the solver for sums, or for maxima.
  SolverPointer (*make)(const Job&);
};

SolverPointer make_adaptive(const Job& job) {
  return job.queries.has(Query::sum) ? make_adaptive_sum(job) : make_adaptive_max(job);
}

const std::vector<MethodEntry>& method_table() {
  using M = GridMethod;
  const std::initializer_list<Updates> any{any_updates};
  // clang-format off
  static const std::vector<MethodEntry> table{
    {M::automatic,   "auto",        "everything",       0, any, any, nullptr},
    {M::adaptive,    "adaptive",    "everything",       0, any, any, make_adaptive},
    {M::lines,       "lines",       "everything",       0, any, any, make_lazy_lines},
    {M::lazy_tree,   "lazy-tree",   "max, min and {add,set}/sum in one dimension",
                                                        1, {{add, set}}, any, make_lazy_lines},
    {M::beats,       "beats",       "one dimension",    1, any, any, make_beats},
    {M::fenwick,     "fenwick",     "add/sum",          0, {{add}}, {}, make_fenwick},
    {M::cover_touch, "cover-touch", "chmax/max and chmin/min",
                                                        0, {}, {{chmax}}, make_cover_touch},
    {M::partition,   "partition",   "add/{max,min}, set/{max,min}, chmin/max and chmax/min",
                                                        0, {}, {{add}, {set}, {chmin}}, make_partition},
    {M::batch,       "batch",       "{set,chmin,chmax}/{max,min}",
                                                        0, {}, {{set, chmin, chmax}}, make_label_batches},
    {M::reduction,   "reduction",   "{add,set}/sum in two dimensions",
                                                        2, {{add, set}}, {}, make_adaptive},
    {M::sweep,       "sweep",       "add/{max,min} in two dimensions",
                                                        2, {}, {{add}}, make_column_batches},
    {M::two_chmax,   "two-chmax",   "set/sum",          0, {{set}}, {}, make_two_chmax},
    {M::kd_tree,     "kd-tree",     "explicit points",  0, {}, {}, nullptr},
    {M::batch_reduction, "batch-reduction", "{add,set}/sum in two dimensions",
                                                        2, {{add, set}}, {}, make_walk_batches},
  };
  // clang-format on
  return table;
}

const MethodEntry& entry_of(GridMethod method) {
  for (const MethodEntry& entry : method_table()) {
    if (entry.method == method) return entry;
  }
  throw InputError(concat("there is no grid method number ", static_cast<int>(method)));
}

/// One solver for each kind of query.
class SolverForEachQuery final : public Solver {
 public:
  SolverForEachQuery(const Job& job, SolverPointer (*make)(const Job&)) {
    for (const Query kind : all_queries) {
      if (!job.queries.has(kind)) continue;
      solvers_.emplace_back(kind, kind == Query::min ? make_negated(make(mirrored(job)))
                                                     : make(job.narrowed(job.updates, {kind})));
    }
  }

  void update(Update kind, BoxView box, std::int64_t constant) override {
    for (const auto& [query, solver] : solvers_) solver->update(kind, box, constant);
  }

  Int128 query(Query kind, BoxView box) override {
    const auto serves = [kind](const auto& entry) { return entry.first == kind; };
    return std::find_if(solvers_.begin(), solvers_.end(), serves)->second->query(kind, box);
  }

  [[nodiscard]] std::string describe() const override {
    std::string text;
    for (const auto& [query, solver] : solvers_) {
      text += concat(text.empty() ? "" : "\n", solver->describe());
    }
    return text;
  }

 private:
  Vector<std::pair<Query, SolverPointer>> solvers_;
};

/// One tree of beats is better than several lazy trees, and sums under chmin or chmax need it.
bool needs_beats(const Job& job) {
  if (job.queries.within({Query::sum})) return !job.updates.within({add, set});
  return job.queries != Queries{Query::max} && job.queries != Queries{Query::min};
}

}  // namespace

bool is_covered(GridMethod method, const Job& job) {
  const MethodEntry& entry = entry_of(method);
  const auto fits = [&](Query kind, Updates updates, const std::vector<Updates>& covered) {
    return !job.queries.has(kind) || std::any_of(covered.begin(), covered.end(), [&](Updates some) {
      return updates.within(some);
    });
  };
  return method != GridMethod::kd_tree &&
         (entry.dimensions == 0 || entry.dimensions == job.dimensions()) &&
         fits(Query::sum, job.updates, entry.with_sum) &&
         fits(Query::max, job.updates, entry.with_max) &&
         fits(Query::min, mirrored(job).updates, entry.with_max);
}

void require_cover(GridMethod method, const Job& job) {
  if (is_covered(method, job)) return;
  const MethodEntry& entry = entry_of(method);
  throw InputError(concat("the method ", entry.name, " covers ", entry.covers, ", not ", job.mix(),
                          " on a grid of ", job.dimensions(),
                          job.dimensions() == 1 ? " dimension" : " dimensions"));
}

SolverPointer make_solver(GridMethod method, const Job& job) {
  if (method == GridMethod::automatic) method = GridMethod::lines;
  if (method == GridMethod::beats || (method == GridMethod::lines && needs_beats(job))) {
    return make_beats(job);
  }
  const auto make = entry_of(method).make;
  if (job.queries == Queries{Query::sum} || job.queries == Queries{Query::max}) return make(job);
  return std::make_unique<SolverForEachQuery>(job, make);
}

}  // namespace pathcount::grid

namespace pathcount {

std::string_view to_string(GridMethod method) {
  return grid::entry_of(method).name;
}

GridMethod parse_grid_method(std::string_view name) {
  std::string names;
  for (const grid::MethodEntry& entry : grid::method_table()) {
    if (name == entry.name) return entry.method;
    names += concat(names.empty() ? "" : ", ", entry.name);
  }
  throw InputError(concat("'", name, "' is not a grid method; the methods are ", names));
}

}  // namespace pathcount
