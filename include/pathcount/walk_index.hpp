// Walks and simple paths between any two vertices. docs/walks.md has examples.
#pragma once

#include <cstdint>
#include <memory>
#include <pathcount/graph.hpp>
#include <pathcount/integer.hpp>
#include <span>
#include <vector>

namespace pathcount {

/// What to count from u to v. Lengths are in edges. A walk may repeat vertices. A simple path
/// may not, so there is none from a vertex to itself.
enum class Walk { two_walks, three_walks, simple_two_paths, simple_three_paths };

/// Answers queries about one graph. Tables are built when they first pay, and grow with the number
/// of queries asked, so times are amortised: q queries take O(m sqrt(m + q) + q) in all if memory
/// allows. A tight memory budget makes queries slower, never wrong.
///
/// Any number of threads may query one index at once. Copies share their tables. A query throws
/// InputError for a vertex that the graph lacks, OverflowError if its count does not fit, or
/// Cancelled; the index stays usable.
class WalkIndex {
 public:
  static constexpr unsigned max_length = 16;

  /// Takes constant time and shares the graph's storage. `expected_queries` is a hint for the
  /// planner; 0 means unknown.
  explicit WalkIndex(const Graph& graph, CountOptions options = {},
                     std::uint64_t expected_queries = 0);

  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count(Walk walk, Vertex u, Vertex v) const;

  /// Answers all of `pairs` in parallel, which is much faster than one at a time. Throws InputError
  /// unless `counts` has the size of `pairs`. `counts` is unspecified after any error.
  template <CountType Count>
  void count(Walk walk, std::span<const Edge> pairs, std::span<Count> counts) const;

  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count(Walk walk, std::span<const Edge> pairs) const {
    std::vector<Count> counts(pairs.size());
    count<Count>(walk, pairs, counts);
    return counts;
  }

  // The same three for the walks of `length` edges. They throw InputError unless it is from 1 to
  // max_length. Past 3 there are no tables: a pair takes O(length x m) time at worst, a batch
  // shares much of that, and a thread takes O(n) memory, some of which the index keeps.

  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count_walks(unsigned length, Vertex u, Vertex v) const;

  template <CountType Count>
  void count_walks(unsigned length, std::span<const Edge> pairs, std::span<Count> counts) const;

  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count_walks(unsigned length, std::span<const Edge> pairs) const {
    std::vector<Count> counts(pairs.size());
    count_walks<Count>(length, pairs, counts);
    return counts;
  }

 private:
  class State;
  std::shared_ptr<State> state_;
};

}  // namespace pathcount
