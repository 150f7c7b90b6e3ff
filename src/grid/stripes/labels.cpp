// Maxima under stripes of set, chmin and chmax, by threshold labels.
//
// Fix a threshold x. The update at time t is labelled +t if it leaves cells at least x, and -t if
// it leaves them below x. A cell is at least x when its latest label is positive. Each dimension
// can offer its largest signed label b_i on its own, and some cell passes exactly when max b_i +
// min b_i > 0. A query searches the thresholds.
//
// Each dimension has a tree, whose nodes hold their labels for all thresholds as staircases. An
// update leaves the nodes above it stale, and queries read those through their children until that
// has cost as much as merging the children's staircases. So u updates and q queries take polylog
// time each if the updates come first or the staircases are short, and about sqrt(u) at worst.
#include "base/run.hpp"
#include "grid/core/clamp.hpp"
#include "grid/stripes/trellis_max.hpp"

namespace pathcount::grid {
namespace {

using Label = std::int32_t;

Label later(Label a, Label b) {
  return std::abs(a) > std::abs(b) ? a : b;
}

/// A threshold, and the range around it in which every label read so far stays the same.
struct Threshold {
  std::int64_t x;
  std::int64_t least = -max_value;
  std::int64_t most = max_value;
};

/// A label for each threshold; 0 is none.
class Staircase {
 public:
  [[nodiscard]] std::size_t size() const { return steps_.size(); }

  [[nodiscard]] Label at(Threshold& threshold) const {
    if (steps_.empty()) return 0;
    const auto step = holding(threshold.x);
    threshold.most = std::min(threshold.most, step->last);
    if (step != steps_.begin()) threshold.least = std::max(threshold.least, step[-1].last + 1);
    return step->label;
  }

  void stamp(Update kind, std::int64_t c, Label time) {
    if (steps_.empty()) {
      steps_.reserve(2);
      steps_.push_back({top, 0});
    }
    if (kind != Update::chmin)
      steps_.insert(steps_.erase(steps_.begin(), holding(c + 1)), {c, time});
    if (kind != Update::chmax) {
      steps_.erase(holding(c) + 1, steps_.end());
      steps_.back().last = c;
      steps_.push_back({top, -time});
    }
  }

  /// Becomes the later of `own` and the larger of the other two.
  void merge(const Staircase& own, const Staircase& lower, const Staircase& upper) {
    static constexpr Step none{top, 0};
    const auto first = [](const Staircase& stairs) {
      return stairs.steps_.empty() ? &none : stairs.steps_.data();
    };
    steps_.clear();
    steps_.reserve(std::max({own.size(), lower.size(), upper.size()}) + 1);
    const Step *a = first(own), *b = first(lower), *c = first(upper);
    for (std::int64_t last = 0; last != top;) {
      last = std::min({a->last, b->last, c->last});
      const Label label = later(a->label, std::max(b->label, c->label));
      if (!steps_.empty() && steps_.back().label == label) steps_.pop_back();
      steps_.push_back({last, label});
      for (const Step** step : {&a, &b, &c}) *step += (*step)->last == last ? 1 : 0;
    }
  }

 private:
  static constexpr std::int64_t top = Clamp::unbounded;

  /// The thresholds above the step before, up to `last`. The final step ends at `top`.
  struct Step {
    std::int64_t last;
    Label label;
  };

  [[nodiscard]] Vector<Step>::const_iterator holding(std::int64_t x) const {
    return std::partition_point(steps_.begin(), steps_.end(),
                                [x](const Step& step) { return step.last < x; });
  }

  Vector<Step> steps_;
};

class LabelTree {
 public:
  /// Balanced over the sorted `cuts`, of which the first and last are its ends.
  explicit LabelTree(const Vector<std::int64_t>& cuts) : span_{cuts.front(), cuts.back()} {
    nodes_.reserve(2 * cuts.size());
    nodes_.emplace_back();
    grow(0, cuts);
  }

  void stamp(const Stripe& stripe, Label time) { stamp(0, span_, stripe, time, false); }
  Label best(Range range, Threshold& threshold) { return best(nodes_[0], span_, range, threshold); }

 private:
  struct Node {
    /// From the updates that cover this node but not its parent.
    Staircase own;
    /// The largest label of a position below it, as far as its subtree knows. A leaf has none.
    Staircase best;
    std::int64_t key = 0;
    std::uint32_t children = 0;
    /// While `best` is stale, 1 plus what reading the children in its place has cost.
    std::uint32_t debt = 0;

    [[nodiscard]] const Staircase& whole() const { return children == 0 ? own : best; }
  };

  void split(std::uint32_t at, std::int64_t key) {
    nodes_[at].key = key;
    nodes_[at].children = to_id(nodes_.size());
    nodes_[at].debt = 1;
    nodes_.resize(nodes_.size() + 2);
  }

  void grow(std::uint32_t at, std::span<const std::int64_t> cuts) {
    if (cuts.size() == 2) return;
    const std::size_t middle = cuts.size() / 2;
    split(at, cuts[middle]);
    grow(nodes_[at].children, cuts.first(middle + 1));
    grow(nodes_[at].children + 1, cuts.subspan(middle));
  }

  /// A leaf is halved before it is cut, which bounds the depth whatever order the cuts come in.
  void stamp(std::uint32_t at, Range span, const Stripe& stripe, Label time, bool halved) {
    const Range range = stripe.range;
    if (covers(range, span)) {
      nodes_[at].own.stamp(stripe.kind, stripe.constant, time);
    } else {
      const bool halves = nodes_[at].children == 0 && !halved;
      if (nodes_[at].children == 0) {
        split(at, halves ? span.lo + span.size() / 2 : range.lo > span.lo ? range.lo : range.hi);
      }
      const std::int64_t key = nodes_[at].key;
      const std::uint32_t children = nodes_[at].children;
      if (range.lo < key) stamp(children, {span.lo, key}, stripe, time, halved || halves);
      if (range.hi > key) stamp(children + 1, {key, span.hi}, stripe, time, halved || halves);
    }
    if (nodes_[at].children != 0) nodes_[at].debt = 1;
  }

  Label best(Node& node, Range span, Range range, Threshold& threshold) {
    const bool covered = covers(range, span);
    if (node.children == 0 || (covered && node.debt == 0)) return node.whole().at(threshold);
    Node& lower = nodes_[node.children];
    Node& upper = nodes_[node.children + 1];
    Label below = std::numeric_limits<Label>::min();
    if (range.lo < node.key) below = best(lower, {span.lo, node.key}, range, threshold);
    if (range.hi > node.key) {
      below = std::max(below, best(upper, {node.key, span.hi}, range, threshold));
    }
    if (covered && lower.debt == 0 && upper.debt == 0) {
      constexpr std::uint32_t steps_a_visit = 24;
      node.debt += steps_a_visit;
      if (node.debt >= node.own.size() + lower.whole().size() + upper.whole().size()) {
        node.best.merge(node.own, lower.whole(), upper.whole());
        node.debt = 0;
      }
    }
    return later(node.own.at(threshold), below);
  }

  Range span_;
  Vector<Node> nodes_;
};

class Labels final : public TrellisMax {
 public:
  // The first update gives every cell a label.
  Labels(BoxView box, const RunOptions& run)
      : run_(run), box_(box), updates_{{0, box[0], Update::set, 0}} {}

  void update(const Stripe& stripe) override {
    if (updates_.size() == std::numeric_limits<Label>::max()) {
      throw MemoryLimitError("the grid needs more than 2^31 labels");
    }
    updates_.push_back(stripe);
  }

  std::int64_t max(BoxView box) override {
    if (updates_.size() > 2 * balanced_at_) balance();
    for (; stamped_ < updates_.size(); ++stamped_) {
      check_stop(run_);
      axes_[updates_[stamped_].dimension].stamp(updates_[stamped_],
                                                static_cast<Label>(stamped_ + 1));
    }
    std::int64_t reached = -max_value;
    for (std::int64_t most = max_value; reached < most;) {
      Threshold threshold{most - (most - reached) / 2};
      if (is_reached(box, threshold)) {
        reached = threshold.most;
      } else {
        most = threshold.least - 1;
      }
    }
    return reached;
  }

 private:
  void balance() {
    axes_.clear();
    for (std::size_t i = 0; i < box_.size(); ++i) {
      Vector<std::int64_t> cuts{box_[i].lo, box_[i].hi};
      for (const Stripe& update : updates_) {
        if (update.dimension == i) cuts.insert(cuts.end(), {update.range.lo, update.range.hi});
      }
      sort_distinct(cuts);
      axes_.emplace_back(cuts);
    }
    balanced_at_ = updates_.size();
    stamped_ = 0;
  }

  bool is_reached(BoxView box, Threshold& threshold) {
    Label largest = std::numeric_limits<Label>::min();
    Label smallest = std::numeric_limits<Label>::max();
    for (std::size_t i = 0; i < box.size(); ++i) {
      const Label label = axes_[i].best(box[i], threshold);
      largest = std::max(largest, label);
      smallest = std::min(smallest, label);
    }
    return largest > -smallest;
  }

  const RunOptions& run_;
  Box box_;
  Vector<Stripe> updates_;
  Vector<LabelTree> axes_;
  std::size_t balanced_at_ = 0;
  std::size_t stamped_ = 0;
};

}  // namespace

std::unique_ptr<TrellisMax> make_labels(BoxView box, const RunOptions& run) {
  return std::make_unique<Labels>(box, run);
}

}  // namespace pathcount::grid
