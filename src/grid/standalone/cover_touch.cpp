// chmax/max in O(log^d) for each operation.
//
// The answer is the largest constant among the updates that meet the query, or 0. Two ranges meet
// exactly when a base node of one lies at or below a base node of the other. So each node of a
// halving tree has two slots: `cover` for the updates that cover it, `touch` for those that meet
// it. A slot holds the same structure for the next dimension, and for the last dimension a lazy
// tree.
#include "base/run.hpp"
#include "grid/core/solver.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"

namespace pathcount::grid {
namespace {

class CoverTouch final : public Solver {
 public:
  explicit CoverTouch(const Job& job)
      : run_(*job.run), bounds_(job.bounds), last_(job.dimensions() - 1) {}

  void update(Update /*kind*/, BoxView box, std::int64_t constant) override {
    if (constant > 0) root_ = write_slot(root_, 0, box, constant);
  }

  Int128 query(Query /*kind*/, BoxView box) override { return read_slot(root_, 0, box); }

  [[nodiscard]] std::string describe() const override {
    return concat("cover-touch: ", nodes_.size(), " nodes over ", lines_.size(), " lazy trees");
  }

 private:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};

  struct Node {
    std::array<std::uint32_t, 2> children{absent, absent};
    std::uint32_t cover = absent;
    std::uint32_t touch = absent;
  };

  static std::array<Range, 2> halves(Range span) {
    const std::int64_t middle = span.lo + span.size() / 2;
    return {Range{span.lo, middle}, Range{middle, span.hi}};
  }

  // The writers return the structure that they wrote to, which is new if it was absent.
  std::uint32_t write_slot(std::uint32_t slot, std::size_t dimension, BoxView box,
                           std::int64_t constant) {
    if (dimension != last_) return write_node(slot, dimension, bounds_[dimension], box, constant);
    check_stop(run_);
    if (slot == absent) {
      slot = to_id(lines_.size());
      lines_.emplace_back(bounds_[last_]);
    }
    lines_[slot].update(box[last_], Clamp::of(Update::chmax, constant));
    return slot;
  }

  std::uint32_t write_node(std::uint32_t at, std::size_t dimension, Range span, BoxView box,
                           std::int64_t constant) {
    if (!meets(box[dimension], span)) return at;
    if (at == absent) {
      at = to_id(nodes_.size());
      nodes_.emplace_back();
    }
    Node node = nodes_[at];
    if (covers(box[dimension], span)) {
      node.cover = write_slot(node.cover, dimension + 1, box, constant);
    } else {
      node.touch = write_slot(node.touch, dimension + 1, box, constant);
      for (const std::size_t side : {0, 1}) {
        node.children[side] =
            write_node(node.children[side], dimension, halves(span)[side], box, constant);
      }
    }
    nodes_[at] = node;
    return at;
  }

  [[nodiscard]] std::int64_t read_slot(std::uint32_t slot, std::size_t dimension,
                                       BoxView box) const {
    if (dimension != last_) return read_node(slot, dimension, bounds_[dimension], box);
    return slot == absent ? 0 : lines_[slot].query(box[last_]);
  }

  [[nodiscard]] std::int64_t read_node(std::uint32_t at, std::size_t dimension, Range span,
                                       BoxView box) const {
    if (at == absent || !meets(box[dimension], span)) return 0;
    const Node& node = nodes_[at];
    const std::int64_t covering = read_slot(node.cover, dimension + 1, box);
    if (covers(box[dimension], span)) {
      return std::max(covering, read_slot(node.touch, dimension + 1, box));
    }
    return std::max({covering, read_node(node.children[0], dimension, halves(span)[0], box),
                     read_node(node.children[1], dimension, halves(span)[1], box)});
  }

  const RunOptions& run_;
  Box bounds_;
  std::size_t last_;
  std::uint32_t root_ = absent;
  Vector<Node> nodes_;
  Vector<LazyTree<ClampMax>> lines_;
};

}  // namespace

SolverPointer make_cover_touch(const Job& job) {
  return std::make_unique<CoverTouch>(job);
}

}  // namespace pathcount::grid
