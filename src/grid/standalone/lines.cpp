// Any updates and queries in O(n^(d-1)) tree operations each.
//
// All dimensions but the last are cut at every update's ends. The lines of cells between
// neighbouring cuts are then equal, so one lazy tree stands for all of them. In one dimension this
// is the plain lazy tree, or segment tree beats.
#include "base/run.hpp"
#include "grid/core/solver.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"
#include "grid/trees/sections.hpp"

namespace pathcount::grid {
namespace {

template <class Algebra>
class Lines final : public Solver {
 public:
  Lines(const Job& job, const char* line_name)
      : run_(*job.run),
        last_(job.dimensions() - 1),
        sections_(job.bounds, Line(job.bounds[last_])),
        line_name_(line_name) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    const auto copies_are_right = [this](Line&, const Box&, Line&, const Box&) {
      check_stop(run_);
    };
    for (std::size_t i = 0; i < last_; ++i) {
      for (const std::int64_t x : {box[i].lo, box[i].hi}) sections_.cut(i, x, copies_are_right);
    }
    const auto tag = Algebra::Tag::of(kind, constant);
    sections_.for_each(box, [&](Line& line, const Box&) {
      check_stop(run_);
      line.update(box[last_], tag);
    });
  }

  Int128 query(Query kind, BoxView box) override {
    UInt128 sum = 0;
    Int128 largest = -max_value;
    Int128 smallest = max_value;
    sections_.for_each(box, [&](const Line& line, const Box& line_box) {
      check_stop(run_);
      const Int128 value = Algebra::read(line.query(box[last_]), kind);
      sum += static_cast<UInt128>(value) * times_overlap(1, box.first(last_), line_box);
      largest = std::max(largest, value);
      smallest = std::min(smallest, value);
    });
    if (kind == Query::sum) return static_cast<Int128>(sum);
    return kind == Query::max ? largest : smallest;
  }

  [[nodiscard]] std::string describe() const override {
    return last_ == 0 ? line_name_ : concat("lines: ", sections_.size(), " of ", line_name_);
  }

 private:
  using Line = LazyTree<Algebra>;

  const RunOptions& run_;
  std::size_t last_;
  Sections<Line> sections_;
  const char* line_name_;
};

}  // namespace

SolverPointer make_lazy_lines(const Job& job) {
  constexpr const char* name = "lazy-tree";
  if (job.queries.has(Query::sum)) return std::make_unique<Lines<AffineSum>>(job, name);
  if (job.updates.within({Update::add})) return std::make_unique<Lines<ShiftMax>>(job, name);
  return std::make_unique<Lines<ClampMax>>(job, name);
}

SolverPointer make_beats(const Job& job) {
  return std::make_unique<Lines<Beats>>(job, "beats");
}

}  // namespace pathcount::grid
