// The brute force that grid solvers are compared with, and random operations for both.
#pragma once

#include <algorithm>
#include <optional>
#include <pathcount/errors.hpp>
#include <pathcount/grid.hpp>
#include <vector>

#include "base/wide.hpp"
#include "testing.hpp"

namespace pathcount::testing {

/// A list of blocks of equal cells. Every box that it is given is a union of blocks.
class DenseGrid {
 public:
  /// The blocks between the `cuts` of each dimension.
  explicit DenseGrid(const std::vector<std::vector<std::int64_t>>& cuts) : blocks_(1) {
    for (const auto& along : cuts) {
      std::vector<Block> finer;
      for (const Block& block : blocks_) {
        for (std::size_t i = 0; i + 1 < along.size(); ++i) {
          finer.push_back(block);
          finer.back().corner.push_back(along[i]);
          finer.back().cells *= along[i + 1] - along[i];
        }
      }
      blocks_ = std::move(finer);
    }
  }

  DenseGrid(std::size_t dimensions, const std::vector<std::int64_t>& points) {
    for (std::size_t at = 0; at < points.size(); at += dimensions) {
      blocks_.push_back({{&points[at], &points[at] + dimensions}});
    }
  }

  /// Returns false, and changes nothing, if a value would leave the documented range.
  bool update(Update kind, const Grid::Box& box, std::int64_t c) {
    const auto updated = [&](Int128 value) -> Int128 {
      if (kind == Update::add) return value + c;
      if (kind == Update::set) return c;
      return kind == Update::chmin ? std::min<Int128>(value, c) : std::max<Int128>(value, c);
    };
    const std::vector<Block*> blocks = inside(box);
    for (const Block* block : blocks) {
      if (magnitude(updated(block->value)) > Grid::max_value) return false;
    }
    for (Block* block : blocks) block->value = static_cast<std::int64_t>(updated(block->value));
    return true;
  }

  /// Gives each block a value, and returns them in order.
  std::vector<std::int64_t> randomize(Random& random, std::int64_t largest) {
    std::vector<std::int64_t> values;
    values.reserve(blocks_.size());
    for (Block& block : blocks_) values.push_back(block.value = random.between(-largest, largest));
    return values;
  }

  /// Throws OverflowError for a sum that does not fit.
  std::optional<Int128> query(Query kind, const Grid::Box& box) {
    const std::vector<Block*> blocks = inside(box);
    if (kind == Query::sum) {
      Wide sum = 0;
      for (const Block* block : blocks) sum += block->cells * block->value;
      return to_int128(sum);
    }
    if (blocks.empty()) return std::nullopt;
    std::int64_t best = blocks[0]->value;
    for (const Block* block : blocks) {
      best = kind == Query::max ? std::max(best, block->value) : std::min(best, block->value);
    }
    return best;
  }

  /// For argmax or argmin, the first cell with the value.
  std::vector<std::int64_t> place_of(Query kind, const Grid::Box& box) {
    const std::optional<Int128> value = query(kind == Query::argmax ? Query::max : Query::min, box);
    std::vector<std::int64_t> first;
    for (const Block* block : inside(box)) {
      if (block->value == value && (first.empty() || block->corner < first)) first = block->corner;
    }
    return first;
  }

 private:
  struct Block {
    std::vector<std::int64_t> corner;
    std::int64_t value = 0;
    Wide cells = 1;
  };

  std::vector<Block*> inside(const Grid::Box& box) {
    std::vector<Block*> found;
    for (Block& block : blocks_) {
      const auto holds = [](Range side, std::int64_t x) { return side.lo <= x && x < side.hi; };
      if (std::equal(box.begin(), box.end(), block.corner.begin(), holds)) found.push_back(&block);
    }
    return found;
  }

  std::vector<Block> blocks_;
};

enum class Shape { anywhere, small, stripes, mixed };

/// A box whose ends are among `cuts`. Only `anywhere` and `mixed` give empty ones.
inline Grid::Box random_box(Random& random, const std::vector<std::vector<std::int64_t>>& cuts,
                            Shape shape) {
  if (shape == Shape::mixed)
    shape = random.chance(0.7) ? Shape::stripes : Shape{random.chance(0.5)};
  const std::size_t thin = random.below(cuts.size());
  Grid::Box box;
  for (const auto& along : cuts) {
    std::size_t lo = random.below(along.size() - 1);
    std::size_t hi = std::min<std::size_t>(lo + 1 + random.below(3), along.size() - 1);
    if (shape == Shape::anywhere) {
      hi = random.below(along.size() - 1);
      if (lo > hi) std::swap(lo, hi);
      if (random.chance(0.95)) ++hi;
    } else if (shape == Shape::stripes && box.size() != thin) {
      lo = 0;
      hi = along.size() - 1;
    }
    box.push_back({along[lo], along[hi]});
  }
  return box;
}

using Cuts = std::vector<std::vector<std::int64_t>>;

/// So many pieces in each dimension, of any widths up to `widest`.
inline Cuts random_cuts(Random& random, std::size_t dimensions, std::size_t pieces,
                        std::int64_t widest, std::int64_t origin = 0) {
  Cuts cuts(dimensions, {origin});
  for (auto& along : cuts) {
    while (along.size() <= pieces) along.push_back(along.back() + random.between(1, widest));
  }
  return cuts;
}

inline Grid::Box bounds_of(const Cuts& cuts) {
  Grid::Box bounds;
  for (const auto& along : cuts) bounds.push_back({along.front(), along.back()});
  return bounds;
}

inline bool mentions(const std::string& text, const char* part) {
  return text.find(part) != std::string::npos;
}

/// 0, 1, ..., count in each dimension.
inline std::vector<std::vector<std::int64_t>> unit_cuts(std::size_t dimensions,
                                                        std::int64_t count) {
  std::vector<std::int64_t> along;
  for (std::int64_t x = 0; x <= count; ++x) along.push_back(x);
  return {dimensions, along};
}

/// The answer, "none" or "overflow".
template <class AnyGrid>
std::string answer_of(AnyGrid& grid, Query kind, const Grid::Box& box) {
  try {
    const std::optional<Int128> answer = grid.query(kind, box);
    return answer ? to_string(*answer) : "none";
  } catch (const OverflowError&) {
    return "overflow";
  }
}

}  // namespace pathcount::testing
