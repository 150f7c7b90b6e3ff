#include "grid/stripes/stripes.hpp"

#include <map>

namespace pathcount::grid {

/// The union of some sets' ranges, in each dimension.
class Stripes::Erasers {
 public:
  Erasers() { hulls_.fill({Grid::max_side, 0}); }

  void insert(std::size_t dimension, Range range) {
    auto& starts = starts_by_end_[dimension];
    auto next = starts.lower_bound(range.lo);
    for (; next != starts.end() && next->second <= range.hi; next = starts.erase(next)) {
      range = {std::min(range.lo, next->second), std::max(range.hi, next->first)};
    }
    starts.emplace_hint(next, range.hi, range.lo);
    Range& hull = hulls_[dimension];
    hull = {std::min(hull.lo, range.lo), std::max(hull.hi, range.hi)};
    empty_ = false;
  }

  [[nodiscard]] bool empty() const { return empty_; }

  [[nodiscard]] bool may_erase(const Piece& piece) const {
    return overlap(piece.range, hulls_[piece.dimension]) != 0;
  }

  /// Appends the parts of `piece` that are not erased.
  void keep_rest(Piece piece, Vector<Piece>& kept) const {
    if (!may_erase(piece)) return kept.push_back(piece);
    const auto& starts = starts_by_end_[piece.dimension];
    Range rest = piece.range;
    for (auto next = starts.upper_bound(rest.lo); next != starts.end() && next->second < rest.hi;
         ++next) {
      piece.range = {rest.lo, next->second};
      if (!piece.range.empty()) kept.push_back(piece);
      rest.lo = next->first;
    }
    piece.range = rest;
    if (!rest.empty()) kept.push_back(piece);
  }

 private:
  using Map = std::map<std::int64_t, std::int64_t, std::less<>,
                       MeteredAllocator<std::pair<const std::int64_t, std::int64_t>>>;

  std::array<Map, max_dimensions> starts_by_end_;
  std::array<Range, max_dimensions> hulls_;
  bool empty_ = true;
};

bool Stripes::absorb(std::span<const LogEntry> log, const History& history) {
  if (absorbed_ == log.size()) return true;
  const std::size_t limit = 4 * log.size();
  Erasers erasers;
  Vector<Piece> latest_first;
  for (std::size_t i = log.size(); i-- > absorbed_;) {
    const LogEntry& entry = log[i];
    Piece piece{{}, entry.constant, 0, entry.kind == Update::set, entry.faces == 0};
    if (!piece.covers) {
      piece.dimension = static_cast<std::uint8_t>(std::countr_zero(entry.faces) / 2);
      piece.range = history.box(entry.update)[piece.dimension];
    }
    erasers.keep_rest(piece, latest_first);
    if (piece.is_set) erasers.insert(piece.dimension, piece.range);
    if (latest_first.size() > limit) return false;
  }
  absorbed_ = log.size();

  if (!erasers.empty()) {
    const auto first = std::find_if(pieces_.begin(), pieces_.end(),
                                    [&](const Piece& piece) { return erasers.may_erase(piece); });
    const Vector<Piece> older(first, pieces_.end());
    pieces_.erase(first, pieces_.end());
    for (const Piece& piece : older) {
      erasers.keep_rest(piece, pieces_);
      if (pieces_.size() > limit) return false;
    }
  }
  pieces_.insert(pieces_.end(), latest_first.rbegin(), latest_first.rend());
  return true;
}

}  // namespace pathcount::grid
