// Comparing part of one block with any values, in time linear in their numbers.
//
// A block's distinct values are its slots, in increasing order. Weights are spread over the slots,
// and for inversions each slot then takes the sum from itself on. Those sums would be one long
// chain of additions, so the slots are cut into 16 stretches and interleaved: the 16 chains run
// side by side as vector additions, and a reader adds the total of the stretches after its own.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <pathcount/array_index.hpp>
#include <utility>

namespace pathcount::arrays {

/// The numbers below `size`, grouped by a key below `keys`.
struct Buckets {
  template <class Key>
  Buckets(std::size_t size, std::size_t keys, const Key& key) : starts(keys + 2), members(size) {
    for (std::size_t i = 0; i < size; ++i) ++starts[key(i) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < size; ++i) members[starts[key(i) + 1]++] = i;
  }
  [[nodiscard]] std::span<const std::size_t> operator[](std::size_t key) const {
    return std::span(members).subspan(starts[key], starts[key + 1] - starts[key]);
  }

  std::vector<std::size_t> starts;
  std::vector<std::size_t> members;
};

/// The slots of every block of an array. A slot is named by its cell in the interleaved order.
class Slots {
 public:
  static constexpr std::uint32_t lanes = 16;

  Slots() = default;
  Slots(std::span<const std::uint32_t> ranks, std::size_t rank_count, std::size_t block_length)
      : cells_(ranks.size()), ranks_((ranks.size() + block_length - 1) / block_length) {
    const auto block_of = [length = static_cast<std::uint32_t>(block_length)](std::size_t i) {
      return static_cast<std::uint32_t>(i) / length;
    };
    const Buckets by_rank(ranks.size(), rank_count, [&](std::size_t i) { return ranks[i]; });
    for (const std::size_t i : by_rank.members) {
      auto& distinct = ranks_[block_of(i)];
      if (distinct.empty() || distinct.back() != ranks[i]) distinct.push_back(ranks[i]);
      cells_[i] = static_cast<std::uint32_t>(distinct.size() - 1);
    }
    for (std::size_t i = 0; i < ranks.size(); ++i) cells_[i] = cell(block_of(i), cells_[i]);
  }

  /// By position.
  [[nodiscard]] const std::uint32_t* cells() const { return cells_.data(); }
  /// There is always one to spare, which stays empty.
  [[nodiscard]] std::size_t cell_count(std::size_t block) const { return lanes * depth(block); }

  /// Gives each rank the first slot of `block` that pairs with it, or else the spare one.
  void match(Pairs pairs, std::size_t block, std::vector<std::uint32_t>& of_rank) const {
    const auto& ranks = ranks_[block];
    auto next = of_rank.begin();
    std::fill(pairs == Pairs::equal ? next : next + ranks.back(), of_rank.end(),
              cell(block, static_cast<std::uint32_t>(ranks.size())));
    for (std::uint32_t slot = 0; slot < ranks.size(); ++slot) {
      const auto own = of_rank.begin() + ranks[slot];
      if (pairs == Pairs::equal) {
        *own = cell(block, slot);
      } else {
        std::fill(std::exchange(next, own), own, cell(block, slot));
      }
    }
  }

  /// Turns each cell into the sum from it to the end of its lane. Returns what each lane then
  /// lacks.
  template <class Weight>
  static std::array<Weight, lanes> sum_onwards(std::span<Weight> cells) {
    for (std::size_t k = lanes; k < cells.size(); ++k) cells[k] += cells[k - lanes];
    std::array<Weight, lanes> later{};
    std::exclusive_scan(cells.rbegin(), cells.rbegin() + lanes, later.rbegin(), Weight{0});
    return later;
  }

 private:
  [[nodiscard]] std::uint32_t depth(std::size_t block) const {
    return static_cast<std::uint32_t>(ranks_[block].size()) / lanes + 1;
  }
  [[nodiscard]] std::uint32_t cell(std::size_t block, std::uint32_t slot) const {
    // A lane runs backwards, so that its sums run forwards in memory.
    return (depth(block) - 1 - slot % depth(block)) * lanes + slot / depth(block);
  }

  std::vector<std::uint32_t> cells_;
  std::vector<std::vector<std::uint32_t>> ranks_;  // of each block's slots
};

}  // namespace pathcount::arrays
