// Inversions and equal pairs in ranges of an array.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <pathcount/grid_types.hpp>
#include <pathcount/integer.hpp>
#include <pathcount/run_options.hpp>
#include <span>
#include <vector>

namespace pathcount {

/// Which pairs of positions (i, j) count.
enum class Pairs {
  inversions,  ///< values[i] > values[j]
  equal,       ///< values[i] == values[j]
};

/// Asks about the pairs with i in `first` and j in `second`.
struct RangePair {
  Range first;
  Range second;

  friend constexpr bool operator==(RangePair, RangePair) = default;
};

/// Every method gives the same answers.
enum class ArrayMethod {
  automatic,  ///< Whatever is fastest. It may answer a batch offline, in O(n + q) memory.
  direct,     ///< A table of equal pairs between blocks, from one matrix product.
  reduction,  ///< 2-walks in a graph, counted by a WalkIndex.
};

struct ArrayOptions {
  ArrayMethod method = ArrayMethod::automatic;
  RunOptions run = {};
};

/// Counts pairs in ranges of one array. Tables grow with the number of queries asked, so times are
/// amortised: by default q queries take O(n log n + n sqrt(q) + q) in all if memory allows.
///
/// Any thread may query an index, but calls take turns: to use all cores, ask in batches. Copies
/// share their tables. An empty range gives 0. A query throws InputError for a range that is
/// reversed or leaves the array, OverflowError if its count does not fit, MemoryLimitError or
/// Cancelled; the index stays usable.
class ArrayIndex {
 public:
  static constexpr std::size_t max_size = 2'000'000'000;

  /// Copies `values` and builds nothing yet. `expected_queries` is a hint; 0 means unknown.
  /// Throws InputError if there are more than `max_size` values.
  ArrayIndex(Pairs pairs, std::span<const std::int64_t> values, ArrayOptions options = {},
             std::uint64_t expected_queries = 0);

  /// Each pair counts as weights[i] * weights[j]. Throws as above, and InputError unless there is
  /// one weight a value.
  ArrayIndex(Pairs pairs, std::span<const std::int64_t> values,
             std::span<const std::int64_t> weights, ArrayOptions options = {},
             std::uint64_t expected_queries = 0);

  [[nodiscard]] std::size_t size() const;

  /// The pairs i < j inside `range`.
  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count(Range range) const;

  /// The pairs with i in `first` and j in `second`. The ranges may overlap or come in either order;
  /// i == j is an equal pair.
  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count(Range first, Range second) const;

  /// One count for each query, found in parallel, which is faster than one at a time.
  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count(std::span<const Range> queries) const;
  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count(std::span<const RangePair> queries) const;

 private:
  class State;
  std::shared_ptr<State> state_;
};

}  // namespace pathcount
