// The method `sweep`, for add/max in two dimensions and O(n log n) space: the batch framework on
// the versions of one column.
//
// Sweeping along x, each add starts and ends once, and a versioned tree keeps every column. A tree
// over the strips between those events answers a box. Within one of its nodes, the maximum at a
// given y is the node's first column plus the peak of the running total of the node's events, and
// that peak changes only at their ends.
#include <cmath>

#include "base/run.hpp"
#include "grid/batch/framework.hpp"
#include "grid/core/clamp.hpp"
#include "grid/trees/lazy_tree.hpp"
#include "grid/trees/versioned_tree.hpp"

namespace pathcount::grid {
namespace {

/// Leaves end up with the peaks in their tags; there is nothing to aggregate. Totals are wide, as a
/// column that is half way through the events at one x may be far below any real one.
struct RunningPeak {
  struct Tag {
    Int128 total = 0;
    Int128 peak = 0;

    [[nodiscard]] bool is_identity() const { return total == 0 && peak == 0; }
    [[nodiscard]] Tag then(const Tag& next) const {
      return {total + next.total, std::max(peak, total + next.peak)};
    }
  };
  struct Aggregate {};

  static Aggregate zeros(UInt128 /*cells*/) { return {}; }
  static Aggregate combine(Aggregate /*a*/, Aggregate /*b*/) { return {}; }
  static bool apply(Aggregate& /*none*/, const Tag& /*tag*/, UInt128 /*cells*/) { return true; }
};

class ColumnVersions final : public InitialValues {
 public:
  ColumnVersions(const Job& job, const History& history)
      : y_side_(job.bounds[1]),
        x_cuts_(cuts_along(0, job, history)),
        columns_(cuts_along(1, job, history)),
        nodes_(2 * x_cuts_.size()) {
    Vector<Event> events;
    for (std::size_t id = 0; id < history.size(); ++id) {
      const BoxView box = history.box(id);
      events.push_back({box[0].lo, history.constant(id), box[1]});
      events.push_back({box[0].hi, -history.constant(id), box[1]});
    }
    // With falls first, no total on the way is above that of a real column.
    std::sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
      return std::pair(a.x, a.amount) < std::pair(b.x, b.amount);
    });
    auto next = events.begin();
    for (const std::int64_t x : x_cuts_) {
      for (; next != events.end() && next->x == x; ++next) {
        columns_.mark(next->y, [&](std::size_t, Int128 own) { return own + next->amount; });
      }
      versions_.push_back(columns_.save());
    }
    build(0, all_strips(), events, *job.run);
  }

  void evaluate(std::span<Cell> cells) override {
    for (Cell& cell : cells) {
      cell.value = max(0, all_strips(), pieces_meeting(x_cuts_, cell.box[0]), cell.box[1]);
    }
  }

 private:
  struct Event {
    std::int64_t x;
    std::int64_t amount;
    Range y;
  };

  /// Nodes are in preorder.
  struct Node {
    Vector<std::int64_t> y_cuts;
    Vector<std::int64_t> peaks;
    /// A tree of maxima, bottom-up, whose second half is the pieces.
    Vector<std::int64_t> maxima;
  };

  static Vector<std::int64_t> cuts_along(std::size_t i, const Job& job, const History& history) {
    Vector<std::int64_t> cuts{job.bounds[i].lo, job.bounds[i].hi};
    for (std::size_t id = 0; id < history.size(); ++id) {
      cuts.insert(cuts.end(), {history.box(id)[i].lo, history.box(id)[i].hi});
    }
    sort_distinct(cuts);
    return cuts;
  }

  [[nodiscard]] Range all_strips() const {
    return {0, static_cast<std::int64_t>(x_cuts_.size()) - 1};
  }

  [[nodiscard]] std::int64_t column_max(std::int64_t strip, Range y) const {
    return static_cast<std::int64_t>(columns_.best(versions_[strip], y));
  }

  void build(std::size_t at, Range strips, std::span<const Event> events, const RunOptions& run) {
    check_stop(run);
    const auto first_from = [&](std::int64_t x) {
      return std::partition_point(events.begin(), events.end(),
                                  [x](const Event& event) { return event.x < x; });
    };
    events = {first_from(x_cuts_[strips.lo] + 1), first_from(x_cuts_[strips.hi])};
    fill(nodes_[at], strips.lo, events);
    if (strips.size() == 1) return;
    const std::int64_t half = strips.size() / 2;
    build(at + 1, {strips.lo, strips.lo + half}, events, run);
    build(at + 2 * half, {strips.lo + half, strips.hi}, events, run);
  }

  void fill(Node& node, std::int64_t first_strip, std::span<const Event> events) const {
    LazyTree<RunningPeak> totals(y_side_);
    for (const Event& event : events) {
      totals.update(event.y, {event.amount, std::max<std::int64_t>(event.amount, 0)});
    }
    totals.for_each_leaf(y_side_, [&](const auto& leaf, Range piece) {
      node.y_cuts.push_back(piece.lo);
      node.peaks.push_back(static_cast<std::int64_t>(leaf.tag.peak));
    });
    node.y_cuts.push_back(y_side_.hi);
    const std::size_t count = node.peaks.size();
    node.maxima.resize(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
      const Range piece{node.y_cuts[i], node.y_cuts[i + 1]};
      node.maxima[count + i] = node.peaks[i] + column_max(first_strip, piece);
    }
    for (std::size_t i = count; i-- > 1;) {
      node.maxima[i] = std::max(node.maxima[2 * i], node.maxima[2 * i + 1]);
    }
  }

  [[nodiscard]] std::int64_t max(std::size_t at, Range strips, Range wanted, Range y) const {
    if (!meets(wanted, strips)) return -max_value;
    if (covers(wanted, strips)) return max_in_node(nodes_[at], strips.lo, y);
    const std::int64_t half = strips.size() / 2;
    return std::max(max(at + 1, {strips.lo, strips.lo + half}, wanted, y),
                    max(at + 2 * half, {strips.lo + half, strips.hi}, wanted, y));
  }

  [[nodiscard]] std::int64_t max_in_node(const Node& node, std::int64_t strip, Range y) const {
    const auto in_piece = [&](std::int64_t i) {
      return node.peaks[i] + column_max(strip, intersect(y, {node.y_cuts[i], node.y_cuts[i + 1]}));
    };
    const Range pieces = pieces_meeting(node.y_cuts, y);
    std::int64_t best = in_piece(pieces.lo);
    if (pieces.size() > 1) best = std::max(best, in_piece(pieces.hi - 1));
    const auto count = static_cast<std::int64_t>(node.peaks.size());
    for (auto lo = count + pieces.lo + 1, hi = count + pieces.hi - 1; lo < hi; lo /= 2, hi /= 2) {
      if (lo % 2 == 1) best = std::max(best, node.maxima[lo++]);
      if (hi % 2 == 1) best = std::max(best, node.maxima[--hi]);
    }
    return best;
  }

  Range y_side_;
  Vector<std::int64_t> x_cuts_;
  VersionedTree<Int128, std::plus<>> columns_;
  /// The column of each strip.
  Vector<std::uint32_t> versions_;
  Vector<Node> nodes_;
};

class ColumnBatches final : public BatchMethod {
 public:
  explicit ColumnBatches(const Job& job) : job_(job) {}

  [[nodiscard]] double batch_size(double updates) const override { return 2 * std::sqrt(updates); }
  std::unique_ptr<InitialValues> freeze(const History& history) override {
    return std::make_unique<ColumnVersions>(job_, history);
  }
  [[nodiscard]] std::string describe() const override { return "sweep: rebuilt each time"; }

 private:
  Job job_;
};

}  // namespace

SolverPointer make_column_batches(const Job& job) {
  return make_batches(job, std::make_unique<ColumnBatches>(job));
}

}  // namespace pathcount::grid
