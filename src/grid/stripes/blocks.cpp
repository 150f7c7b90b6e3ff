#include "grid/stripes/blocks.hpp"

#include <cmath>

#include "base/run.hpp"

namespace pathcount::grid {

std::array<std::size_t, 2> StripeBlocks::Axis::ranks(Range range) const {
  if (starts.empty()) return {};
  // std::lower_bound branches, and here it would guess wrong half the time.
  std::size_t lo = 0, hi = 0;
  for (std::size_t left = starts.size(); left > 1; left -= left / 2) {
    const std::size_t half = left / 2;
    lo += half & -std::size_t{starts[lo + half - 1] < range.lo};
    hi += half & -std::size_t{starts[hi + half - 1] < range.hi};
  }
  return {lo + std::size_t{starts[lo] < range.lo}, hi + std::size_t{starts[hi] < range.hi}};
}

std::size_t StripeBlocks::block_size() const {
  return std::max(2 * scan_size_, static_cast<std::size_t>(std::sqrt(piece_count_)));
}

bool StripeBlocks::catch_up(std::span<const Stripe> all, const RunOptions& run) {
  for (; seen_ < all.size(); ++seen_) {
    check_stop(run);
    const Stripe& stripe = all[seen_];
    const bool is_set = stripe.kind == Update::set;
    if (!is_set && stripe.range == cell_[stripe.dimension]) {
      if (__builtin_add_overflow(offset_, stripe.constant, &offset_)) return false;
      continue;
    }
    Piece piece{stripe.range, stripe.constant, static_cast<std::uint8_t>(stripe.dimension), is_set};
    if (is_set) {
      if (__builtin_sub_overflow(stripe.constant, offset_, &piece.constant)) return false;
      cut_away(stripe);
    }
    blocks_.back().pieces.push_back(piece);
    if (++piece_count_ > 4 * all.size()) return false;
    if (blocks_.back().pieces.size() >= block_size()) {
      index(blocks_.back());
      blocks_.emplace_back();
    }
  }
  return true;
}

void StripeBlocks::cut_away(const Stripe& set) {
  const Range gone = set.range;
  // Latest first, so that erasing or splitting a block moves none that is still to come.
  for (std::size_t at = blocks_.size(); at-- > 0;) {
    Block& block = blocks_[at];
    const Axis& axis = block.axes[set.dimension];
    const bool is_latest = axis.prefixes.empty();
    if (!is_latest && axis.prefixes[axis.ranks(gone)[1]].reach <= gone.lo) continue;
    const auto is_hit = [&](const Piece& piece) {
      return overlap(piece.range, gone) * (piece.dimension == set.dimension ? 1 : 0) != 0;
    };
    const auto first = std::find_if(block.pieces.begin(), block.pieces.end(), is_hit);
    if (first == block.pieces.end()) continue;
    kept_.clear();
    for (const Piece& piece : std::span(first, block.pieces.end())) {
      if (!is_hit(piece)) {
        kept_.push_back(piece);
        continue;
      }
      for (const Range rest : {Range{piece.range.lo, gone.lo}, Range{gone.hi, piece.range.hi}}) {
        if (!rest.empty()) kept_.push_back({rest, piece.constant, piece.dimension, piece.is_set});
      }
    }
    piece_count_ += kept_.size() - static_cast<std::size_t>(block.pieces.end() - first);
    block.pieces.erase(first, block.pieces.end());
    block.pieces.insert(block.pieces.end(), kept_.begin(), kept_.end());
    block.table.clear();
    block.scans = 0;
    if (is_latest) continue;
    const auto place = blocks_.begin() + static_cast<std::ptrdiff_t>(at);
    if (block.pieces.empty()) {
      blocks_.erase(place);
    } else if (block.pieces.size() > 2 * block_size()) {
      const auto middle = block.pieces.begin() + std::ssize(block.pieces) / 2;
      Block later{{middle, block.pieces.end()}, {}, {}};
      block.pieces.erase(middle, block.pieces.end());
      index(block);
      index(later);
      blocks_.insert(place + 1, std::move(later));
    }
  }
}

Vector<std::uint32_t> StripeBlocks::index(Block& block) {
  Vector<std::pair<std::int64_t, std::uint32_t>> order;
  order.reserve(block.pieces.size());
  for (const Piece& piece : block.pieces) order.emplace_back(piece.range.lo, order.size());
  std::sort(order.begin(), order.end());
  for (Axis& axis : block.axes) {
    axis.starts.clear();
    axis.prefixes.assign(1, {});
  }
  Vector<std::uint32_t> ranks(order.size());
  for (const auto& [start, number] : order) {
    const Piece& piece = block.pieces[number];
    Axis& axis = block.axes[piece.dimension];
    const auto width = static_cast<std::uint64_t>(piece.range.size());
    const Prefix before = axis.prefixes.back();
    axis.starts.push_back(start);
    axis.prefixes.push_back({before.weight + static_cast<UInt128>(piece.constant) * width,
                             before.set_width + (piece.is_set ? width : 0),
                             std::max(before.reach, piece.range.hi)});
    ranks[number] = static_cast<std::uint32_t>(axis.starts.size());
  }
  return ranks;
}

void StripeBlocks::tabulate(Block& block) {
  const Vector<std::uint32_t> ranks = index(block);
  const std::size_t columns = block.axes[1].prefixes.size();
  block.table.assign(block.axes[0].prefixes.size() * columns, 0);
  struct Factors {
    UInt128 weight;
    std::uint64_t set_width;
    std::uint32_t rank;
  };
  std::array<Vector<Factors>, 2> earlier;
  for (std::size_t number = 0; number < ranks.size(); ++number) {
    const Piece& piece = block.pieces[number];
    const Prefix* prefix = &block.axes[piece.dimension].prefixes[ranks[number]];
    const Factors own{prefix->weight - prefix[-1].weight, prefix->set_width - prefix[-1].set_width,
                      ranks[number]};
    earlier[piece.dimension].push_back(own);
    if (!piece.is_set) continue;
    const std::size_t own_step = piece.dimension == 0 ? columns : 1;
    const std::size_t other_step = piece.dimension == 0 ? 1 : columns;
    for (const Factors& crossed : earlier[1 - piece.dimension]) {
      block.table[own.rank * own_step + crossed.rank * other_step] = crossed.weight * own.set_width;
    }
  }
  for (std::size_t row = columns; row < block.table.size(); row += columns) {
    UInt128 in_row = 0;
    for (std::size_t at = row; at < row + columns; ++at) {
      in_row += block.table[at];
      block.table[at] = block.table[at - columns] + in_row;
    }
  }
}

UInt128 StripeBlocks::scan(const Block& block, BoxView box, Bare& bare) {
  UInt128 total = 0;
  auto [rows, columns] = bare;
  for (auto piece = block.pieces.rbegin(); piece != block.pieces.rend(); ++piece) {
    const std::uint64_t width = overlap(piece->range, box[piece->dimension]);
    const std::uint64_t is_column = -std::uint64_t{piece->dimension};
    total += static_cast<UInt128>(Int128{piece->constant} * static_cast<std::int64_t>(width)) *
             ((rows & is_column) | (columns & ~is_column));
    const std::uint64_t covered = width * (piece->is_set ? 1 : 0);
    rows -= covered & ~is_column;
    columns -= covered & is_column;
  }
  bare = {rows, columns};
  return total;
}

void StripeBlocks::locate(Block& block, BoxView box) {
  const auto& [rows, columns] = block.axes;
  if (block.table.empty()) {
    // A table costs about as much as one scan for every few pieces.
    if (rows.prefixes.empty() || ++block.scans <= block.pieces.size() / 4) return;
    tabulate(block);
  }
  const auto [top, bottom] = rows.ranks(box[0]);
  const auto [left, right] = columns.ranks(box[1]);
  block.ranks = {top, bottom, left, right};
  for (const std::size_t row : {top, bottom}) {
    for (const std::size_t column : {left, right}) {
      __builtin_prefetch(&block.table[row * columns.prefixes.size() + column]);
    }
  }
}

UInt128 StripeBlocks::read(const Block& block, BoxView box, Bare& bare) {
  if (block.table.empty()) return scan(block, box, bare);
  const auto& [rows, columns] = block.axes;
  const auto [top, bottom, left, right] = block.ranks;
  const Prefix &above = rows.prefixes[top], &down_to = rows.prefixes[bottom];
  const Prefix &before = columns.prefixes[left], &up_to = columns.prefixes[right];
  if (above.reach > box[0].lo || down_to.reach > box[0].hi || before.reach > box[1].lo ||
      up_to.reach > box[1].hi) {
    return scan(block, box, bare);
  }
  const UInt128* upper = &block.table[top * columns.prefixes.size()];
  const UInt128* lower = &block.table[bottom * columns.prefixes.size()];
  const UInt128 total = (down_to.weight - above.weight) * bare[1] +
                        (up_to.weight - before.weight) * bare[0] -
                        (lower[right] - lower[left] - upper[right] + upper[left]);
  bare[0] -= down_to.set_width - above.set_width;
  bare[1] -= up_to.set_width - before.set_width;
  return total;
}

UInt128 StripeBlocks::sum(BoxView box, std::int64_t start) {
  // The tables are far larger than the cache, so all are asked for before any is read.
  for (Block& block : blocks_) locate(block, box);
  Bare bare{overlap(box[0], box[0]), overlap(box[1], box[1])};
  UInt128 total = times_volume(offset_, box);
  for (auto block = blocks_.rbegin(); block != blocks_.rend(); ++block)
    total += read(*block, box, bare);
  return total + static_cast<UInt128>(start) * bare[0] * bare[1];
}

}  // namespace pathcount::grid
