// Under adds, or under chmin, a cell's value combines one term for each dimension, and the terms
// can be maximised apart.
//
// Under sets, a cell takes the latest of the d segments through it. Let T be the largest, over the
// dimensions, of the earliest time among the segments in the query. A segment older than T is
// hidden all along that dimension; any other shows where it crosses the earliest segments of the
// rest.
#include "grid/stripes/trellis_max.hpp"

#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"

namespace pathcount::grid {
namespace {

template <class Algebra>
class SeparableMax final : public TrellisMax {
 public:
  explicit SeparableMax(BoxView box) {
    axes_.reserve(box.size());
    for (const Range side : box) axes_.emplace_back(side);
  }

  void update(const Stripe& stripe) override {
    axes_[stripe.dimension].update(stripe.range, Algebra::Tag::of(stripe.kind, stripe.constant));
  }

  [[nodiscard]] std::int64_t max(BoxView box) override {
    auto result = axes_[0].query(box[0]);
    for (std::size_t i = 1; i < box.size(); ++i) {
      const auto term = axes_[i].query(box[i]);
      result = std::is_same_v<Algebra, ShiftMax> ? result + term : std::min(result, term);
    }
    return static_cast<std::int64_t>(result);
  }

 private:
  Vector<LazyTree<Algebra>> axes_;
};

/// One dimension, as segments that each carry the time and value of their last set.
class LastSets {
 public:
  LastSets(Range side, std::size_t scan_limit)
      : side_(side), scan_limit_(scan_limit), segments_{{side, 0, 0}} {}

  /// Times increase.
  void set(Range range, std::int64_t time, std::int64_t value) {
    const auto [begin, end] = meeting(range);
    if (index_) {
      for (std::size_t i = begin; i < end; ++i) {
        index_->write({intersect(segments_[i].range, range), segments_[i].time, -max_value});
      }
      index_->insert({range, time, value});
    }
    Segment before = segments_[begin];
    Segment after = segments_[end - 1];
    before.range.hi = range.lo;
    after.range.lo = range.hi;
    auto at = segments_.erase(segments_.begin() + static_cast<std::ptrdiff_t>(begin),
                              segments_.begin() + static_cast<std::ptrdiff_t>(end));
    for (const Segment& segment : {after, Segment{range, time, value}, before}) {
      if (!segment.range.empty()) at = segments_.insert(at, segment);
    }
    if (!index_ && segments_.size() > scan_limit_) {
      index_ = std::make_unique<Index>(side_);
      for (const Segment& segment : segments_) index_->insert(segment);
    }
  }

  [[nodiscard]] std::int64_t earliest(Range range) const {
    if (index_) return -index_->negated_times.query(range);
    std::int64_t time = max_value;
    const auto [begin, end] = meeting(range);
    for (std::size_t i = begin; i < end; ++i) time = std::min(time, segments_[i].time);
    return time;
  }

  /// Among the segments in `range` whose time is at least `since`; -max_value if there are none.
  [[nodiscard]] std::int64_t largest(Range range, std::int64_t since) const {
    if (index_) return index_->largest(range, since);
    std::int64_t value = -max_value;
    const auto [begin, end] = meeting(range);
    for (std::size_t i = begin; i < end; ++i) {
      value = std::max(value, segments_[i].time >= since ? segments_[i].value : -max_value);
    }
    return value;
  }

 private:
  struct Segment {
    Range range;
    std::int64_t time;
    std::int64_t value;
  };

  /// A Fenwick tree over time, read in suffixes. Each block holds its segments' values by position.
  struct Index : Metered {
    Range side;
    LazyTree<ClampMax> negated_times;
    Vector<LazyTree<ClampMax>> blocks;

    explicit Index(Range whole) : side(whole), negated_times(whole) {}

    void insert(const Segment& segment) {
      negated_times.update(segment.range, Clamp::of(Update::set, -segment.time));
      while (blocks.size() <= static_cast<std::size_t>(segment.time)) {
        blocks.emplace_back(side).update(side, Clamp::of(Update::set, -max_value));
      }
      write(segment);
    }
    void write(const Segment& segment) {
      for (auto block = static_cast<std::size_t>(segment.time) + 1; block != 0;
           block &= block - 1) {
        blocks[block - 1].update(segment.range, Clamp::of(Update::set, segment.value));
      }
    }
    [[nodiscard]] std::int64_t largest(Range range, std::int64_t since) const {
      std::int64_t value = -max_value;
      for (auto block = static_cast<std::size_t>(since) + 1; block <= blocks.size();
           block += block & -block) {
        value = std::max(value, blocks[block - 1].query(range));
      }
      return value;
    }
  };

  [[nodiscard]] std::pair<std::size_t, std::size_t> meeting(Range range) const {
    const auto starting_below = [&](std::int64_t x) {
      const auto is_below = [x](const Segment& segment) { return segment.range.lo < x; };
      return std::partition_point(segments_.begin(), segments_.end(), is_below) - segments_.begin();
    };
    return {starting_below(range.lo + 1) - 1, starting_below(range.hi)};
  }

  Range side_;
  std::size_t scan_limit_;
  Vector<Segment> segments_;
  std::unique_ptr<Index> index_;
};

class SetMax final : public TrellisMax {
 public:
  SetMax(BoxView box, std::size_t scan_limit) {
    axes_.reserve(box.size());
    for (const Range side : box) axes_.emplace_back(side, scan_limit);
  }

  void update(const Stripe& stripe) override {
    axes_[stripe.dimension].set(stripe.range, ++time_, stripe.constant);
  }

  [[nodiscard]] std::int64_t max(BoxView box) override {
    std::int64_t since = 0;
    for (std::size_t i = 0; i < box.size(); ++i) since = std::max(since, axes_[i].earliest(box[i]));
    std::int64_t value = -max_value;
    for (std::size_t i = 0; i < box.size(); ++i) {
      value = std::max(value, axes_[i].largest(box[i], since));
    }
    return value;
  }

 private:
  Vector<LastSets> axes_;
  std::int64_t time_ = 0;
};

}  // namespace

std::unique_ptr<TrellisMax> make_trellis_max(Update kind, BoxView box, const Tuning& tuning) {
  if (kind == Update::add) return std::make_unique<SeparableMax<ShiftMax>>(box);
  if (kind == Update::chmin) return std::make_unique<SeparableMax<ClampMax>>(box);
  // A step of the index costs about as much as scanning a dozen segments, and it takes dozens.
  return std::make_unique<SetMax>(box, tuning.scan_size * tuning.scan_size / 4);
}

}  // namespace pathcount::grid
