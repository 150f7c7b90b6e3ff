// Maxima on the adaptive tree, by branch and bound.
//
// A query always opens the node with the highest bound, and stops when no bound is above a value
// that is known to occur. Updates pile up unread in the nodes that never come near the maximum.
//
// A leaf that has only had adds is bounded without cutting it. If they are all piles, a cell is a
// sum of one term for each dimension, and each term can be maximised alone. Any other add is
// widened to a pile if it is positive and dropped if not, which keeps the result an upper bound. A
// leaf of many piles that is needed again and again keeps those terms in trees.
//
// A leaf of many piles and no adds is never cut: threshold labels answer it.
//
// Beyond two dimensions, following a query's faces through many piles takes too many cuts. Such a
// leaf is probed first: its log bounds the part inside the query, and a few cells of the update
// that gave the bound are evaluated, in the hope that one still reaches it.
#include "grid/adaptive/tree.hpp"
#include "grid/stripes/trellis_max.hpp"

namespace pathcount::grid {
namespace {

struct MaxSummary {
  /// Some cell is known to reach the node's upper bound.
  bool exact = true;
  /// The times that the log of this leaf has been scanned.
  std::uint32_t scans = 0;
  /// Has been fed the first `fed` entries of the log.
  std::unique_ptr<TrellisMax> piles;
  std::size_t fed = 0;

  MaxSummary() = default;
  MaxSummary(std::int64_t /*value*/, const Box& /*box*/) {}

  void on_update(const LogEntry& entry, std::int64_t high, const Box& /*box*/,
                 const History& /*history*/) {
    if (entry.faces == 0 || entry.kind == Update::chmax) return;
    exact = entry.kind == Update::set && entry.constant >= high;
  }
  void on_divide() { piles.reset(); }
};

class AdaptiveMax final : public Solver {
 public:
  AdaptiveMax(const Job& job, Watch watch)
      : tree_(job, std::move(watch)), run_(*job.run), scan_size_(job.tuning.scan_size) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    tree_.update(kind, box, constant);
  }

  Int128 query(Query /*kind*/, BoxView box) override {
    query_ = box;
    best_ = -max_value;
    visits_.clear();
    queue_.clear();
    opened_.clear();
    offer(tree_.root(), tree_.bounds());
    while (!queue_.empty() && queue_.front().first > best_) {
      std::pop_heap(queue_.begin(), queue_.end());
      const std::size_t visit = queue_.back().second;
      queue_.pop_back();
      if (is_worth_labelling(visits_[visit])) {
        read_labels(visit);
      } else if (!visits_[visit].scanned && is_worth_scanning(*visits_[visit].node)) {
        scan(visit);
      } else if (!visits_[visit].scanned && is_worth_probing(*visits_[visit].node)) {
        probe(visit);
      } else {
        open(visit);
      }
    }
    std::for_each(opened_.rbegin(), opened_.rend(), [&](std::size_t visit) { close(visit); });
    return best_;
  }

  [[nodiscard]] std::string describe() const override {
    return concat(tree_.describe(), ", ", labelled_, " leaves labelled");
  }

 private:
  using Tree = AdaptiveTree<MaxSummary>;
  using Node = Tree::Node;

  static constexpr std::uint32_t scans_before_cutting = 4;

  struct Visit {
    Node* node;
    Box box;
    bool scanned = false;
  };

  struct Step {
    std::int64_t position;
    std::int64_t amount;
  };

  void enqueue(std::int64_t bound, std::size_t visit) {
    // Among equal bounds the latest visit comes first, so that a plateau is searched in depth.
    queue_.emplace_back(bound, visit);
    std::push_heap(queue_.begin(), queue_.end());
  }

  void offer(Node& node, const Box& box) {
    if (node.high <= best_ || !meets(query_, box)) return;
    best_ = std::max(best_, node.summary.exact && covers(query_, box) ? node.high : node.low);
    if (node.high <= best_) return;
    visits_.push_back({&node, box});
    enqueue(node.high, visits_.size() - 1);
  }

  void open(std::size_t visit) {
    Node& node = *visits_[visit].node;
    const Box box = visits_[visit].box;
    // Cutting a few corners off leaves trellises.
    const bool corners_first = node.non_adds == node.log.size() &&
                               node.log.size() >= label_size() &&
                               16 * std::size_t{node.corners} < node.log.size();
    Tree::Children* children = tree_.open(node, box, corners_first);
    if (children == nullptr) {
      best_ = std::max(best_, node.high);
      return;
    }
    tree_.spend(8);
    opened_.push_back(visit);
    for (const std::size_t side : {0, 1}) offer(children->nodes[side], children->box(box, side));
  }

  void close(std::size_t visit) {
    Node& node = *visits_[visit].node;
    if (!tree_.close(node, visits_[visit].box)) return;
    for (const Node& child : node.children->nodes) {
      node.summary.exact |=
          child.high == node.high && (child.summary.exact || child.low == child.high);
    }
  }

  [[nodiscard]] std::size_t label_size() const { return scan_size_; }

  bool is_worth_labelling(const Visit& visit) {
    Node& node = *visit.node;
    // Its first few piles were not worth labels, and had it cut.
    if (node.children && node.is_trellis && node.load >= 4 * label_size())
      tree_.fold(node, visit.box);
    return !node.children && node.is_trellis && node.log.size() >= label_size();
  }

  void read_labels(std::size_t visit) {
    Node& leaf = *visits_[visit].node;
    const Box& box = visits_[visit].box;
    if (!leaf.summary.piles) {
      leaf.summary.piles = make_labels(box, run_);
      leaf.summary.piles->update({0, box[0], Update::set, leaf.start});
      ++labelled_;
    }
    const std::int64_t largest = leaf.tail(fed_piles(leaf, box).max(intersect(query_, box)));
    best_ = std::max(best_, largest);
    if (!covers(query_, box)) return;
    leaf.high = largest;
    leaf.summary.exact = true;
  }

  /// A leaf whose bound keeps being too loose is cheaper cut.
  [[nodiscard]] static bool is_worth_scanning(const Node& node) {
    return !node.children && node.non_adds == 0 &&
           (node.corners == 0 || node.summary.scans < scans_before_cutting);
  }

  void scan(std::size_t visit) {
    Node& node = *visits_[visit].node;
    visits_[visit].scanned = true;
    const Box part = intersect(query_, visits_[visit].box);
    bool exact = true;
    const bool busy = ++node.summary.scans > scan_size_ / 8 && node.log.size() > scan_size_ / 4;
    const Int128 largest = busy && node.corners == 0
                               ? Int128{node.start} + pile_trees(node, visits_[visit].box).max(part)
                               : bound_adds(node, part, exact);
    const std::int64_t bound = std::min(node.high, node.tail(saturate(largest)));
    if (covers(query_, visits_[visit].box)) {
      node.high = bound;
      node.summary.exact = exact;
    }
    if (exact) {
      best_ = std::max(best_, bound);
    } else {
      enqueue(bound, visit);
    }
  }

  [[nodiscard]] bool is_worth_probing(const Node& node) const {
    return query_.size() > 2 && !node.children && node.non_adds != 0 &&
           node.log.size() > scan_size_ / 4 && 2 * std::size_t{node.corners} <= node.log.size();
  }

  void probe(std::size_t visit) {
    Node& node = *visits_[visit].node;
    visits_[visit].scanned = true;
    const Box part = intersect(query_, visits_[visit].box);
    Box source;
    const std::int64_t bound = std::min(node.high, bound_log(node, part, source));
    std::int64_t found = -max_value;
    for (std::int64_t quarter = 1; quarter < 4 && std::max(found, best_) < bound; ++quarter) {
      Box cell = source;
      for (std::size_t i = 0; i < cell.size(); ++i) {
        cell[i].lo += source[i].size() * quarter / 4;
        cell[i].hi = cell[i].lo + 1;
      }
      Box unused;
      found = std::max(found, bound_log(node, cell, unused));
    }
    if (covers(query_, visits_[visit].box)) {
      node.high = bound;
      node.summary.exact = found == bound;
    }
    best_ = std::max(best_, found);
    enqueue(bound, visit);
  }

  /// Exact for a single cell. `source` becomes the part of `box` where the bound last rose.
  std::int64_t bound_log(const Node& leaf, const Box& box, Box& source) {
    tree_.spend(leaf.log.size() / 2);
    source = box;
    std::int64_t high = leaf.start;
    for (const LogEntry& entry : leaf.log) {
      const BoxView changed = entry.faces == 0 ? box : tree_.history().box(entry.update);
      if (!meets(changed, box)) continue;
      const std::int64_t updated = Clamp::of(entry.kind, entry.constant)(high);
      if (covers(changed, box)) {
        high = updated;
      } else if (updated > high) {
        high = updated;
        source = intersect(changed, box);
      }
    }
    return leaf.tail(high);
  }

  TrellisMax& pile_trees(Node& leaf, const Box& box) {
    if (!leaf.summary.piles) leaf.summary.piles = make_trellis_max(Update::add, box, {});
    return fed_piles(leaf, box);
  }

  TrellisMax& fed_piles(Node& leaf, const Box& box) {
    MaxSummary& summary = leaf.summary;
    tree_.spend(16 * (1 + leaf.log.size() - summary.fed));
    for (; summary.fed < leaf.log.size(); ++summary.fed) {
      summary.piles->update(tree_.stripe(leaf.log[summary.fed], box));
    }
    return *summary.piles;
  }

  Int128 bound_adds(const Node& leaf, const Box& box, bool& exact) {
    tree_.spend(4 * leaf.log.size());
    Int128 total = leaf.start;
    for (const LogEntry& entry : leaf.log) {
      const BoxView added = entry.faces == 0 ? box : tree_.history().box(entry.update);
      if (!meets(added, box)) continue;
      const Faces faces = inner_faces(added, box);
      if (faces == 0) {
        total += entry.constant;
        continue;
      }
      std::size_t dimension = static_cast<std::size_t>(std::countr_zero(faces)) / 2;
      if (has_corner(faces)) {
        exact = false;
        if (entry.constant < 0) continue;
        dimension = thinnest(added, box);
      }
      const Range side = added[dimension];
      if (side.lo > box[dimension].lo) {
        steps_[dimension].push_back({side.lo, entry.constant});
      } else {
        total += entry.constant;
      }
      if (side.hi < box[dimension].hi) steps_[dimension].push_back({side.hi, -entry.constant});
    }
    for (std::size_t i = 0; i < box.size(); ++i) total += take_highest_rise(steps_[i]);
    return total;
  }

  static std::size_t thinnest(BoxView added, BoxView box) {
    std::size_t best = 0;
    for (std::size_t i = 1; i < box.size(); ++i) {
      if (Int128{overlap(added[i], box[i])} * box[best].size() <
          Int128{overlap(added[best], box[best])} * box[i].size()) {
        best = i;
      }
    }
    return best;
  }

  static Int128 take_highest_rise(Vector<Step>& steps) {
    std::sort(steps.begin(), steps.end(), [](Step a, Step b) { return a.position < b.position; });
    Int128 level = 0;
    Int128 highest = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      level += steps[i].amount;
      if (i + 1 == steps.size() || steps[i + 1].position != steps[i].position) {
        highest = std::max(highest, level);
      }
    }
    steps.clear();
    return highest;
  }

  Tree tree_;
  const RunOptions& run_;
  std::size_t scan_size_;
  std::uint64_t labelled_ = 0;
  // The query in progress.
  BoxView query_;
  std::int64_t best_ = 0;
  Vector<Visit> visits_;
  Vector<std::pair<std::int64_t, std::size_t>> queue_;
  Vector<std::size_t> opened_;
  std::array<Vector<Step>, max_dimensions> steps_;
};

}  // namespace

SolverPointer make_adaptive_max(const Job& job, Watch watch) {
  return std::make_unique<AdaptiveMax>(job, std::move(watch));
}

}  // namespace pathcount::grid
