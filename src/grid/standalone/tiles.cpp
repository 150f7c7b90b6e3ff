// Any updates and queries on a grid whose every cell is stored, for one that starts with values.
//
// A kd-tree halves the longest side down to small tiles. Each node has the extremes and the sum of
// its cells, and a function that they are still owed. Updates keep the order of values, so the
// extremes stay exact. A clamp that bites leaves the sum unknown until a query needs it.
#include "base/run.hpp"
#include "grid/core/clamp.hpp"
#include "grid/core/solver.hpp"

namespace pathcount::grid {
namespace {

/// Calls visit(offset, length) on each row of `part`, for cells stored row by row over `whole`.
template <class Visit>
void for_each_row(BoxView whole, BoxView part, std::size_t offset, const Visit& visit) {
  const auto first = offset * whole[0].size() + (part[0].lo - whole[0].lo);
  if (whole.size() == 1) return visit(first, static_cast<std::size_t>(part[0].size()));
  for (std::int64_t i = 0; i < part[0].size(); ++i) {
    for_each_row(whole.subspan(1), part.subspan(1), first + i, visit);
  }
}

class Tiles final : public Solver {
 public:
  Tiles(const Job& job, std::span<const std::int64_t> values)
      : run_(*job.run), bounds_(job.bounds), tile_size_(2 * job.tuning.scan_size), nodes_(1) {
    cells_.reserve(values.size());
    build(0, bounds_, values);
  }

  void update(Update kind, BoxView box, std::int64_t constant) override {
    update(nodes_[0], bounds_, box, Clamp::of(kind, constant));
  }

  Int128 query(Query kind, BoxView box) override {
    Totals found;
    read(nodes_[0], bounds_, box, kind, found);
    return kind == Query::sum ? found.sum : kind == Query::max ? found.high : found.low;
  }

  [[nodiscard]] std::string describe() const override {
    return concat("tiles: ", cells_.size(), " cells in ", (nodes_.size() + 1) / 2, " tiles");
  }

 private:
  struct Totals {
    Int128 sum = 0;
    std::int64_t low = max_value;
    std::int64_t high = -max_value;

    void add(const Totals& other) {
      *this = {sum + other.sum, std::min(low, other.low), std::max(high, other.high)};
    }
  };

  struct Node {
    Totals totals;
    Clamp owed;
    /// A tile's first cell, or the first of two children.
    std::size_t first = 0;
    bool is_tile = false;
    bool knows_sum = true;
  };

  static Box half(const Box& box, std::size_t side) {
    std::size_t longest = 0;
    for (std::size_t i = 1; i < box.size(); ++i) {
      if (box[i].size() > box[longest].size()) longest = i;
    }
    const auto [lo, hi] = box[longest];
    const std::int64_t middle = lo + (hi - lo) / 2;
    return box.with(longest, side == 0 ? Range{lo, middle} : Range{middle, hi});
  }

  void build(std::size_t at, const Box& box, std::span<const std::int64_t> values) {
    check_stop(run_);
    nodes_[at].is_tile = times_volume(1, box) <= tile_size_;
    nodes_[at].first = nodes_[at].is_tile ? cells_.size() : nodes_.size();
    if (nodes_[at].is_tile) {
      for_each_row(bounds_, box, 0, [&](std::size_t offset, std::size_t length) {
        cells_.insert(cells_.end(), &values[offset], &values[offset] + length);
      });
    } else {
      nodes_.resize(nodes_.size() + 2);
      for (const std::size_t side : {0, 1}) build(nodes_[at].first + side, half(box, side), values);
    }
    pull(nodes_[at], box);
  }

  [[nodiscard]] Totals totals_of(std::size_t first, std::size_t length) const {
    Totals totals;
    for (const std::int64_t value : std::span(cells_).subspan(first, length)) {
      totals.add({value, value, value});
    }
    return totals;
  }

  void change(std::size_t first, std::size_t length, Clamp function) {
    for (std::int64_t& value : std::span(cells_).subspan(first, length)) value = function(value);
  }

  static bool leaves_alone(const Node& node, const Clamp& function) {
    return function.shift == 0 && function.floor <= node.totals.low &&
           function.ceiling >= node.totals.high;
  }

  static void apply(Node& node, const Box& box, const Clamp& function) {
    auto& [sum, low, high] = node.totals;
    const bool shifts =
        function(low) - low == function.shift && function(high) - high == function.shift;
    low = function(low);
    high = function(high);
    node.owed = node.owed.then(function);
    node.knows_sum = low == high || (node.knows_sum && shifts);
    if (!node.knows_sum) return;
    sum = low == high ? times_volume<Int128>(low, box)
                      : sum + times_volume<Int128>(function.shift, box);
  }

  void push(Node& node, const Box& box) {
    if (node.owed.is_identity()) return;
    if (node.is_tile) {
      change(node.first, times_volume<std::size_t>(1, box), node.owed);
    } else {
      for (const std::size_t side : {0, 1})
        apply(nodes_[node.first + side], half(box, side), node.owed);
    }
    node.owed = {};
  }

  void pull(Node& node, const Box& box) {
    if (node.is_tile) {
      node.totals = totals_of(node.first, times_volume<std::size_t>(1, box));
      node.knows_sum = true;
      return;
    }
    node.totals = nodes_[node.first].totals;
    node.totals.add(nodes_[node.first + 1].totals);
    node.knows_sum = nodes_[node.first].knows_sum && nodes_[node.first + 1].knows_sum;
  }

  void update(Node& node, const Box& box, BoxView changed, const Clamp& function) {
    if (!meets(changed, box) || leaves_alone(node, function)) return;
    if (covers(changed, box)) return apply(node, box, function);
    push(node, box);
    if (node.is_tile) {
      for_each_row(box, intersect(box, changed), 0, [&](std::size_t offset, std::size_t length) {
        change(node.first + offset, length, function);
      });
    } else {
      check_stop(run_);
      for (const std::size_t side : {0, 1}) {
        update(nodes_[node.first + side], half(box, side), changed, function);
      }
    }
    pull(node, box);
  }

  void read(Node& node, const Box& box, BoxView asked, Query kind, Totals& found) {
    const auto [sum, low, high] = node.totals;
    if (!meets(asked, box) || (kind == Query::max && high <= found.high) ||
        (kind == Query::min && low >= found.low)) {
      return;
    }
    if (low == high) return found.add({times_overlap<Int128>(low, asked, box), low, high});
    const bool covered = covers(asked, box);
    if (covered && (node.knows_sum || kind != Query::sum)) return found.add(node.totals);
    push(node, box);
    if (!node.is_tile) {
      check_stop(run_);
      for (const std::size_t side : {0, 1}) {
        read(nodes_[node.first + side], half(box, side), asked, kind, found);
      }
      if (!node.knows_sum) pull(node, box);
    } else if (covered) {
      pull(node, box);
      found.add(node.totals);
    } else {
      for_each_row(box, intersect(box, asked), 0, [&](std::size_t offset, std::size_t length) {
        found.add(totals_of(node.first + offset, length));
      });
    }
  }

  const RunOptions& run_;
  Box bounds_;
  std::size_t tile_size_;
  Vector<Node> nodes_;
  /// Tile by tile, and row by row in each.
  Vector<std::int64_t> cells_;
};

}  // namespace

SolverPointer make_tiles(const Job& job, std::span<const std::int64_t> values) {
  return std::make_unique<Tiles>(job, values);
}

}  // namespace pathcount::grid
