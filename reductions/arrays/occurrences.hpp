// One array, and where each value lies in it.
#pragma once

#include <numeric>

#include "arrays/instance.hpp"

namespace pathcount::arrays {

class Occurrences {
 public:
  Occurrences(const WeightedArray& array, std::vector<std::uint32_t> ranks, std::size_t rank_count)
      : ranks_(std::move(ranks)),
        weights_(array.weights),
        starts_(rank_count + 2),
        positions_(ranks_.size()),
        weight_before_(ranks_.size() + 1) {
    weights_.resize(size(), 1);
    for (const std::uint32_t rank : ranks_) ++starts_[rank + std::size_t{2}];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < size(); ++i) positions_[starts_[ranks_[i] + 1]++] = i;
    for (std::size_t k = 0; k < size(); ++k) {
      weight_before_[k + 1] = weight_before_[k] + weights_[positions_[k]];
    }
  }

  [[nodiscard]] std::size_t size() const { return ranks_.size(); }
  [[nodiscard]] std::size_t count(std::size_t rank) const {
    return starts_[rank + 1] - starts_[rank];
  }

  /// The pairs between this array's stretch from `from` to `to`, negative if it runs backwards, and
  /// the other array's prefix up to `end`.
  template <class Sum>
  [[nodiscard]] Sum pairs(std::size_t from, std::size_t to, const Occurrences& other,
                          std::size_t end) const {
    Sum sum = 0;
    for (std::size_t i = std::min(from, to); i < std::max(from, to); ++i) {
      sum += Sum{weights_[i]} * other.weight_in_prefix(ranks_[i], end);
    }
    return from < to ? sum : -sum;
  }

  /// The same, for a prefix that is given as its weight at each rank.
  template <class Sum>
  [[nodiscard]] Sum pairs(std::size_t from, std::size_t to,
                          std::span<const std::int64_t> by_rank) const {
    Sum sum = 0;
    for (std::size_t i = std::min(from, to); i < std::max(from, to); ++i) {
      sum += Sum{weights_[i]} * by_rank[ranks_[i]];
    }
    return from < to ? sum : -sum;
  }

  void add_weights(std::size_t begin, std::size_t end, std::span<std::int64_t> by_rank) const {
    for (std::size_t i = begin; i < end; ++i) by_rank[ranks_[i]] += weights_[i];
  }

  struct BlockWeight {
    std::size_t boundary;  // at the block's end
    std::int64_t weight;
  };

  void list_blocks(std::size_t rank, std::size_t block_length,
                   std::vector<BlockWeight>& list) const {
    list.clear();
    for (std::size_t k = starts_[rank]; k < starts_[rank + 1]; ++k) {
      const std::size_t boundary = positions_[k] / block_length + 1;
      if (list.empty() || list.back().boundary != boundary) list.push_back({boundary, 0});
      list.back().weight += weights_[positions_[k]];
    }
  }

 private:
  [[nodiscard]] std::int64_t weight_in_prefix(std::uint32_t rank, std::size_t end) const {
    std::size_t first = starts_[rank], left = count(rank);
    if (left == 0) return 0;
    // std::lower_bound branches, and here it would guess wrong half the time.
    while (left > 1) {
      const std::size_t half = left / 2;
      first += positions_[first + half - 1] < end ? half : 0;
      left -= half;
    }
    return weight_before_[first + (positions_[first] < end ? 1 : 0)] -
           weight_before_[starts_[rank]];
  }

  std::vector<std::uint32_t> ranks_;
  std::vector<std::int64_t> weights_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> positions_;
  std::vector<std::int64_t> weight_before_;
};

}  // namespace pathcount::arrays
