#include "grid/core/solver.hpp"

#include "base/run.hpp"

namespace pathcount::grid {
namespace {

template <class Kind, std::size_t Count>
std::string list_names(Kinds<Kind> kinds, const std::array<Kind, Count>& all) {
  std::string text;
  for (const Kind kind : all) {
    if (kinds.has(kind)) text += concat(text.empty() ? "" : ",", name_of(kind));
  }
  return text.empty() || text.find(',') != std::string::npos ? concat("{", text, "}") : text;
}

class Negated final : public Solver {
 public:
  explicit Negated(SolverPointer maxima) : maxima_(std::move(maxima)) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    maxima_->update(mirror(kind), box, -constant);
  }
  Int128 query(Query /*kind*/, BoxView box) override { return -maxima_->query(Query::max, box); }
  [[nodiscard]] std::string describe() const override { return "negated " + maxima_->describe(); }

 private:
  SolverPointer maxima_;
};

}  // namespace

Update mirror(Update kind) {
  if (kind == Update::chmin) return Update::chmax;
  return kind == Update::chmax ? Update::chmin : kind;
}

Query without_place(Query kind) {
  return kind == Query::argmax ? Query::max : kind == Query::argmin ? Query::min : kind;
}

const char* name_of(Update kind) {
  return std::array{"add", "set", "chmin", "chmax"}[static_cast<std::size_t>(kind)];
}

const char* name_of(Query kind) {
  return std::array{"sum", "max", "min", "argmax", "argmin"}[static_cast<std::size_t>(kind)];
}

std::string Job::mix() const {
  return concat(list_names(updates, all_updates), "/", list_names(queries, all_queries));
}

Job mirrored(const Job& job) {
  Updates updates;
  for (const Update kind : all_updates) {
    if (job.updates.has(kind)) updates.insert(mirror(kind));
  }
  return job.narrowed(updates, {Query::max});
}

SolverPointer make_negated(SolverPointer maxima) {
  return std::make_unique<Negated>(std::move(maxima));
}

void Follower::catch_up(const History& history, const RunOptions& run) {
  try {
    if (!solver_) solver_ = make_();
    for (; applied_ < history.size(); ++applied_) {
      check_stop(run);
      solver_->update(history.kind(applied_), history.box(applied_), history.constant(applied_));
    }
  } catch (...) {
    drop();
    throw;
  }
}

Int128 Follower::query(const History& history, const RunOptions& run, Query kind, BoxView box) {
  catch_up(history, run);
  try {
    return solver_->query(kind, box);
  } catch (...) {
    drop();
    throw;
  }
}

}  // namespace pathcount::grid
