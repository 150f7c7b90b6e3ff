#include "grid/stripes/scan.hpp"

#include "grid/trees/algebras.hpp"
#include "grid/trees/lazy_tree.hpp"

namespace pathcount::grid {

void StripeScan::catch_up(std::span<const Stripe> all, BoxView cell, std::size_t scan_size) {
  // A set reads every entry, and a rebuild costs some hundreds of such steps a stripe.
  if (all.size() - seen_ > 16 * scan_size) {
    rebuild(all, cell);
  } else {
    for (const Stripe& stripe : all.subspan(seen_)) push(stripe);
  }
  seen_ = all.size();
}

UInt128 StripeScan::sum_in_plane(BoxView box, std::int64_t start) const {
  Range along = box[0], across = box[1];
  std::uint32_t dimension = 0;
  UInt128 total = 0;
  for (auto entry = entries_.rbegin(); entry != entries_.rend(); ++entry) {
    // The two swap where the stripes turn, which no branch could predict.
    const std::int64_t turns =
        -std::int64_t{std::exchange(dimension, entry->dimension) ^ entry->dimension};
    const Range change{(along.lo ^ across.lo) & turns, (along.hi ^ across.hi) & turns};
    along = {along.lo ^ change.lo, along.hi ^ change.hi};
    across = {across.lo ^ change.lo, across.hi ^ change.hi};
    const auto width = static_cast<std::int64_t>(overlap(entry->range, along));
    total += static_cast<UInt128>(Int128{entry->constant} * width) *
             static_cast<std::uint64_t>(across.size());
    along = squeeze(along, entry->range.lo, entry->erased());
  }
  return total + static_cast<UInt128>(Int128{start} * along.size()) *
                     static_cast<std::uint64_t>(across.size());
}

void StripeScan::push(const Stripe& stripe) {
  const auto dimension = static_cast<std::uint32_t>(stripe.dimension);
  const bool is_set = stripe.kind == Update::set;
  if (is_set) {
    Range gone = stripe.range;
    bool buries = false;
    for (auto entry = entries_.rbegin(); entry != entries_.rend() && !gone.empty(); ++entry) {
      const std::int64_t is_parallel = -static_cast<std::int64_t>(entry->dimension == dimension);
      const Range earlier = squeeze(gone, entry->range.lo, entry->erased() & is_parallel);
      entry->range = squeeze(entry->range, gone.lo, gone.size() & is_parallel);
      buries |= entry->range.empty();
      gone = earlier;
    }
    if (buries) std::erase_if(entries_, [](const Entry& entry) { return entry.range.empty(); });
  }
  entries_.push_back({stripe.range, stripe.constant, dimension, is_set ? -1 : 0});
}

void StripeScan::rebuild(std::span<const Stripe> all, BoxView cell) {
  // 1 wherever no later set lies.
  Vector<LazyTree<AffineSum>> bare;
  for (const Range side : cell) bare.emplace_back(side).update(side, {1, true});
  entries_.clear();
  for (auto stripe = all.rbegin(); stripe != all.rend(); ++stripe) {
    LazyTree<AffineSum>& line = bare[stripe->dimension];
    const auto width = static_cast<std::int64_t>(line.query(stripe->range));
    if (width == 0) continue;
    const std::int64_t origin = cell[stripe->dimension].lo;
    const auto hi = origin + static_cast<std::int64_t>(line.query({origin, stripe->range.hi}));
    const bool is_set = stripe->kind == Update::set;
    entries_.push_back({{hi - width, hi},
                        stripe->constant,
                        static_cast<std::uint32_t>(stripe->dimension),
                        is_set ? -1 : 0});
    if (is_set) line.update(stripe->range, {0, true});
  }
  std::reverse(entries_.begin(), entries_.end());
}

}  // namespace pathcount::grid
