// add/sum in two dimensions, offline, in O(n log^2 n) time and linear space.
//
// Halve the script. What the adds of its first half give the queries of its second is one sweep
// along x, and the rest is the same problem in each half. An add is four corners p with signed
// weights, and the sum below a point is the total of weight * (x - p.x) * (y - p.y) over the
// corners below it: a polynomial, whose four coefficients a Fenwick tree over y sums.
#include <numeric>

#include "base/run.hpp"
#include "grid/offline/offline.hpp"
#include "grid/offline/ranks.hpp"

namespace pathcount::grid {
namespace {

class TimeHalving {
 public:
  TimeHalving(const Job& job, const Script& script, std::span<UInt128> answers)
      : job_(job), answers_(answers) {
    steps_.reserve(script.size());
    script.for_each({Query::sum}, [&](const Script::Step& step) { steps_.push_back(step); });
  }

  void run() {
    const auto rank_ends = [&](Range Script::Step::*side) {
      Vector<std::int64_t> ends;
      ends.reserve(2 * steps_.size());
      for (const Script::Step& step : steps_)
        ends.insert(ends.end(), {(step.*side).lo, (step.*side).hi});
      return rank_coordinates(ends);
    };
    Vector<Edge> edges;
    std::size_t rank_count = 0;
    {
      const Vector<std::uint32_t> by_x = rank_ends(&Script::Step::x).order;
      const Ranked y = rank_ends(&Script::Step::y);
      edges.reserve(by_x.size());
      for (const std::uint32_t end : by_x) {
        edges.push_back({end, y.ranks[end & ~1U], y.ranks[end | 1U]});
      }
      rank_count = y.cuts.size();
    }
    spare_.resize(edges.size());
    solve(0, edges, rank_count);
  }

 private:
  /// A box's side at one end of its x range. Step i has the ends 2i and 2i + 1.
  struct Edge {
    std::uint32_t end;
    std::uint32_t lo_rank;
    std::uint32_t hi_rank;
  };

  /// The sums of weight, weight * p.x, weight * p.y and weight * p.x * p.y.
  struct Moments {
    UInt128 plain = 0, by_x = 0, by_y = 0, by_both = 0;

    void operator+=(const Moments& other) {
      plain += other.plain;
      by_x += other.by_x;
      by_y += other.by_y;
      by_both += other.by_both;
    }
  };

  /// `edges` are those of the steps from `first` on, in the order of x.
  void solve(std::size_t first, std::span<Edge> edges, std::size_t rank_count) {
    check_stop(*job_.run);
    const auto steps = std::span(steps_).subspan(first, edges.size() / 2);
    const auto is_query = [](const Script::Step& step) { return step.query.has_value(); };
    if (std::is_partitioned(steps.begin(), steps.end(), is_query)) return;
    if (steps.size() <= 2 * job_.tuning.scan_size) return compare_all(steps);

    const std::size_t middle = first + steps.size() / 2;
    sweep(edges, 2 * middle, rank_count);
    Edge *earlier = edges.data(), *later = spare_.data();
    for (const Edge edge : edges) {
      const bool is_earlier = edge.end < 2 * middle;
      *earlier = *later = edge;
      earlier += is_earlier ? 1 : 0;
      later += is_earlier ? 0 : 1;
    }
    std::copy(spare_.data(), later, earlier);
    const std::size_t split = 2 * (middle - first);
    solve(first, edges.first(split), renumber(edges.first(split), rank_count));
    solve(middle, edges.subspan(split), renumber(edges.subspan(split), rank_count));
  }

  void compare_all(std::span<const Script::Step> steps) {
    adds_.clear();
    for (const Script::Step& step : steps) {
      if (!step.query) {
        adds_.push_back(&step);
        continue;
      }
      UInt128 sum = 0;
      for (const Script::Step* add : adds_) {
        sum +=
            static_cast<UInt128>(add->constant) * overlap(add->x, step.x) * overlap(add->y, step.y);
      }
      answers_[step.constant] += sum;
    }
  }

  /// Closes the gaps between the ranks, so that the Fenwick trees shrink with the halves.
  std::size_t renumber(std::span<Edge> edges, std::size_t rank_count) {
    below_.assign(rank_count + 1, 0);
    for (const Edge edge : edges) below_[edge.lo_rank] = below_[edge.hi_rank] = 1;
    std::exclusive_scan(below_.begin(), below_.end(), below_.begin(), std::uint32_t{0});
    for (Edge& edge : edges) edge = {edge.end, below_[edge.lo_rank], below_[edge.hi_rank]};
    return below_.back();
  }

  void sweep(std::span<const Edge> edges, std::size_t first_later_end, std::size_t rank_count) {
    // Only the adds' ranks need a place in the tree.
    below_.assign(rank_count + 1, 0);
    active_.clear();
    for (const Edge edge : edges) {
      const bool is_query = steps_[edge.end / 2].query.has_value();
      if (is_query != (edge.end >= first_later_end)) continue;
      active_.push_back(edge);
      if (!is_query) below_[edge.lo_rank] = below_[edge.hi_rank] = 1;
    }
    std::exclusive_scan(below_.begin(), below_.end(), below_.begin(), std::uint32_t{0});
    tree_.assign(below_.back() + 1, {});
    for (const Edge edge : active_) {
      const Script::Step& step = steps_[edge.end / 2];
      const bool opens = edge.end % 2 == 0;
      const auto x = static_cast<std::uint64_t>(opens ? step.x.lo : step.x.hi);
      if (step.query) {
        const UInt128 strip = sum_below(x, step.y.hi, below_[edge.hi_rank]) -
                              sum_below(x, step.y.lo, below_[edge.lo_rank]);
        answers_[step.constant] += opens ? -strip : strip;
      } else {
        const auto weight = static_cast<UInt128>(opens ? step.constant : -step.constant);
        add_corner(weight, x, step.y.lo, below_[edge.lo_rank]);
        add_corner(-weight, x, step.y.hi, below_[edge.hi_rank]);
      }
    }
  }

  void add_corner(UInt128 weight, std::uint64_t x, std::uint64_t y, std::size_t place) {
    const Moments corner{weight, weight * x, weight * y, weight * x * y};
    for (std::size_t node = place + 1; node < tree_.size(); node += node & -node)
      tree_[node] += corner;
  }

  [[nodiscard]] UInt128 sum_below(std::uint64_t x, std::uint64_t y, std::size_t places) const {
    Moments sums;
    for (std::size_t node = places; node != 0; node &= node - 1) sums += tree_[node];
    return (sums.plain * x - sums.by_x) * y - sums.by_y * x + sums.by_both;
  }

  const Job& job_;
  std::span<UInt128> answers_;
  Vector<Script::Step> steps_;
  // Working space.
  Vector<Edge> spare_;
  Vector<Edge> active_;
  Vector<std::uint32_t> below_;
  Vector<Moments> tree_;
  Vector<const Script::Step*> adds_;
};

}  // namespace

void answer_by_time_halving(const Job& job, const Script& script, std::span<UInt128> answers) {
  TimeHalving(job, script, answers).run();
}

}  // namespace pathcount::grid
