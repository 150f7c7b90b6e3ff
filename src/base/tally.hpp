// A parallel, stable counting sort.
//
// The items are cut into chunks, each with its own row of counters, one a key. Every chunk counts
// its keys; the counters become cursors; every chunk then places its items with no locks.
//
// With many threads and few items a key, those rows would outweigh the items. Then there is one
// row: chunks count in it atomically and deal their items into piles by key, and one thread places
// each pile.
#pragma once

#include <algorithm>
#include <atomic>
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
  Tally(std::size_t items, std::size_t keys)
      : chunks_(items <= light_grain
                    ? 1
                    : std::min<std::size_t>(thread_count(), 2 * items / light_grain)),
        rows_(chunks_ <= std::max<std::size_t>(4, 4 * items / (keys + 1)) ? chunks_ : 1),
        keys_(keys),
        counters_(Buffer<std::uint32_t>::for_threads(rows_ * stride())),
        dealt_(rows_ < chunks_ ? chunks_ * piles : 0) {}

  /// Where chunk number `chunk` starts, if `items` items are shared evenly.
  [[nodiscard]] std::size_t share(std::size_t chunk, std::size_t items) const {
    return items * chunk / chunks_;
  }

  /// Counts afresh. Calls keys_of(chunk, add) for each chunk, which calls add(key) for its items.
  template <class KeysOf>
  void count(const KeysOf& keys_of) {
    if (dealt_.empty()) {
      return for_each_chunk([&](std::size_t chunk) {
        std::uint32_t* row = counters_.data() + chunk * stride();
        std::fill_n(row, keys_, 0);
        keys_of(chunk, [=](std::uint32_t key) { ++row[key]; });
      });
    }
    std::uint32_t* row = counters_.data();
    parallel_for(keys_, light_grain,
                 [=](std::size_t begin, std::size_t end) { std::fill(row + begin, row + end, 0); });
    for_each_chunk([&](std::size_t chunk) {
      std::uint32_t* sizes = dealt_.data() + chunk * piles;
      std::fill_n(sizes, piles, 0);
      keys_of(chunk, [=](std::uint32_t key) {
        std::atomic_ref(row[key]).fetch_add(1, std::memory_order_relaxed);
        ++sizes[pile_of(key)];
      });
    });
  }

  [[nodiscard]] std::uint32_t total(std::size_t key) const {
    std::uint32_t sum = 0;
    for (std::size_t row = 0; row < rows_; ++row) sum += counters_[row * stride() + key];
    return sum;
  }

  /// Turns the counters of `key` into cursors, for items that are to start at `position`.
  void open(std::size_t key, std::uint32_t position) {
    for (std::size_t row = 0; row < rows_; ++row) {
      position += std::exchange(counters_[row * stride() + key], position);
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

  /// Calls items_of(chunk, emit) for each chunk, which calls emit(key, item) for the keys that it
  /// counted. Each item then goes to put(its key's cursor, item), which must advance the cursor.
  template <class Item, class ItemsOf, class Put>
  void place(const ItemsOf& items_of, const Put& put) {
    if (dealt_.empty()) {
      return for_each_chunk([&](std::size_t chunk) {
        std::uint32_t* row = counters_.data() + chunk * stride();
        items_of(chunk, [row, put](std::uint32_t key, Item item) { put(row[key], item); });
      });
    }
    struct Keyed {
      std::uint32_t key;
      Item item;
    };
    std::uint32_t size = 0;
    for (std::size_t pile = 0; pile < piles; ++pile) {
      for (std::size_t chunk = 0; chunk < chunks_; ++chunk) {
        size += std::exchange(dealt_[chunk * piles + pile], size);
      }
    }
    auto keyed = Buffer<Keyed>::for_threads(size);
    for_each_chunk([&](std::size_t chunk) {
      items_of(chunk, [&, next = dealt_.data() + chunk * piles](std::uint32_t key, Item item) {
        keyed[next[pile_of(key)]++] = {key, item};
      });
    });
    const std::uint32_t* ends = dealt_.data() + (chunks_ - 1) * piles;
    parallel_for(piles, 1, [&](std::size_t pile, std::size_t /*end*/) {
      for (std::size_t i = pile == 0 ? 0 : ends[pile - 1]; i < ends[pile]; ++i) {
        put(counters_[keyed[i].key], keyed[i].item);
      }
    });
  }

 private:
  static constexpr std::size_t piles = 1024;

  /// Keys are dealt in turn, since the first ones often have the most items.
  static std::size_t pile_of(std::uint32_t key) { return key / 32 % piles; }

  /// Keeps short rows off each other's cache lines, which processors fetch in pairs.
  [[nodiscard]] std::size_t stride() const { return keys_ + 32; }

  template <class Body>
  void for_each_chunk(const Body& body) const {
    parallel_for(chunks_, 1, [&](std::size_t chunk, std::size_t /*end*/) { body(chunk); });
  }

  std::size_t chunks_;
  std::size_t rows_;
  std::size_t keys_;
  Buffer<std::uint32_t> counters_;
  Buffer<std::uint32_t> dealt_;  ///< by chunk and pile: sizes, then cursors; empty with rows
};

}  // namespace pathcount
