// add/sum in O(log^(d+1) n) for each operation.
//
// An add is 2^d corners p with signed weights. The sum below a point x is the total, over the
// corners below x, of weight * prod(x_i - p_i). Expanded, that is a polynomial in x whose 2^d
// coefficients are plain sums over those corners, and nested Fenwick trees find such sums. Trees
// over coordinates would take log^d(side) entries a corner, so these are over ranks, and static:
// the corners are kept in O(log n) groups of halving sizes, and small groups are merged and
// rebuilt.
#include <bit>
#include <numeric>

#include "base/run.hpp"
#include "grid/core/solver.hpp"

namespace pathcount::grid {
namespace {

/// Each corner is its coordinates and then its weight.
using Corners = Vector<std::int64_t>;
using Point = std::array<std::int64_t, max_dimensions>;

/// What corners add to the sum of a box that is a prefix, ending at `ends`, in its first `fixed`
/// dimensions.
UInt128 scan_corners(std::span<const std::int64_t> corners, BoxView box, const Point& ends,
                     std::size_t fixed) {
  const std::size_t dimensions = box.size();
  UInt128 total = 0;
  for (std::size_t at = 0; at < corners.size(); at += dimensions + 1) {
    auto term = static_cast<UInt128>(corners[at + dimensions]);
    for (std::size_t i = 0; i < dimensions; ++i) {
      term *= overlap(i < fixed ? Range{0, ends[i]} : box[i], {corners[at + i], Grid::max_side});
    }
    total += term;
  }
  return total;
}

class CornerIndex {
 public:
  CornerIndex(std::span<const std::int64_t> corners, std::size_t dimensions, std::size_t axis,
              std::size_t chunk, const RunOptions& run)
      : axis_(axis), chunk_(chunk) {
    check_stop(run);
    const std::size_t stride = dimensions + 1;
    const std::size_t count = corners.size() / stride;
    Vector<std::pair<std::int64_t, std::size_t>> order(count);
    for (std::size_t i = 0; i < count; ++i) order[i] = {corners[i * stride + axis], i * stride};
    std::sort(order.begin(), order.end(), [](auto a, auto b) { return a.first < b.first; });
    keys_.reserve(count);
    for (const auto& [key, at] : order) keys_.push_back(key);

    if (axis + 1 == dimensions) {
      coefficients_.resize((count + 1) << dimensions);
      for (std::size_t i = 0; i < count; ++i) {
        accumulate(i, corners.subspan(order[i].second, stride));
      }
      return;
    }
    corners_.reserve(corners.size());
    for (const auto& [key, at] : order) {
      corners_.insert(corners_.end(), &corners[at], &corners[at] + stride);
    }
    nodes_.reserve(count / chunk);
    for (std::size_t node = 1; node <= count / chunk; ++node) {
      const std::size_t first = node & (node - 1);
      nodes_.emplace_back(slice(first * chunk, node * chunk, stride), dimensions, axis + 1, chunk,
                          run);
    }
  }

  /// As scan_corners, for corners that are all below `ends` in the earlier dimensions.
  UInt128 sum(BoxView box, Point& ends) const {
    return prefix(box, ends, box[axis_].hi) - prefix(box, ends, box[axis_].lo);
  }

 private:
  [[nodiscard]] std::span<const std::int64_t> slice(std::size_t begin, std::size_t end,
                                                    std::size_t stride) const {
    return std::span(corners_).subspan(begin * stride, (end - begin) * stride);
  }

  /// Coefficient S takes the factor -p_i for each dimension i in S.
  void accumulate(std::size_t rank, std::span<const std::int64_t> corner) {
    const std::size_t dimensions = corner.size() - 1;
    const UInt128* before = &coefficients_[rank << dimensions];
    UInt128* after = &coefficients_[(rank + 1) << dimensions];
    after[0] = static_cast<UInt128>(corner.back());
    for (std::size_t i = 0; i < dimensions; ++i) {
      const std::size_t known = std::size_t{1} << i;
      for (std::size_t subset = 0; subset < known; ++subset) {
        after[known + subset] = -(after[subset] * static_cast<std::uint64_t>(corner[i]));
      }
    }
    for (std::size_t subset = 0; subset >> dimensions == 0; ++subset) {
      after[subset] += before[subset];
    }
  }

  static UInt128 evaluate(const UInt128* coefficients, const Point& ends, std::size_t dimensions) {
    if (dimensions == 0) return *coefficients;
    const std::size_t i = dimensions - 1;
    return evaluate(coefficients, ends, i) * static_cast<std::uint64_t>(ends[i]) +
           evaluate(coefficients + (std::size_t{1} << i), ends, i);
  }

  UInt128 prefix(BoxView box, Point& ends, std::int64_t end) const {
    ends[axis_] = end;
    const std::size_t rank = count_below(keys_, end);
    if (axis_ + 1 == box.size()) {
      return evaluate(&coefficients_[rank << box.size()], ends, box.size());
    }
    UInt128 total =
        scan_corners(slice(rank - rank % chunk_, rank, box.size() + 1), box, ends, axis_ + 1);
    for (std::size_t node = rank / chunk_; node != 0; node &= node - 1) {
      total += nodes_[node - 1].sum(box, ends);
    }
    return total;
  }

  std::size_t axis_;
  std::size_t chunk_;
  Vector<std::int64_t> keys_;
  // The last dimension has running totals; the others have Fenwick nodes over chunks of corners.
  Vector<UInt128> coefficients_;
  Corners corners_;
  Vector<CornerIndex> nodes_;
};

class Fenwick final : public Solver {
 public:
  explicit Fenwick(const Job& job)
      : run_(*job.run), bounds_(job.bounds), chunk_(job.tuning.scan_size) {}

  void update(Update /*kind*/, BoxView box, std::int64_t constant) override {
    for (unsigned uppers = 0; uppers >> box.size() == 0; ++uppers) {
      const std::size_t start = corners_.size();
      bool inside = true;
      for (std::size_t i = 0; i < box.size(); ++i) {
        corners_.push_back((uppers >> i & 1U) != 0 ? box[i].hi : box[i].lo);
        inside = inside && corners_.back() < bounds_[i].hi;
      }
      corners_.push_back(std::popcount(uppers) % 2 == 0 ? constant : -constant);
      if (!inside) corners_.resize(start);
    }
  }

  Int128 query(Query /*kind*/, BoxView box) override {
    if (corners_.size() - indexed() > 4 * chunk_ * (box.size() + 1)) index_the_rest();
    Point ends{};
    UInt128 total = scan_corners(std::span(corners_).subspan(indexed()), box, ends, 0);
    for (const Group& group : groups_) total += group.index.sum(box, ends);
    return static_cast<Int128>(total);
  }

  [[nodiscard]] std::string describe() const override {
    return concat("fenwick: ", corners_.size() / (bounds_.size() + 1), " corners in ",
                  groups_.size(), " groups");
  }

 private:
  struct Group {
    std::size_t begin;
    std::size_t end;
    CornerIndex index;
  };

  [[nodiscard]] std::size_t indexed() const { return groups_.empty() ? 0 : groups_.back().end; }

  void index_the_rest() {
    while (!groups_.empty() &&
           indexed() - groups_.back().begin < 2 * (corners_.size() - indexed())) {
      groups_.pop_back();
    }
    const std::size_t begin = indexed();
    const auto rest = std::span(corners_).subspan(begin);
    groups_.push_back({begin, corners_.size(), CornerIndex(rest, bounds_.size(), 0, chunk_, run_)});
  }

  const RunOptions& run_;
  Box bounds_;
  std::size_t chunk_;
  Corners corners_;
  Vector<Group> groups_;
};

}  // namespace

SolverPointer make_fenwick(const Job& job) {
  return std::make_unique<Fenwick>(job);
}

}  // namespace pathcount::grid
