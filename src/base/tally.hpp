// The bookkeeping of a parallel, stable counting sort.
//
// The items are cut into chunks, each with its own row of counters, one a key. Every chunk counts
// its keys; the counters become cursors; every chunk then places its items with no locks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "base/buffer.hpp"
#include "base/parallel.hpp"
#include "base/prefetch.hpp"
#include "base/run.hpp"

namespace pathcount {

/// The grain of a loop that does a few nanoseconds of work an item.
inline constexpr std::size_t light_grain = std::size_t{1} << 14;

/// Calls place(i, sum of size(j) for j < i) for each i below `count`, and returns the whole sum.
template <class Size, class Place>
std::uint32_t parallel_scan(std::size_t count, const Size& size, const Place& place) {
  const auto place_from = [&](std::size_t begin, std::size_t end, std::uint32_t sum) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint32_t own = size(i);
      place(i, sum);
      sum += own;
    }
    return sum;
  };
  if (count <= light_grain) return place_from(0, count, 0);
  std::vector<std::uint32_t> before((count + light_grain - 1) / light_grain + 1);
  parallel_for(count, light_grain, [&](std::size_t begin, std::size_t end) {
    std::uint32_t sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += size(i);
    before[begin / light_grain + 1] = sum;
  });
  std::partial_sum(before.begin(), before.end(), before.begin());
  parallel_for(count, light_grain, [&](std::size_t begin, std::size_t end) {
    place_from(begin, end, before[begin / light_grain]);
  });
  return before.back();
}

/// Places `item` at a key's cursor, and returns where. There are too many cursors for the processor
/// to follow, so each asks for its next cache line itself.
template <class Item>
std::uint32_t append(Item* items, std::uint32_t& cursor, Item item) {
  const std::uint32_t place = cursor++;
  prefetch(items + place, 32);
  items[place] = item;
  return place;
}

class Tally {
 public:
  /// Has as many chunks as threads, if that keeps the counters within a few words an item.
  Tally(std::size_t items, std::size_t keys)
      : chunks_(chunks_for(items, keys)),
        keys_(keys),
        stride_(keys + gap),
        counters_(chunks_ * stride_) {}

  [[nodiscard]] std::size_t chunks() const { return chunks_; }

  /// Where chunk number `chunk` starts, if `items` items are shared evenly.
  [[nodiscard]] std::size_t share(std::size_t chunk, std::size_t items) const {
    return items * chunk / chunks_;
  }

  /// Calls body(chunk, its row) for each chunk, in parallel.
  template <class Body>
  void for_each_chunk(const Body& body) {
    parallel_for(chunks_, 1, [&](std::size_t chunk, std::size_t /*end*/) {
      body(chunk, counters_.data() + chunk * stride_);
    });
  }

  /// The same, with each row cleared first.
  template <class Body>
  void count(const Body& body) {
    for_each_chunk([&](std::size_t chunk, std::uint32_t* row) {
      std::fill_n(row, keys_, 0);
      body(chunk, row);
    });
  }

  [[nodiscard]] std::uint32_t total(std::size_t key) const {
    std::uint32_t sum = 0;
    for (std::size_t chunk = 0; chunk < chunks_; ++chunk) sum += counters_[chunk * stride_ + key];
    return sum;
  }

  /// Turns the counters of `key` into cursors, for items that are to start at `position`.
  void open(std::size_t key, std::uint32_t position) {
    for (std::size_t chunk = 0; chunk < chunks_; ++chunk) {
      position += std::exchange(counters_[chunk * stride_ + key], position);
    }
  }

  /// Opens every key so that the items follow one another, and tells `start` where each key begins.
  template <class Start>
  std::uint32_t open_all(const Start& start) {
    return parallel_scan(
        keys_, [&](std::size_t key) { return total(key); },
        [&](std::size_t key, std::uint32_t position) {
          open(key, position);
          start(key, position);
        });
  }

 private:
  /// Keeps short rows off each other's cache lines, which processors fetch in pairs.
  static constexpr std::size_t gap = 32;

  static std::size_t chunks_for(std::size_t items, std::size_t keys) {
    if (items <= light_grain) return 1;
    const std::size_t affordable = std::max<std::size_t>(2, 4 * items / (keys + 1));
    return std::min({std::size_t{thread_count()}, affordable, 2 * items / light_grain});
  }

  std::size_t chunks_;
  std::size_t keys_;
  std::size_t stride_;
  Buffer<std::uint32_t> counters_;
};

}  // namespace pathcount
