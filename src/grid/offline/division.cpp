// {add,set}/sum in two dimensions, offline: the list of operations is divided as a kd-tree, depth
// first, until every update in a cell is a stripe.
//
// A cell's list holds little more than the operations with a face inside it. Updates that cover the
// cell are composed, and settle their share of each query on the spot. Queries that cover it, with
// no other update between them, become one. Updates that a set buries before any query go. So each
// operation reaches about sqrt(n) cells, and only one path of lists is in memory at a time.
#include <mutex>

#include "base/parallel.hpp"
#include "base/run.hpp"
#include "grid/offline/offline.hpp"
#include "grid/stripes/sums.hpp"
#include "grid/trees/algebras.hpp"

namespace pathcount::grid {
namespace {

using Rectangle = std::array<Range, 2>;

struct Item {
  /// Clipped to the cell.
  Rectangle box;
  /// Of a query, the number of the total that takes its answer.
  std::int64_t constant;
  Update kind;
  bool is_query;
  Faces faces;

  /// Field by field: a copy built on the stack would be read back in wider pieces, which stalls.
  void assign(const Item& outer, Range x, Range y, Faces inner) {
    box[0].lo = x.lo, box[0].hi = x.hi, box[1].lo = y.lo, box[1].hi = y.hi;
    constant = outer.constant, kind = outer.kind, is_query = outer.is_query, faces = inner;
  }
};

class Divider {
 public:
  Divider(const Job& job, std::size_t totals)
      : job_(job), totals_(totals), leaf_(job, job.bounds, 0) {}

  [[nodiscard]] const Vector<UInt128>& totals() const { return totals_; }

  /// Adds to each query's total its sum within `cell`. So many levels are shared among threads.
  void solve(std::span<const Item> outer, const Rectangle& cell, std::size_t depth, int forks) {
    check_stop(*job_.run);
    if (depth == levels_.size()) levels_.push_back(std::make_unique<Level>());
    Level& level = *levels_[depth];
    const std::size_t outer_totals = totals_.size();
    const std::span<const Item> items = narrow(outer, cell, level);
    if (const auto halves = divide(items, cell)) {
      if (forks > 0 && items.size() > 32 * job_.tuning.scan_size) {
        solve_in_parallel(items, *halves, forks - 1);
      } else {
        for (const Rectangle& half : *halves) solve(items, half, depth + 1, 0);
      }
    } else {
      solve_stripes(items, cell);
    }
    for (const auto& [total, part] : level.merged) totals_[total] += totals_[part];
    totals_.resize(outer_totals);
  }

 private:
  struct Level : Metered {
    Vector<Item> items;
    /// The totals of queries that cover the cell, each with that of the query that stands for it.
    Vector<std::pair<std::size_t, std::size_t>> merged;
  };

  /// The list for `cell`, which starts with a set of all of it.
  std::span<const Item> narrow(std::span<const Item> outer, const Rectangle& cell, Level& level) {
    // Each item here stands for one or more of `outer`, but for the first.
    if (level.items.size() < outer.size() + 2) level.items = Vector<Item>(outer.size() * 9 / 8 + 2);
    const std::span<Item> items = level.items;
    std::size_t count = 0;
    level.merged.clear();
    const Range across = cell[0], down = cell[1];
    AffineSum::Tag covering{0, true};
    // Updates after this many items have met no query yet.
    std::size_t read = 0;
    std::size_t whole_query = 0;
    bool has_whole_query = false;
    for (const Item& item : outer) {
      const Range x = intersect(item.box[0], across), y = intersect(item.box[1], down);
      const bool inside = std::min(x.size(), y.size()) > 0;
      // As inner_faces, without its branches.
      const auto faces =
          static_cast<Faces>(unsigned{x.lo != across.lo} | unsigned{x.hi != across.hi} << 1U |
                             unsigned{y.lo != down.lo} << 2U | unsigned{y.hi != down.hi} << 3U);
      if (covering.is_identity() && (faces | unsigned{!inside}) != 0) {
        // Nearly all items are just kept or dropped, and no branch could predict which.
        items[count].assign(item, x, y, faces);
        count += std::size_t{inside};
        read = std::max(read, count * (std::size_t{inside} & std::size_t{item.is_query}));
        has_whole_query &= inside <= item.is_query;
        continue;
      }
      if (!inside) continue;
      if (item.is_query) {
        if (covering.constant != 0)
          totals_[item.constant] += times_volume(covering.constant, std::array{x, y});
        if (covering.overwrites) continue;
        if (faces != 0) {
          items[count++].assign(item, x, y, faces);
        } else {
          if (!std::exchange(has_whole_query, true)) {
            whole_query = totals_.size();
            totals_.push_back(0);
            items[count].assign(item, x, y, 0);
            items[count++].constant = static_cast<std::int64_t>(whole_query);
          }
          level.merged.emplace_back(item.constant, whole_query);
        }
        read = count;
      } else if (faces == 0) {
        covering = covering.then(AffineSum::Tag::of(item.kind, item.constant));
        if (item.kind == Update::set) count = read;
      } else {
        if (!covering.is_identity()) {
          const Update kind = covering.overwrites ? Update::set : Update::add;
          items[count++] = {cell, std::exchange(covering, {}).constant, kind, false, 0};
        }
        items[count++].assign(item, x, y, faces);
        has_whole_query = false;
      }
    }
    return items.first(read);
  }

  /// Nothing if no update has a corner in the cell. The cut is at a median of the corners, across
  /// the dimension with more faces, since it divides the faces of the other.
  std::optional<std::array<Rectangle, 2>> divide(std::span<const Item> items,
                                                 const Rectangle& cell) {
    std::ptrdiff_t lead = 0;
    corners_.clear();
    for (const Item& item : items) {
      lead += (item.faces & 1) + (item.faces >> 1 & 1) - (item.faces >> 2 & 1) - (item.faces >> 3);
      if (has_corner(static_cast<Faces>(item.faces * unsigned{!item.is_query})))
        corners_.push_back(&item);
    }
    if (corners_.empty()) return std::nullopt;
    std::size_t dimension = lead >= 0 ? 0 : 1;
    // A cut at the end of a thin box takes away two corners, and one along its side none.
    constexpr std::size_t few = 4;
    if (!list_ends(dimension)) {
      if (corners_.size() <= few && list_ends(1 - dimension)) {
        dimension = 1 - dimension;
      } else {
        list_faces(dimension, 2);
      }
    }
    const auto median = positions_.begin() + std::ssize(positions_) / 2;
    std::nth_element(positions_.begin(), median, positions_.end());
    std::array halves{cell, cell};
    halves[0][dimension].hi = halves[1][dimension].lo = *median;
    return halves;
  }

  /// The faces in `dimension` of those boxes with corners that have at most `most` there.
  void list_faces(std::size_t dimension, int most) {
    positions_.clear();
    for (const Item* item : corners_) {
      const bool lower = (item->faces & lower_face(dimension)) != 0;
      const bool upper = (item->faces & upper_face(dimension)) != 0;
      if (int{lower} + int{upper} > most) continue;
      if (lower) positions_.push_back(item->box[dimension].lo);
      if (upper) positions_.push_back(item->box[dimension].hi);
    }
  }

  /// Returns whether they are enough for their median to balance the cut.
  bool list_ends(std::size_t dimension) {
    list_faces(dimension, 1);
    return 3 * positions_.size() >= corners_.size();
  }

  void solve_in_parallel(std::span<const Item> items, const std::array<Rectangle, 2>& halves,
                         int forks) {
    std::mutex adding;
    parallel_for(halves.size(), 1, [&](std::size_t half, std::size_t /*end*/) {
      MemoryMeter meter(job_.run->budget);
      const MemoryMeter::Scope scope(meter);
      Divider own(job_, totals_.size());
      own.solve(items, halves[half], 0, forks);
      const std::lock_guard lock(adding);
      for (std::size_t i = 0; i < totals_.size(); ++i) totals_[i] += own.totals_[i];
    });
  }

  void solve_stripes(std::span<const Item> items, const Rectangle& cell) {
    for (std::size_t at = 0; at < items.size();) {
      if (const Item& item = items[at]; !item.is_query) {
        if (item.faces == 0 && item.kind == Update::set) {
          leaf_.reset(cell, item.constant);
        } else {
          leaf_.push(to_stripe(item.kind, item.box, item.constant, item.faces, cell));
        }
        ++at;
        continue;
      }
      const std::size_t first = at;
      boxes_.clear();
      for (; at < items.size() && items[at].is_query; ++at) {
        for (const Range side : items[at].box) boxes_.push_back(side);
      }
      if (sums_.size() < at - first) sums_.resize(at - first);
      leaf_.sum(boxes_, std::span(sums_).first(at - first));
      for (std::size_t i = first; i < at; ++i) totals_[items[i].constant] += sums_[i - first];
    }
  }

  const Job& job_;
  Vector<UInt128> totals_;
  Vector<std::unique_ptr<Level>> levels_;
  // Working space.
  Vector<const Item*> corners_;
  Vector<std::int64_t> positions_;
  Vector<Range> boxes_;
  Vector<UInt128> sums_;
  StripeSums leaf_;
};

}  // namespace

void answer_by_division(const Job& job, const Script& script, std::span<UInt128> answers) {
  Vector<Item> items;
  items.reserve(script.size());
  script.for_each({Query::sum}, [&](const Script::Step& step) {
    items.push_back({{step.x, step.y}, step.constant, step.update, step.query.has_value(), 0});
  });
  // The job may be handed to another thread, which has no meter of its own.
  run_job(*job.run, [&] {
    MemoryMeter meter(job.run->budget);
    const MemoryMeter::Scope scope(meter);
    Divider divider(job, answers.size());
    const int forks =
        thread_count() == 1 ? 0 : 1 + static_cast<int>(std::bit_width(thread_count()));
    divider.solve(items, {job.bounds[0], job.bounds[1]}, 0, forks);
    std::copy(divider.totals().begin(), divider.totals().end(), answers.begin());
  });
}

}  // namespace pathcount::grid
