// One dimension, offline. The line is kept as its runs of equal cells.
//
// While the runs are few, as sets and clamps tend to leave them, an operation visits them all.
// Otherwise operations are taken in chunks, each on a flat tree over just its own coordinates,
// which is then flattened into runs again. A chunk is long enough to pay for reading the runs, and
// short enough for its tree to stay in cache.
#include "base/run.hpp"
#include "grid/offline/offline.hpp"
#include "grid/offline/ranks.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/flat_tree.hpp"

namespace pathcount::grid {
namespace {

class RunLine {
 public:
  RunLine(const Job& job, std::span<UInt128> answers)
      : job_(job), answers_(answers), runs_{{0, 0}, {job.bounds[0].hi, 0}} {
    if (job.queries.within({Query::sum})) {
      if (job.updates.within({Update::add, Update::set})) solve_ = &RunLine::solve_chunk<AffineSum>;
    } else if (job.queries.within({Query::max}) || job.queries.within({Query::min})) {
      solve_ = job.updates.within({Update::add}) ? &RunLine::solve_chunk<ShiftMax>
                                                 : &RunLine::solve_chunk<ClampMax>;
      negated_ = job.queries.has(Query::min);
    }
  }

  void take(const Script::Step& step) {
    Step own{step.x, step.constant, step.update, step.query};
    if (negated_ && step.query) own.query = Query::max;
    if (negated_ && !step.query) own = {step.x, -step.constant, mirror(step.update), {}};
    if (chunk_.empty() && runs_.size() <= 2 * job_.tuning.scan_size) {
      check_stop(*job_.run);
      return own.query ? read_runs(own) : update_runs(own);
    }
    chunk_.push_back(own);
    // Beats needs a leaf for each run; the other trees only one between the chunk's coordinates.
    const std::size_t runs_a_step = solve_ == &RunLine::solve_chunk<Beats> ? 1 : 8;
    if (chunk_.size() >= 4 * job_.tuning.scan_size + runs_.size() / runs_a_step) finish();
  }

  void finish() {
    if (!chunk_.empty()) (this->*solve_)();
    chunk_.clear();
  }

 private:
  struct Step {
    Range range;
    std::int64_t constant;
    Update update;
    std::optional<Query> query;
  };

  /// It ends where the next one starts. The last only marks the end of the line.
  struct Run {
    std::int64_t start;
    std::int64_t value;
  };

  void answer(const Step& step, Int128 value) {
    answers_[step.constant] = static_cast<UInt128>(negated_ ? -value : value);
  }

  void append(std::int64_t start, std::int64_t value) {
    if (next_.empty() || next_.back().value != value) next_.push_back({start, value});
  }

  void replace_runs() {
    next_.push_back(runs_.back());
    runs_.swap(next_);
    next_.clear();
  }

  void update_runs(const Step& step) {
    const Clamp function = Clamp::of(step.update, step.constant);
    const auto [lo, hi] = step.range;
    for (std::size_t i = 0; i + 1 < runs_.size(); ++i) {
      const auto [start, value] = runs_[i];
      const std::int64_t end = runs_[i + 1].start;
      if (start < lo) append(start, value);
      if (start < hi && lo < end) append(std::max(start, lo), function(value));
      if (hi < end) append(std::max(start, hi), value);
    }
    replace_runs();
  }

  void read_runs(const Step& step) {
    UInt128 sum = 0;
    std::int64_t largest = -max_value, smallest = max_value;
    for (std::size_t i = 0; i + 1 < runs_.size(); ++i) {
      const std::uint64_t cells = overlap(step.range, {runs_[i].start, runs_[i + 1].start});
      sum += static_cast<UInt128>(runs_[i].value) * cells;
      largest = std::max(largest, cells == 0 ? largest : runs_[i].value);
      smallest = std::min(smallest, cells == 0 ? smallest : runs_[i].value);
    }
    answer(step, step.query == Query::sum   ? static_cast<Int128>(sum)
                 : step.query == Query::max ? largest
                                            : smallest);
  }

  /// Calls visit(the shared range, the run's value) on the runs that `piece` meets, from `run` on.
  template <class Visit>
  void for_each_run(Range piece, std::size_t& run, const Visit& visit) const {
    for (; runs_[run].start < piece.hi; ++run) {
      visit(intersect(piece, {runs_[run].start, runs_[run + 1].start}), runs_[run].value);
      if (runs_[run + 1].start > piece.hi) break;
    }
  }

  template <class Algebra>
  void solve_chunk() {
    using Aggregate = typename Algebra::Aggregate;
    const auto uniform = [](std::int64_t value, Range range) {
      const auto cells = static_cast<std::uint64_t>(range.size());
      Aggregate aggregate = Algebra::zeros(cells);
      Algebra::apply(aggregate, Algebra::Tag::of(Update::add, value), cells);
      return aggregate;
    };
    Vector<std::int64_t> ends;
    ends.reserve(2 * chunk_.size() + 2);
    for (const Step& step : chunk_) ends.insert(ends.end(), {step.range.lo, step.range.hi});
    ends.insert(ends.end(), {0, runs_.back().start});
    if (std::is_same_v<Algebra, Beats>) {
      for (const Run& run : runs_) ends.push_back(run.start);
    }
    const Ranked ranked = rank_coordinates(ends);
    const Vector<std::int64_t>& cuts = ranked.cuts;

    std::size_t run = 0;
    FlatTree<Algebra> tree(cuts, [&](std::size_t piece) {
      Aggregate total{};
      for_each_run({cuts[piece], cuts[piece + 1]}, run, [&](Range range, std::int64_t value) {
        const Aggregate part = uniform(value, range);
        total = range.lo == cuts[piece] ? part : Algebra::combine(total, part);
      });
      return total;
    });
    for (std::size_t i = 0; i < chunk_.size(); ++i) {
      check_stop(*job_.run);
      const Step& step = chunk_[i];
      const std::uint32_t begin = ranked.ranks[2 * i], end = ranked.ranks[2 * i + 1];
      if (step.query) {
        answer(step, Algebra::read(tree.query(begin, end), *step.query));
      } else {
        tree.update(begin, end, Algebra::Tag::of(step.update, step.constant));
      }
    }

    const auto tags = tree.finish();
    run = 0;
    for (std::size_t piece = 0; piece < tags.size(); ++piece) {
      for_each_run({cuts[piece], cuts[piece + 1]}, run, [&](Range range, std::int64_t value) {
        Aggregate cell = uniform(value, {0, 1});
        Algebra::apply(cell, tags[piece], 1);
        append(range.lo, static_cast<std::int64_t>(Algebra::read(cell, Query::max)));
      });
    }
    replace_runs();
  }

  const Job& job_;
  std::span<UInt128> answers_;
  void (RunLine::*solve_)() = &RunLine::solve_chunk<Beats>;
  /// Minima alone are found as the maxima of the negated line.
  bool negated_ = false;
  Vector<Run> runs_;
  Vector<Run> next_;
  Vector<Step> chunk_;
};

}  // namespace

void answer_on_runs(const Job& job, const Script& script, std::span<UInt128> answers) {
  RunLine line(job, answers);
  script.for_each(job.queries, [&](const Script::Step& step) { line.take(step); });
  line.finish();
}

}  // namespace pathcount::grid
