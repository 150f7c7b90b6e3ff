// Reductions between array problems and walk counting, one link at a time. A reduction turns a
// factory of solvers for its target into one for its own problem, so a chain is one expression:
//
//   auto chain = inversions_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index()));
//   Int128 count = chain({{{5, -2}}, {{5, 0}}})->solve({{0, 2}, {0, 2}});  // 1
//
// To count inversions rather than study them, use ArrayIndex.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <pathcount/array_index.hpp>
#include <pathcount/errors.hpp>
#include <pathcount/graph.hpp>
#include <span>
#include <utility>
#include <vector>

namespace pathcount::reductions {

/// Answers online queries about one instance. A solver serves one thread at a time; different
/// solvers are independent. The library's solvers throw InputError for a query that is reversed or
/// out of bounds, and OverflowError only if an answer itself does not fit. They pass on whatever
/// their target throws, and stay usable.
template <class Question>
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  [[nodiscard]] Int128 solve(const Question& query) {
    Int128 result = 0;
    answer({&query, 1}, {&result, 1});
    return result;
  }

  /// Faster than one at a time. Throws InputError unless the sizes are equal. `answers` is
  /// unspecified after any error.
  void solve(std::span<const Question> queries, std::span<Int128> answers) {
    if (queries.size() != answers.size()) throw InputError("there must be one answer a query");
    if (!queries.empty()) answer(queries, answers);
  }

 private:
  /// Overwrites each of `answers`.
  virtual void answer(std::span<const Question> queries, std::span<Int128> answers) = 0;
};

/// Makes a solver for each instance of `Problem`. Copies are cheap. The library's factories may be
/// called by many threads at once if their targets may, and throw InputError for a bad instance.
template <class Problem>
class Factory {
 public:
  using Instance = typename Problem::Instance;
  using Result = std::unique_ptr<Solver<typename Problem::Question>>;

  explicit Factory(std::function<Result(Instance)> make)
      : make_(std::make_shared<const std::function<Result(Instance)>>(std::move(make))) {}

  Result operator()(Instance instance) const { return (*make_)(std::move(instance)); }

 private:
  std::shared_ptr<const std::function<Result(Instance)>> make_;
};

// Instances.

/// At most ArrayIndex::max_size values.
struct WeightedArray {
  std::vector<std::int64_t> values;
  /// One for each value, or none if all are 1.
  std::vector<std::int64_t> weights = {};
  /// If there are any: a promise, which a solver may use or ignore, that each range asked starts
  /// and ends at one of these indices. They do not decrease.
  std::vector<std::int64_t> stops = {};
};

/// A weighted range of the second array.
struct Entry {
  Range range;
  std::int64_t weight = 1;
};

/// Pairs take i from `first` and j from `second`. For ranges of one array, give it twice.
struct ArrayPair {
  WeightedArray first;
  WeightedArray second;
  /// Only the indexed problems read these. `entry_stops` is to entries as `stops` is to values.
  std::vector<Entry> entries = {};
  std::vector<std::int64_t> entry_stops = {};
};

/// An undirected graph. Loops take part in no walk, and the weights of parallel edges add up.
struct WeightedGraph {
  std::size_t vertex_count = 0;
  std::vector<Edge> edges = {};
  /// One for each edge, or none if all are 1.
  std::vector<std::int64_t> weights = {};
};

// Problems. A pair counts as the product of its two weights.

/// The pairs i < j in one range.
template <Pairs Counted>
struct OneRange {
  using Instance = WeightedArray;
  using Question = Range;
};

/// The pairs between a range of the first array and a range of the second.
template <Pairs Counted>
struct TwoRanges {
  using Instance = ArrayPair;
  using Question = RangePair;
};

/// The (0,1)-indexed form. A query is a range of the first array and a range of entries. It sums,
/// over those entries, the entry's weight times the pairs between that range and the entry's.
template <Pairs Counted>
struct Indexed {
  using Instance = ArrayPair;
  using Question = RangePair;
};

/// The walks of `Length` edges between two vertices, each as the product of its weights.
template <int Length>
struct Walks {
  using Instance = WeightedGraph;
  using Question = Edge;
};

using EqualPairs = TwoRanges<Pairs::equal>;
using Inversions = TwoRanges<Pairs::inversions>;
using IndexedEqualPairs = Indexed<Pairs::equal>;
using IndexedInversions = Indexed<Pairs::inversions>;
using TwoWalks = Walks<2>;
using ThreeWalks = Walks<3>;

// Solvers that end a chain.

/// Running totals over all the solvers of the factories that were given this object.
struct WalkStatistics {
  std::atomic<std::uint64_t> indexes_built = 0;
  std::atomic<std::uint64_t> edges = 0;
  std::atomic<std::uint64_t> walk_queries = 0;
};

/// One WalkIndex an instance, with its limits and costs.
Factory<TwoWalks> two_walks_by_index(const CountOptions& options = {},
                                     const std::shared_ptr<WalkStatistics>& statistics = {});
Factory<ThreeWalks> three_walks_by_index(const CountOptions& options = {},
                                         const std::shared_ptr<WalkStatistics>& statistics = {});

/// The solver of ArrayMethod::direct: O(n sqrt(q) log n) for q queries if memory allows.
Factory<EqualPairs> equal_pairs_by_product(const RunOptions& run = {});

// Reductions. Each says what it asks of its target, for n values and entries or m edges. Weights
// pass straight through; where sums of them would pass 64 bits they are cut into limbs, which
// multiplies instances and queries by a constant. The templates exist for both kinds of Pairs.

/// One instance of size 2n; one query a query.
template <Pairs Counted>
Factory<OneRange<Counted>> one_range_from_two(const Factory<TwoRanges<Counted>>& target);

/// One instance of size n; four queries a query.
template <Pairs Counted>
Factory<TwoRanges<Counted>> two_ranges_from_one(const Factory<OneRange<Counted>>& target);

/// One instance with an entry for each position; one query a query.
template <Pairs Counted>
Factory<TwoRanges<Counted>> two_ranges_from_indexed(const Factory<Indexed<Counted>>& target);

/// Two instances of size n; one query to each a query.
Factory<EqualPairs> equal_pairs_from_inversions(const Factory<Inversions>& target);
Factory<IndexedEqualPairs> equal_pairs_from_inversions(const Factory<IndexedInversions>& target);

/// One instance of size O(n log n); one query a query.
Factory<Inversions> inversions_from_equal_pairs(const Factory<EqualPairs>& target);
Factory<IndexedInversions> inversions_from_equal_pairs(const Factory<IndexedEqualPairs>& target);

/// One graph of O(n) edges, and one query for each two blocks of the arrays. Blocks shrink, and the
/// graph is made again, as queries come. Short arrays go as below, in O(n log n) edges.
Factory<EqualPairs> equal_pairs_from_walks(const Factory<TwoWalks>& target);
/// One graph of O(n log^2 n) edges; O(log^2 n) queries a query.
Factory<IndexedEqualPairs> equal_pairs_from_walks(const Factory<ThreeWalks>& target);

/// One instance of size O(m); one query a query.
Factory<TwoWalks> walks_from_equal_pairs(const Factory<EqualPairs>& target);
Factory<ThreeWalks> walks_from_equal_pairs(const Factory<IndexedEqualPairs>& target);

/// The target sees no weights and, if a graph, no loops or parallel edges. If the weights use b
/// pairs of a sign and a bit, there are b^2 instances, or b^3 for indexed problems and 3-walks, and
/// one query to each a query. `Length` is 2 or 3.
template <Pairs Counted>
Factory<TwoRanges<Counted>> weighted_from_unweighted(const Factory<TwoRanges<Counted>>& target);
template <Pairs Counted>
Factory<Indexed<Counted>> weighted_from_unweighted(const Factory<Indexed<Counted>>& target);
template <int Length>
Factory<Walks<Length>> weighted_from_unweighted(const Factory<Walks<Length>>& target);

}  // namespace pathcount::reductions
