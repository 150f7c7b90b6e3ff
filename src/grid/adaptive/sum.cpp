// Sums on the adaptive tree.
//
// A node remembers its sum until an update other than an add reaches it. A leaf is summed from its
// log, uncut, in three cases: the log has only adds; it has only adds and sets that are piles
// (stripes/sums.hpp); or it is so short that inclusion and exclusion over its boxes is cheap.
#include "base/wide.hpp"
#include "grid/adaptive/tree.hpp"
#include "grid/stripes/sums.hpp"

namespace pathcount::grid {
namespace {

template <class Sum>
struct SumSummary {
  Sum sum = 0;
  std::unique_ptr<StripeSums> stripes;
  /// The times that the log of this leaf has been read.
  std::uint32_t scans = 0;
  bool known = true;

  SumSummary() = default;
  SumSummary(std::int64_t value, const Box& box) : sum(times_volume<Sum>(value, box)) {}

  void on_update(const LogEntry& entry, std::int64_t /*high*/, const Box& box,
                 const History& history) {
    known = known && entry.kind == Update::add;
    if (!known) return;
    sum +=
        times_overlap<Sum>(entry.constant, box, entry.faces == 0 ? box : history.box(entry.update));
  }
  void on_divide() { stripes.reset(); }
};

Int128 to_answer(UInt128 sum) {
  return static_cast<Int128>(sum);
}

Int128 to_answer(const Wide& sum) {
  const Wide limit = to_wide(max_int128);
  return sum > limit || sum < -limit ? no_answer : to_int128(sum);
}

template <class Sum>
class AdaptiveSum final : public Solver {
 public:
  AdaptiveSum(const Job& job, Watch watch)
      : job_(job), tree_(job, std::move(watch)), scan_size_(job.tuning.scan_size) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    tree_.update(kind, box, constant);
  }

  Int128 query(Query /*kind*/, BoxView box) override {
    return to_answer(sum(tree_.root(), tree_.bounds(), box));
  }

  [[nodiscard]] std::string describe() const override { return tree_.describe(); }

 private:
  using Tree = AdaptiveTree<SumSummary<Sum>>;
  using Node = typename Tree::Node;

  /// `query` meets `box`.
  Sum sum(Node& node, const Box& box, BoxView query) {
    if (node.low == node.high) return times_overlap<Sum>(node.low, box, query);
    const bool covered = covers(query, box);
    if (covered && node.summary.known) return node.summary.sum;
    std::optional<Sum> total;
    if (!node.children) total = sum_leaf(node, box, intersect(box, query));
    if (!total) total = sum_children(node, box, query);
    if (covered) {
      node.summary.sum = *total;
      node.summary.known = true;
    }
    return *total;
  }

  Sum sum_children(Node& node, const Box& box, BoxView query) {
    auto* children = tree_.open(node, box, !node.has_clamps);
    if (children == nullptr) return times_overlap<Sum>(node.low, box, query);
    tree_.spend(4);
    Sum total = 0;
    const Range side = query[children->cut.dimension];
    const std::int64_t x = children->cut.position;
    if (side.lo < x) total += sum(children->nodes[0], children->box(box, 0), query);
    if (side.hi > x) total += sum(children->nodes[1], children->box(box, 1), query);
    tree_.close(node, box);
    return total;
  }

  /// Nothing, if the leaf is better cut.
  std::optional<Sum> sum_leaf(Node& leaf, const Box& cell, const Box& box) {
    const std::size_t length = leaf.log.size();
    const bool affine = !leaf.has_clamps && leaf.tail.is_shift();
    if (job_.must_reduce) {
      return leaf.corners == 0 ? std::optional(sum_stripes(leaf, cell, box)) : std::nullopt;
    }
    if (affine && leaf.non_adds == 0) {
      // A cut copies the piles along it, so it pays only if most of the boxes are small.
      const bool crowded = length > scan_size_ / 4 && 2 * std::size_t{leaf.corners} > length;
      if (crowded && ++leaf.summary.scans > 4) return std::nullopt;
      return scan(leaf, box);
    }
    if (affine && leaf.corners == 0 && length > scan_size_ / 16)
      return sum_stripes(leaf, cell, box);
    // Each of these entries can double the work of a scan, or treble it.
    const std::size_t branches = affine ? leaf.non_adds : length;
    if (branches >= 32 || length << branches > 16 * scan_size_) return std::nullopt;
    return scan(leaf, box);
  }

  Sum sum_stripes(Node& leaf, const Box& cell, const Box& box) {
    std::unique_ptr<StripeSums>& stripes = leaf.summary.stripes;
    if (!stripes) stripes = std::make_unique<StripeSums>(job_, cell, leaf.start);
    while (stripes->size() < leaf.log.size())
      stripes->push(tree_.stripe(leaf.log[stripes->size()], cell));
    Sum total = 0;
    if constexpr (std::is_class_v<Sum>) {
      total = stripes->scan<Sum>(box);
      tree_.spend(1 + stripes->size());
    } else {
      constexpr double step_ns = 4;
      tree_.spend(1 + static_cast<std::uint64_t>(stripes->sum(box, {&total, 1}) / step_ns));
    }
    return total + times_volume<Sum>(leaf.tail.shift, box);
  }

  Sum scan(const Node& leaf, const Box& box) {
    if (!leaf.tail.is_shift()) return scan(leaf, leaf.log.size(), box, leaf.tail);
    return scan(leaf, leaf.log.size(), box, {}) + times_volume<Sum>(leaf.tail.shift, box);
  }

  /// The sum of `after`, applied to the values that the first `length` entries leave in `box`.
  Sum scan(const Node& leaf, std::size_t length, const Box& box, Clamp after) {
    Sum total = 0;
    if (!after.is_constant()) tree_.spend(1 + length);
    while (length-- > 0 && !after.is_constant()) {
      const LogEntry& entry = leaf.log[length];
      const BoxView changed = entry.faces == 0 ? box : tree_.history().box(entry.update);
      if (entry.kind == Update::add && after.is_identity()) {
        if (!std::is_class_v<Sum> || meets(changed, box)) {
          total += times_overlap<Sum>(entry.constant, changed, box);
        }
      } else if (meets(changed, box)) {
        const Clamp both = Clamp::of(entry.kind, entry.constant).then(after);
        if (covers(changed, box)) {
          after = both;
        } else {
          const Box part = intersect(changed, box);
          total += scan(leaf, length, part, both) - scan(leaf, length, part, after);
        }
      }
    }
    return total + times_volume<Sum>(after(leaf.start), box);
  }

  Job job_;
  Tree tree_;
  std::size_t scan_size_;
};

}  // namespace

SolverPointer make_adaptive_sum(const Job& job, Watch watch) {
  return std::make_unique<AdaptiveSum<UInt128>>(job, std::move(watch));
}

SolverPointer make_wide_sum(const Job& job) {
  static_assert(max_dimensions <= 7, "Wide must hold a value times the number of cells");
  Job plain = job;
  plain.must_reduce = false;
  return std::make_unique<AdaptiveSum<Wide>>(plain, Watch{});
}

}  // namespace pathcount::grid
