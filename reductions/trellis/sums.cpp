// A cell holds the value of the later of its row's and its column's last sets, plus the adds after
// both. "Later" between a row and a column is an inversion between their times, so for each axis:
//
// - The cells that its sets win are inversions between its runs' set times, weighing width times
//   value, and the other axis's, weighing width.
// - Its adds lie in a segment tree over its runs, latest first in each node. Those that outlast a
//   run's own set are a prefix of each node above the run: an entry, weighing the run's width. They
//   count where they outlast the other axis's set too: indexed inversions between negated times.
//
// That sums whole runs. All rows of a run are alike, so part of a run is a share of the whole.
#include "trellis/sums.hpp"

#include <algorithm>
#include <numeric>

#include "arrays/split.hpp"

namespace pathcount::trellis {
namespace {

using arrays::ArrayPair;
using arrays::Form;
using arrays::length;

/// The sets or the adds of one axis: a target, and how to ask it about a box of runs.
struct Share {
  arrays::Combination<RangePair> target;
  bool own_columns;
  bool own_is_first;
  arrays::IndexMap own_starts;  // of each run's positions or entries; many runs have none

  [[nodiscard]] RangePair query(Range own, Range other) const {
    own = arrays::mapped(own, own_starts);
    return own_is_first ? RangePair{own, other} : RangePair{other, own};
  }
  [[nodiscard]] bool involves(std::int64_t run) const {
    return own_starts[run] != own_starts[run + 1];
  }
};

std::vector<Int128> widths_of(const Runs& runs) {
  std::vector<Int128> widths(runs.count());
  for (std::size_t run = 0; run < widths.size(); ++run) widths[run] = runs.width(run);
  return widths;
}

Share share_of_sets(const Runs& own, const Runs& other, bool own_columns,
                    const arrays::Builder& build) {
  ArrayPair shape{{}, {other.set_times}};
  arrays::LongWeights weights{std::vector<Int128>(), widths_of(other), {}};
  shape.first.values.reserve(own.count());
  weights[0].reserve(own.count());
  arrays::IndexMap starts(own.count() + 1);
  for (std::size_t run = 0; run < own.count(); ++run) {
    if (own.set_values[run] != 0) {
      shape.first.values.push_back(own.set_times[run]);
      weights[0].push_back(Int128{own.width(run)} * own.set_values[run]);
    }
    starts[run + 1] = length(weights[0]);
  }
  return {arrays::split_into_limbs(std::move(shape), weights, Form::two_ranges, build), own_columns,
          true, std::move(starts)};
}

/// Calls visit(node) on the nodes that tile `range`, in a tree whose leaves start at `leaves`.
template <class Visit>
void for_each_base_node(Range range, std::int64_t leaves, const Visit& visit) {
  for (std::int64_t lo = range.lo + leaves, hi = range.hi + leaves; lo < hi; lo /= 2, hi /= 2) {
    if (lo % 2 == 1) visit(lo++);
    if (hi % 2 == 1) visit(--hi);
  }
}

Share share_of_adds(const Runs& own, const Runs& other, bool own_columns,
                    const arrays::Builder& build) {
  ArrayPair shape{{other.set_times}, {}};
  for (std::int64_t& time : shape.first.values) time = -time;
  arrays::LongWeights weights{widths_of(other), {}, {}};

  const std::int64_t leaves = length(own.set_times);
  arrays::IndexMap starts(2 * leaves + 2);
  for (const VisibleAdd& add : own.adds) {
    for_each_base_node(add.runs, leaves, [&](std::int64_t node) { ++starts[node + 2]; });
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  auto& lists = shape.second.values;
  lists.resize(starts.back());
  weights[1].resize(starts.back());
  for (const VisibleAdd& add : own.adds) {
    for_each_base_node(add.runs, leaves, [&](std::int64_t node) {
      const std::int64_t place = starts[node + 1]++;
      lists[place] = -add.time;
      weights[1][place] = add.amount;
    });
  }

  arrays::IndexMap entry_starts(leaves + 1);
  shape.entries.reserve(lists.size());
  weights[2].reserve(lists.size());
  for (std::int64_t run = 0; run < leaves; ++run) {
    for (std::int64_t node = run + leaves; node != 0; node /= 2) {
      const auto end = std::lower_bound(lists.begin() + starts[node],
                                        lists.begin() + starts[node + 1], -own.set_times[run]);
      const Range later{starts[node], end - lists.begin()};
      if (later.empty()) continue;
      shape.entries.push_back({later});
      weights[2].push_back(own.width(run));
    }
    entry_starts[run + 1] = length(shape.entries);
  }
  shape.entry_stops = entry_starts;
  return {arrays::split_into_limbs(std::move(shape), weights, Form::indexed, build), own_columns,
          false, std::move(entry_starts)};
}

/// The fraction covered / width of some whole runs.
struct Piece {
  Range runs;
  std::int64_t covered = 1;
  std::int64_t width = 1;
};

/// One side of a box: a stretch of whole runs and up to two partly covered ones.
class Pieces {
 public:
  Pieces(const Runs& runs, Range side) {
    if (side.empty()) return;
    const auto& cuts = runs.cuts;
    const auto after_lo = std::upper_bound(cuts.begin(), cuts.end(), side.lo);
    Range whole{after_lo - cuts.begin() - 1,
                std::lower_bound(after_lo, cuts.end(), side.hi) - cuts.begin()};
    const auto take_if_partial = [&](std::int64_t run) {
      const std::int64_t covered = std::min(side.hi, cuts[run + 1]) - std::max(side.lo, cuts[run]);
      if (covered == runs.width(run)) return false;
      pieces_[count_++] = {{run, run + 1}, covered, runs.width(run)};
      return true;
    };
    if (take_if_partial(whole.lo)) ++whole.lo;
    if (!whole.empty() && take_if_partial(whole.hi - 1)) --whole.hi;
    if (!whole.empty()) pieces_[count_++] = {whole};
  }

  [[nodiscard]] const Piece* begin() const { return pieces_.data(); }
  [[nodiscard]] const Piece* end() const { return pieces_.data() + count_; }

 private:
  std::array<Piece, 3> pieces_;
  std::size_t count_ = 0;
};

template <class Number>
Number covered_part(const Number& whole, const Piece& piece) {
  if (piece.width == 1) return whole;
  const Number each = whole / piece.width;
  if (each * piece.width != whole) {
    throw Error("an inversion solver gave a sum that is no multiple of its run's width");
  }
  return each * piece.covered;
}

template <class Number>
class SumSolver final : public arrays::PairSolver {
 public:
  SumSolver(std::array<Runs, 2> runs, std::shared_ptr<const Targets> targets)
      : runs_(std::move(runs)), targets_(std::move(targets)) {}

 private:
  void answer(std::span<const RangePair> queries, std::span<Int128> answers) override {
    arrays::check_queries(queries, {runs_[0].cuts.back(), runs_[1].cuts.back()});
    if (table_.empty()) prepare(queries.size());
    if (!table_.empty()) {
      for (std::size_t i = 0; i < queries.size(); ++i) {
        answers[i] = sum_box(queries[i], [&](RangePair box) { return look_up(box); });
      }
      return;
    }
    std::vector<RangePair> boxes;
    for (const RangePair& query : queries) {
      const Pieces columns(runs_[1], query.second);
      for (const Piece& row : Pieces(runs_[0], query.first)) {
        for (const Piece& column : columns) boxes.push_back({row.runs, column.runs});
      }
    }
    const std::vector<Number> sums = ask_shares(boxes);
    auto next = sums.begin();
    for (std::size_t i = 0; i < queries.size(); ++i) {
      answers[i] = sum_box(queries[i], [&](RangePair) { return *next++; });
    }
  }

  template <class SumOfRuns>
  [[nodiscard]] Int128 sum_box(RangePair box, const SumOfRuns& sum_of_runs) const {
    const Pieces columns(runs_[1], box.second);
    Number total = 0;
    for (const Piece& row : Pieces(runs_[0], box.first)) {
      Number strip = 0;
      for (const Piece& column : columns) {
        strip += covered_part<Number>(sum_of_runs({row.runs, column.runs}), column);
      }
      total += covered_part(strip, row);
    }
    return arrays::to_answer(total);
  }

  void prepare(std::size_t queries) {
    if (asked_ == 0) build_shares();
    asked_ += queries;
    const TableLimits& limits = targets_->limits;
    const std::size_t rows = runs_[0].count(), columns = runs_[1].count();
    if (rows * columns > std::min(limits.at_once + limits.for_each_query * asked_, limits.most)) {
      return;
    }
    std::vector<Number> table(rows * columns);
    for (Share& share : shares_) add_corners(share, table);
    table_ = std::move(table);
    shares_ = std::vector<Share>();
    for (Runs& runs : runs_) runs = {std::move(runs.cuts), {}, {}, {}};
  }

  /// A run that `share` does not involve repeats the sums of the one before it.
  void add_corners(Share& share, std::vector<Number>& table) const {
    const std::int64_t rows = length(runs_[0].set_times), columns = length(runs_[1].set_times);
    const std::int64_t own = share.own_columns ? columns : rows;
    const std::int64_t other = share.own_columns ? rows : columns;
    std::vector<RangePair> prefixes;
    prefixes.reserve(std::min(own, share.own_starts.back()) * other);
    for (std::int64_t run = 0; run < own; ++run) {
      if (!share.involves(run)) continue;
      for (std::int64_t y = 1; y <= other; ++y)
        prefixes.push_back(share.query({0, run + 1}, {0, y}));
    }
    std::vector<Number> sums(prefixes.size());
    share.target.solve(prefixes, std::span(sums));
    const std::int64_t own_step = share.own_columns ? 1 : columns;
    const std::int64_t other_step = share.own_columns ? columns : 1;
    for (std::int64_t run = 0, line = -1; run < own; ++run) {
      if (share.involves(run)) ++line;
      for (std::int64_t y = 0; line >= 0 && y < other; ++y) {
        table[run * own_step + y * other_step] += sums[line * other + y];
      }
    }
  }

  void build_shares() {
    std::vector<Share> shares;
    shares.reserve(4);
    for (const bool columns : {false, true}) {
      const Runs &own = runs_[columns ? 1 : 0], &other = runs_[columns ? 0 : 1];
      if (std::any_of(own.set_values.begin(), own.set_values.end(),
                      [](std::int64_t value) { return value != 0; })) {
        shares.push_back(share_of_sets(own, other, columns, targets_->for_sets));
      }
      if (!own.adds.empty())
        shares.push_back(share_of_adds(own, other, columns, targets_->for_adds));
    }
    shares_ = std::move(shares);
  }

  [[nodiscard]] std::vector<Number> ask_shares(std::span<const RangePair> boxes) {
    std::vector<Number> sums(boxes.size()), partial(boxes.size());
    std::vector<RangePair> queries(boxes.size());
    for (Share& share : shares_) {
      for (std::size_t i = 0; i < boxes.size(); ++i) {
        const auto [rows, columns] = boxes[i];
        queries[i] = share.own_columns ? share.query(columns, rows) : share.query(rows, columns);
      }
      share.target.solve(queries, std::span(partial));
      for (std::size_t i = 0; i < boxes.size(); ++i) sums[i] += partial[i];
    }
    return sums;
  }

  [[nodiscard]] Number look_up(RangePair box) const {
    const std::int64_t columns = length(runs_[1].cuts) - 1;
    const auto corner = [&](std::int64_t x, std::int64_t y) -> Number {
      return x == 0 || y == 0 ? Number(0) : table_[(x - 1) * columns + y - 1];
    };
    return corner(box.first.hi, box.second.hi) - corner(box.first.lo, box.second.hi) -
           corner(box.first.hi, box.second.lo) + corner(box.first.lo, box.second.lo);
  }

  std::array<Runs, 2> runs_;
  std::shared_ptr<const Targets> targets_;
  std::vector<Share> shares_;
  std::vector<Number> table_;
  std::size_t asked_ = 0;
};

/// Whether the sums of all shares over all boxes, and of four of those, fit 128 bits.
bool sums_fit_128_bits(const std::array<Runs, 2>& axes) {
  UInt128 largest_set = 0, all_adds = 0;
  for (const Runs& runs : axes) {
    for (const std::int64_t value : runs.set_values) {
      largest_set = std::max(largest_set, magnitude(value));
    }
    for (const VisibleAdd& add : runs.adds) all_adds += magnitude(add.amount);
  }
  const UInt128 area = magnitude(axes[0].cuts.back()) * magnitude(axes[1].cuts.back());
  return arrays::bit_length(area) + arrays::bit_length(largest_set + all_adds) <= 125;
}

}  // namespace

std::unique_ptr<arrays::PairSolver> build_sum_solver(const Trellis& grid,
                                                     std::shared_ptr<const Targets> targets) {
  std::array<Runs, 2> runs = find_runs(grid, static_cast<bool>(targets->for_adds));
  if (sums_fit_128_bits(runs)) {
    return std::make_unique<SumSolver<Int128>>(std::move(runs), std::move(targets));
  }
  return std::make_unique<SumSolver<Wide>>(std::move(runs), std::move(targets));
}

}  // namespace pathcount::trellis
