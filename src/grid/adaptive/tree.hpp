// A space partition that does no work until a query needs it.
//
// Each node is a box with a log of the updates that its children have not seen, and with bounds on
// its values. An update only joins the root's log. A query opens a node when its bounds or summary
// do not settle the matter: that cuts the node if it is a leaf, and hands the log down one level.
// Three things keep the tree far smaller than the arrangement of the boxes:
//   - updates that cover a node are composed into one, and one that leaves its values equal frees
//     everything below it;
//   - the bounds show many chmin and chmax updates to do nothing, or to be sets;
//   - the solvers on top answer many leaves straight from their logs.
// Cuts are at medians, and a subtree whose cut has become lopsided is rebuilt from the history. So
// is one that turns out to be a trellis, if the solver on top would rather have it as one leaf.
#pragma once

#include <bit>

#include "base/run.hpp"
#include "grid/core/clamp.hpp"
#include "grid/core/solver.hpp"
#include "grid/stripes/stripe.hpp"

namespace pathcount::grid {

struct LogEntry {
  std::int64_t constant;
  /// Its number in the history. Meaningless without `faces`.
  std::uint32_t update;
  /// Those of its faces that are inside the node. With none, it covers the node.
  Faces faces;
  Update kind;
};

struct Cut {
  std::size_t dimension;
  std::int64_t position;
};

/// A median of the faces in `log`, in the dimension that has most. If `corners_first`, only the
/// faces of boxes that are not piles count, while there are any.
Cut choose_cut(std::span<const LogEntry> log, const History& history, bool corners_first,
               Vector<std::int64_t>& scratch);

/// `Summary` is what a solver knows about a node. It starts, and is reset, as Summary(value, box)
/// for equal values, and hears of each update through on_update before the node's bounds change.
template <class Summary>
class AdaptiveTree {
 public:
  struct Children;

  struct Node {
    /// The node's values are those of its children, or `start` in a leaf, after `log` and `tail`.
    Vector<LogEntry> log;
    Clamp tail;
    /// No value is below `low` or above `high`.
    std::int64_t low = 0;
    std::int64_t high = 0;
    std::unique_ptr<Children> children;
    std::int64_t start = 0;
    /// The inner faces received so far.
    std::uint64_t load = 0;
    /// Among the log's entries: those that are not piles, and those that are not adds.
    std::uint32_t corners = 0;
    std::uint32_t non_adds = 0;
    bool has_clamps = false;
    /// Whether it has logged no corner and no add.
    bool is_trellis = true;
    Summary summary;
  };

  struct Children : Metered {
    std::array<Node, 2> nodes;
    Cut cut{};
    std::uint64_t load_at_cut = 0;

    [[nodiscard]] Box box(const Box& parent, std::size_t side) const {
      const Range whole = parent[cut.dimension];
      return parent.with(cut.dimension,
                         side == 0 ? Range{whole.lo, cut.position} : Range{cut.position, whole.hi});
    }
  };

  AdaptiveTree(const Job& job, Watch watch)
      : bounds_(job.bounds), history_(job.dimensions()), run_(*job.run), watch_(std::move(watch)) {
    make_uniform(root_, bounds_, 0);
  }

  [[nodiscard]] Node& root() { return root_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] const History& history() const { return history_; }

  void update(Update kind, BoxView box, std::int64_t constant) {
    const std::uint32_t id = history_.push(kind, box, constant);
    receive(root_, bounds_, {constant, id, inner_faces(box, bounds_), kind});
  }

  /// Brings the children of a node up to date, making them if need be, and returns them. Returns
  /// null if the values turn out to be equal. All of the node's ancestors must be open.
  Children* open(Node& node, const Box& box, bool corners_first) {
    if (is_lopsided(node)) rebuild(node, box);
    if (node.low == node.high) return nullptr;
    if (!node.children) divide(node, box, corners_first);
    spend(1 + node.log.size());
    if (!node.log.empty() || !node.tail.is_identity()) hand_down(node, box);
    return node.children.get();
  }

  /// Makes a node one leaf again, unless too little work has been done since the last rebuild to
  /// pay for that. Returns whether it did.
  bool fold(Node& node, const Box& box) {
    if (!may_rebuild()) return false;
    rebuild(node, box);
    return true;
  }

  /// For an entry of a log that has no corners.
  [[nodiscard]] Stripe stripe(const LogEntry& entry, const Box& box) const {
    return to_stripe(entry.kind, entry.faces == 0 ? box : history_.box(entry.update),
                     entry.constant, entry.faces, box);
  }

  /// Tightens the bounds of an open node from its children's. Returns whether it still has them.
  bool close(Node& node, const Box& box) {
    const auto& children = node.children->nodes;
    node.low = std::max(node.low, std::min(children[0].low, children[1].low));
    node.high = std::min(node.high, std::max(children[0].high, children[1].high));
    if (node.low != node.high) return true;
    make_uniform(node, box, node.low);
    return false;
  }

  void spend(std::uint64_t work) {
    constexpr std::uint64_t between_checks = 1U << 14U;
    work_ += work;
    if (work_ < next_check_) return;
    next_check_ = work_ + std::min(work_, between_checks);
    check_stop(run_);
    if (watch_) watch_(work_);
  }

  [[nodiscard]] std::string describe() const {
    return concat("adaptive: ", cuts_, " cuts, ", rebuilds_, " subtrees rebuilt, ", work_,
                  " steps");
  }

 private:
  static void clear_log(Node& node) {
    // Small logs keep their memory, as they are soon filled again.
    if (node.log.capacity() > 16) node.log = Vector<LogEntry>();
    node.log.clear();
    node.tail = {};
    node.corners = node.non_adds = 0;
    node.has_clamps = false;
  }

  static void make_uniform(Node& node, const Box& box, std::int64_t value) {
    clear_log(node);
    node.children.reset();
    node.start = node.low = node.high = value;
    node.load = 0;
    node.is_trellis = true;
    node.summary = Summary(value, box);
  }

  static void append(Node& node, const LogEntry& entry) {
    if (node.log.capacity() == 0) node.log.reserve(4);
    node.log.push_back(entry);
    node.corners += has_corner(entry.faces) ? 1 : 0;
    node.is_trellis &= !has_corner(entry.faces) && entry.kind != Update::add;
    node.non_adds += entry.kind == Update::add ? 0 : 1;
    node.has_clamps |= entry.kind == Update::chmin || entry.kind == Update::chmax;
  }

  static void flush_tail(Node& node) {
    node.tail.for_each_step([&](Update kind, std::int64_t c) { append(node, {c, 0, 0, kind}); });
    node.tail = {};
  }

  void receive(Node& node, const Box& box, LogEntry entry) {
    const std::int64_t c = entry.constant;
    if (entry.kind != Update::add) {
      const bool lowers = entry.kind != Update::chmax && c < node.high;
      const bool raises = entry.kind != Update::chmin && c > node.low;
      if (!lowers && !raises) return;
      if (lowers ? c <= node.low : c >= node.high) entry.kind = Update::set;
    }
    node.summary.on_update(entry, node.high, box, history_);
    const Clamp function = Clamp::of(entry.kind, c);
    const std::int64_t low = function(node.low);
    const std::int64_t high = function(node.high);

    if (entry.faces == 0) {
      node.tail = node.tail.then(function);
      node.low = low;
      node.high = high;
      if (low == high) make_uniform(node, box, low);
      if (node.tail.is_constant()) make_uniform(node, box, node.tail.floor);
      return;
    }
    node.low = std::min(node.low, low);
    node.high = std::max(node.high, high);
    // An add may overtake a tail of adds, provided that no value passes max_value on the way.
    const bool overtakes =
        entry.kind == Update::add && node.tail.is_shift() &&
        std::max(node.high - node.tail.shift, node.tail.shift - node.low) < max_value;
    if (!overtakes && !node.tail.is_identity()) flush_tail(node);
    append(node, entry);
    node.load += static_cast<unsigned>(std::popcount(entry.faces));
  }

  void divide(Node& node, const Box& box, bool corners_first) {
    spend(16 + node.log.size());
    auto children = std::make_unique<Children>();
    children->cut = choose_cut(node.log, history_, corners_first, scratch_);
    children->load_at_cut = node.load;
    for (const std::size_t side : {0, 1}) {
      make_uniform(children->nodes[side], children->box(box, side), node.start);
    }
    node.children = std::move(children);
    node.summary.on_divide();
    ++cuts_;
  }

  void hand_down(Node& node, const Box& box) {
    flush_tail(node);
    Children& children = *node.children;
    const std::size_t dimension = children.cut.dimension;
    const std::int64_t x = children.cut.position;
    const Faces lower = lower_face(dimension);
    const Faces upper = upper_face(dimension);
    const std::array boxes{children.box(box, 0), children.box(box, 1)};
    for (const LogEntry& entry : node.log) {
      const Range side = (entry.faces & (lower | upper)) == 0
                             ? box[dimension]
                             : history_.box(entry.update)[dimension];
      const auto pass = [&](std::size_t child, Faces lost) {
        LogEntry part = entry;
        part.faces &= static_cast<Faces>(~lost);
        receive(children.nodes[child], boxes[child], part);
      };
      if (side.lo < x) pass(0, side.hi >= x ? upper : 0);
      if (side.hi > x) pass(1, side.lo <= x ? lower : 0);
    }
    clear_log(node);
    for (Node& child : children.nodes) {
      child.low = std::max(child.low, node.low);
      child.high = std::min(child.high, node.high);
    }
  }

  /// Rebuilding reads the whole history, so it waits until as much other work has been done.
  [[nodiscard]] bool may_rebuild() const { return work_ - work_at_rebuild_ >= history_.size(); }

  /// A median cut leaves each child at most 1 - 1/(2d) of the load.
  [[nodiscard]] bool is_lopsided(const Node& node) const {
    if (!node.children || node.load < 2 * node.children->load_at_cut + 32) return false;
    const auto& children = node.children->nodes;
    const std::uint64_t heavier = std::max(children[0].load, children[1].load);
    return heavier > node.load - node.load / (4 * bounds_.size()) && may_rebuild();
  }

  void rebuild(Node& node, const Box& box) {
    const std::int64_t low = node.low;
    const std::int64_t high = node.high;
    make_uniform(node, box, 0);
    for (std::uint32_t id = 0; id < history_.size(); ++id) {
      if (!meets(history_.box(id), box)) continue;
      receive(node, box,
              {history_.constant(id), id, inner_faces(history_.box(id), box), history_.kind(id)});
    }
    node.low = std::max(node.low, low);
    node.high = std::min(node.high, high);
    spend(history_.size() / 2);
    work_at_rebuild_ = work_;
    ++rebuilds_;
  }

  Box bounds_;
  History history_;
  const RunOptions& run_;
  Watch watch_;
  Node root_;
  Vector<std::int64_t> scratch_;
  std::uint64_t work_ = 0;
  std::uint64_t next_check_ = 0;
  std::uint64_t work_at_rebuild_ = 0;
  std::uint64_t cuts_ = 0;
  std::uint64_t rebuilds_ = 0;
};

}  // namespace pathcount::grid
