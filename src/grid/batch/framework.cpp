#include "grid/batch/framework.hpp"

#include "base/run.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"
#include "grid/trees/sections.hpp"

namespace pathcount::grid {
namespace {

/// An aggregate that may still lack some initial values.
template <class Algebra>
struct Deferred {
  using Tag = typename Algebra::Tag;
  struct Aggregate {
    typename Algebra::Aggregate value;
    bool known;
  };

  static Aggregate zeros(UInt128 cells) { return {Algebra::zeros(cells), false}; }
  static Aggregate combine(const Aggregate& a, const Aggregate& b) {
    return {Algebra::combine(a.value, b.value), a.known && b.known};
  }
  static bool apply(Aggregate& aggregate, const Tag& tag, UInt128 cells) {
    aggregate.known = aggregate.known || tag.is_constant();
    return Algebra::apply(aggregate.value, tag, cells);
  }
};

template <class Algebra>
class Batches final : public Solver {
 public:
  Batches(const Job& job, std::unique_ptr<BatchMethod> method)
      : job_(job),
        last_(job.dimensions() - 1),
        history_(job.dimensions()),
        method_(std::move(method)) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    history_.push(kind, box, constant);
    // The next batch starts at a query: until then updates only need to be remembered.
    if (remaining_ == 0) return;
    begin_operation(box);
    const auto tag = Algebra::Tag::of(kind, constant);
    overlay_->for_each(box, [&](Line& line, const Box&) { line.update(box[last_], tag); });
  }

  Int128 query(Query kind, BoxView box) override {
    if (remaining_ == 0) start_batch();
    begin_operation(box);
    look_up_initial_values(box);
    std::optional<Value> result;
    overlay_->for_each(box, [&](const Line& line, const Box&) {
      const Value part = line.query(box[last_]).value;
      result = result ? Algebra::combine(*result, part) : part;
    });
    return Algebra::read(result.value_or(0), kind);
  }

  [[nodiscard]] std::string describe() const override {
    return concat(method_->describe(), ", in ", batches_, " batches that looked up ", looked_up_,
                  " cells");
  }

 private:
  using Line = LazyTree<Deferred<Algebra>>;
  using Node = typename Line::Node;
  using Value = typename Algebra::Aggregate;

  void start_batch() {
    overlay_.reset();
    initial_.reset();
    initial_ = method_->freeze(history_);
    Line line(job_.bounds[last_]);
    line.set_cross_section(cross_section(job_.bounds));
    overlay_ = std::make_unique<Sections<Line>>(job_.bounds, std::move(line));
    const double size = method_->batch_size(static_cast<double>(history_.size()));
    remaining_ =
        job_.tuning.batch_size != 0 ? job_.tuning.batch_size : static_cast<std::size_t>(size) + 1;
    ++batches_;
  }

  [[nodiscard]] UInt128 cross_section(BoxView box) const {
    return times_volume(1, box.first(last_));
  }

  void begin_operation(BoxView box) {
    --remaining_;
    for (std::size_t i = 0; i <= last_; ++i) {
      for (const std::int64_t x : {box[i].lo, box[i].hi}) {
        if (const auto balancing = cut(i, x)) cut(i, *balancing);
      }
    }
  }

  /// A cell keeps its updates when it is cut, but not its initial value.
  static void forget_initial_value(const Line& line, Node& cell, Range span) {
    cell.aggregate = Deferred<Algebra>::zeros(line.cells(span));
    Deferred<Algebra>::apply(cell.aggregate, cell.tag, line.cells(span));
  }

  std::optional<std::int64_t> cut(std::size_t dimension, std::int64_t x) {
    const auto number_upper_half = [&](Node& upper, Range side) {
      check_stop(*job_.run);
      if (upper.tag.is_constant()) return;
      upper.key = initial_->divide(static_cast<std::uint32_t>(upper.key), dimension, side, x);
    };
    if (dimension == last_) {
      overlay_->for_each(job_.bounds, [&](Line& line, const Box&) {
        line.cut(x, [&](Node&, Range below, Node& upper, Range above) {
          number_upper_half(upper, {below.lo, above.hi});
        });
      });
      return initial_->finish_cut();
    }
    overlay_->cut(dimension, x, [&](Line& lower, const Box& below, Line& upper, const Box& above) {
      lower.set_cross_section(cross_section(below));
      upper.set_cross_section(cross_section(above));
      lower.for_each_leaf(below[last_],
                          [&](Node& cell, Range span) { forget_initial_value(lower, cell, span); });
      upper.for_each_leaf(above[last_], [&](Node& cell, Range span) {
        forget_initial_value(upper, cell, span);
        number_upper_half(cell, {below[dimension].lo, above[dimension].hi});
      });
    });
    return initial_->finish_cut();
  }

  template <class Visit>
  void for_each_unknown(BoxView box, const Visit& visit) {
    overlay_->for_each(box, [&](Line& line, const Box& line_box) {
      check_stop(*job_.run);
      line.walk(box[last_], [&](Node& node, Range span) {
        if (node.is_leaf() && !node.aggregate.known) visit(node, line_box.with(last_, span));
        return !node.aggregate.known;
      });
    });
  }

  void look_up_initial_values(BoxView box) {
    cells_.clear();
    for_each_unknown(box, [&](const Node& cell, const Box& cell_box) {
      cells_.push_back({static_cast<std::uint32_t>(cell.key), cell_box});
    });
    if (cells_.empty()) return;
    initial_->evaluate(cells_);
    looked_up_ += cells_.size();
    auto next = cells_.begin();
    for_each_unknown(box, [&](Node& cell, const Box& cell_box) {
      cell.aggregate = {static_cast<Value>((next++)->value), true};
      Algebra::apply(cell.aggregate.value, cell.tag, times_volume(1, cell_box));
    });
  }

  Job job_;
  std::size_t last_;
  History history_;
  std::unique_ptr<BatchMethod> method_;
  std::unique_ptr<InitialValues> initial_;
  std::unique_ptr<Sections<Line>> overlay_;
  Vector<InitialValues::Cell> cells_;
  std::size_t remaining_ = 0;
  std::uint64_t batches_ = 0;
  std::uint64_t looked_up_ = 0;
};

}  // namespace

SolverPointer make_batches(const Job& job, std::unique_ptr<BatchMethod> method) {
  if (job.queries.has(Query::sum)) {
    return std::make_unique<Batches<AffineSum>>(job, std::move(method));
  }
  return std::make_unique<Batches<ClampMax>>(job, std::move(method));
}

}  // namespace pathcount::grid
