#include "grid/stripes/sums.hpp"

#include <cmath>

#include "base/parallel.hpp"
#include "base/run.hpp"
#include "grid/stripes/walk_log.hpp"
#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"
#include "trellis/priced_chain.hpp"

namespace pathcount::grid {
namespace {

// Nanoseconds of one core.
constexpr double scanned_stripe_ns = 1.5;
/// Times the square root of the number of stripes.
constexpr double block_query_ns = 70;
constexpr double line_query_ns = 200;
constexpr double frozen_stripe_ns = 1500;
constexpr double frozen_query_ns = 2000;
/// For each stripe, times the square root of the number of queries.
constexpr double frozen_block_ns = 25;

/// What freezing so many stripes and then asking so many boxes takes.
double chain_price(std::size_t stripes, std::size_t boxes) {
  const auto count = static_cast<double>(boxes);
  return static_cast<double>(stripes) * (frozen_stripe_ns + frozen_block_ns * std::sqrt(count)) +
         frozen_query_ns * count;
}

}  // namespace

struct StripeSums::Line : Metered {
  explicit Line(Range side) : tree(side) {}

  LazyTree<AffineSum> tree;
  std::size_t seen = 0;
};

class StripeSums::Frozen : public Metered {
 public:
  Frozen(const Job& job, const Box& cell, std::int64_t start, std::span<const Stripe> stripes)
      : cell_(cell), count_(stripes.size()), seen_(count_) {
    // An estimate: the runs and their arrays, and for a small trellis a sum for each crossing.
    reserved_.grow(1024 + 256 * count_ + 16 * std::min<std::size_t>(count_ * count_, 1 << 20));
    reductions::Trellis trellis = to_trellis(cell, stripes);
    trellis.updates.insert(trellis.updates.begin(),
                           {Update::set, reductions::Axis::rows, {0, cell[0].size()}, start});
    solver_ = trellis::build_priced_chain(
        trellis, job.must_reduce ? trellis::ChainEnd::walks : job.tuning.chain_end,
        job.walk_log->options(), job.walk_log->statistics());
    job.walk_log->count_region();
  }

  /// The boxes asked beyond one a query, which freezing again would have saved.
  [[nodiscard]] std::size_t extra_boxes() const { return extra_boxes_; }
  [[nodiscard]] double box_price() const {
    return frozen_query_ns + frozen_block_ns * std::sqrt(static_cast<double>(count_));
  }

  /// Returns how many boxes of the trellis a query may now need.
  std::size_t catch_up(std::span<const Stripe> all, std::size_t scan_size) {
    for (; seen_ < all.size(); ++seen_) {
      if (all[seen_].kind == Update::set) cut_out(bare_[all[seen_].dimension], all[seen_].range);
    }
    later_.catch_up(all.subspan(count_), cell_, scan_size);
    return bare_[0].size() * bare_[1].size();
  }

  void sum(std::span<const Range> boxes, std::span<UInt128> sums) {
    std::vector<RangePair> parts;
    std::vector<std::size_t> owners;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const BoxView box = boxes.subspan(2 * i, 2);
      sums[i] = later_.sum<UInt128>(box, 0);
      for (const Range rows : bare_[0]) {
        if (!meets(rows, box[0])) continue;
        for (const Range columns : bare_[1]) {
          if (!meets(columns, box[1])) continue;
          parts.push_back({shifted(intersect(rows, box[0]), -cell_[0].lo),
                           shifted(intersect(columns, box[1]), -cell_[1].lo)});
          owners.push_back(i);
        }
      }
    }
    // The chain keeps a few hundred bytes for each box while it works.
    Reservation working;
    working.grow(512 * parts.size());
    std::vector<Int128> answers(parts.size());
    solver_->solve(parts, answers);
    for (std::size_t k = 0; k < parts.size(); ++k)
      sums[owners[k]] += static_cast<UInt128>(answers[k]);
    extra_boxes_ += parts.size() - std::min(parts.size(), sums.size());
  }

 private:
  static void cut_out(Vector<Range>& ranges, Range gone) {
    Vector<Range> kept;
    for (const Range range : ranges) {
      for (const Range rest : {Range{range.lo, std::min(range.hi, gone.lo)},
                               Range{std::max(range.lo, gone.hi), range.hi}}) {
        if (!rest.empty()) kept.push_back(rest);
      }
    }
    ranges = std::move(kept);
  }

  Box cell_;
  std::size_t count_;
  std::size_t seen_;
  Reservation reserved_;
  std::unique_ptr<reductions::Solver<RangePair>> solver_;
  StripeScan later_;
  /// What no later set covers.
  std::array<Vector<Range>, 2> bare_{{{cell_[0]}, {cell_[1]}}};
  std::size_t extra_boxes_ = 0;
};

StripeSums::StripeSums(const Job& job, BoxView cell, std::int64_t start)
    : job_(job), cell_(cell), start_(start) {}

StripeSums::~StripeSums() = default;

void StripeSums::reset(BoxView cell, std::int64_t start) {
  cell_ = Box(cell);
  start_ = start;
  stripes_.clear();
  directions_ = 0;
  quiet_queries_ = freezes_from_ = blocks_from_ = 0;
  scan_.clear();
  blocks_.reset();
  line_.reset();
  frozen_.reset();
}

bool StripeSums::takes_blocks() const {
  return cell_.size() == 2 && size() > std::max(4 * job_.tuning.scan_size, blocks_from_);
}

double StripeSums::plain_price() const {
  const auto stripes = static_cast<double>(size());
  const double scan = scanned_stripe_ns * stripes;
  return takes_blocks() ? std::min(scan, block_query_ns * std::sqrt(stripes)) : scan;
}

bool StripeSums::sum_blocks(std::span<const Range> boxes, std::span<UInt128> sums) {
  try {
    if (!blocks_) blocks_ = std::make_unique<StripeBlocks>(cell_, job_.tuning.scan_size);
    if (blocks_->catch_up(stripes_, *job_.run)) {
      for (std::size_t i = 0; i < sums.size(); ++i) {
        check_stop(*job_.run);
        sums[i] = blocks_->sum(boxes.subspan(2 * i, 2), start_);
      }
      return true;
    }
  } catch (const MemoryLimitError&) {
    // A scan needs no tables.
  }
  blocks_.reset();
  blocks_from_ = 2 * size();
  return false;
}

double StripeSums::sum(std::span<const Range> boxes, std::span<UInt128> sums) {
  const auto count = static_cast<double>(sums.size());
  const bool cross = std::popcount(directions_) > 1;
  if (!cross && directions_ != 0 && size() > 2 * job_.tuning.scan_size) {
    sum_parallel(boxes, sums);
    return line_query_ns * count;
  }
  line_.reset();
  quiet_queries_ += sums.size();
  if (cross && cell_.size() == 2 && size() >= freezes_from_) {
    if (const auto price = sum_frozen(boxes, sums)) return *price;
  }
  if (takes_blocks() && sum_blocks(boxes, sums)) return plain_price() * count;
  scan_.catch_up(stripes_, cell_, job_.tuning.scan_size);
  const auto scan_some = [&](std::size_t begin, std::size_t end) {
    check_stop(*job_.run);
    for (std::size_t i = begin; i < end; ++i) {
      sums[i] = scan_.sum<UInt128>(boxes.subspan(i * cell_.size(), cell_.size()), start_);
    }
  };
  constexpr std::size_t steps_a_task = std::size_t{1} << 20;
  if (sums.size() == 1 || sums.size() * size() < steps_a_task) {
    scan_some(0, sums.size());
  } else {
    parallel_for(sums.size(), steps_a_task / size() + 1, scan_some);
  }
  return plain_price() * count;
}

void StripeSums::sum_parallel(std::span<const Range> boxes, std::span<UInt128> sums) {
  const auto along = static_cast<std::size_t>(std::countr_zero(directions_));
  if (!line_) {
    line_ = std::make_unique<Line>(cell_[along]);
    line_->tree.update(cell_[along], {start_, true});
  }
  for (; line_->seen < size(); ++line_->seen) {
    const Stripe& stripe = stripes_[line_->seen];
    line_->tree.update(stripe.dimension == along ? stripe.range : cell_[along],
                       AffineSum::Tag::of(stripe.kind, stripe.constant));
  }
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const Box box(boxes.subspan(i * cell_.size(), cell_.size()));
    sums[i] = line_->tree.query(box[along]) * times_volume(1, box.with(along, {0, 1}));
  }
}

std::optional<double> StripeSums::sum_frozen(std::span<const Range> boxes,
                                             std::span<UInt128> sums) {
  const bool must = job_.must_reduce;
  const auto count = static_cast<double>(sums.size());
  const double scan = job_.tuning.scan_bias * plain_price();
  // Queries are expected to go on for as long again as they have lasted.
  const auto quiet = static_cast<double>(quiet_queries_);
  if (!must && !frozen_ && scan <= frozen_query_ns) return std::nullopt;
  // A lone query reads stored tables, which cost more than rows that pass through the cache.
  const double afresh = chain_price(size(), quiet_queries_) * (sums.size() == 1 ? 2 : 1);
  try {
    if (frozen_) {
      const auto parts = static_cast<double>(frozen_->catch_up(stripes_, job_.tuning.scan_size));
      const double waste = frozen_->box_price() * (static_cast<double>(frozen_->extra_boxes()) +
                                                   (count - 1) * (parts - 1));
      if (waste > chain_price(size(), 0) || (!must && parts * frozen_->box_price() > scan)) {
        frozen_.reset();
      }
    }
    if (!frozen_) {
      if (!must && afresh >= quiet * scan) return std::nullopt;
      frozen_ = std::make_unique<Frozen>(job_, cell_, start_, stripes_);
    }
    frozen_->sum(boxes, sums);
    return frozen_->box_price() * count;
  } catch (const trellis::NoCheapChain&) {
    // Wide adds would have to be listed for each run that they cover.
  } catch (const OverflowError&) {
    if (must) throw;
  } catch (const MemoryLimitError&) {
    if (must) throw;
  }
  frozen_.reset();
  freezes_from_ = 2 * size();
  return std::nullopt;
}

}  // namespace pathcount::grid
