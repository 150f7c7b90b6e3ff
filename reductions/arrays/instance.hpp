// Checking and preparing the instances of array problems.
#pragma once

#include <cstdint>
#include <pathcount/reductions.hpp>
#include <vector>

#include "base/checked.hpp"

namespace pathcount::arrays {

using reductions::ArrayPair;
using reductions::Entry;
using reductions::Factory;
using reductions::Solver;
using reductions::WeightedArray;
using reductions::WeightedGraph;

using PairSolver = Solver<RangePair>;
/// A factory for any of the problems on an ArrayPair.
using Builder = std::function<std::unique_ptr<PairSolver>(ArrayPair)>;

enum class Form : std::uint8_t { two_ranges, indexed };

template <class Items>
[[nodiscard]] std::int64_t length(const Items& items) {
  return static_cast<std::int64_t>(items.size());
}

/// For a WeightedArray or a WeightedGraph.
template <class Weighted>
[[nodiscard]] std::int64_t weight_at(const Weighted& items, std::size_t index) {
  return items.weights.empty() ? 1 : items.weights[index];
}

/// The sum of the weights' absolute values.
[[nodiscard]] UInt128 total_magnitude(const WeightedArray& array);

[[nodiscard]] int bit_length(UInt128 value);

/// The bounds of a query's two ranges.
struct Extents {
  std::int64_t first;
  std::int64_t second;
};

[[nodiscard]] Extents extents_of(const ArrayPair& arrays, Form form);

[[noreturn]] void throw_bad_range(Range range, std::int64_t size);

// These throw InputError.
inline void check_range(Range range, std::int64_t size) {
  if (range.lo < 0 || range.lo > range.hi || range.hi > size) throw_bad_range(range, size);
}
void check_queries(std::span<const RangePair> queries, Extents extents);
void check_instance(const WeightedArray& array);
void check_instance(const ArrayPair& arrays, Form form);
void check_instance(const WeightedGraph& graph);

/// The values of two arrays, renumbered from 0 in increasing order.
struct Ranks {
  std::vector<std::uint32_t> first;
  std::vector<std::uint32_t> second;
  std::uint32_t count = 0;
};

[[nodiscard]] Ranks rank_values(std::span<const std::int64_t> first,
                                std::span<const std::int64_t> second);

/// Where each index, the end included, lies in an array that was filtered or expanded.
using IndexMap = std::vector<std::int64_t>;

[[nodiscard]] inline Range mapped(Range range, const IndexMap& map) {
  return {map[range.lo], map[range.hi]};
}

/// Asks `target` each query with its ranges mapped. An empty map leaves its range alone.
[[nodiscard]] std::unique_ptr<PairSolver> with_mapped_ranges(std::unique_ptr<PairSolver> target,
                                                             IndexMap first, IndexMap second);

/// A solver that calls `body(queries, answers)`. The body may own other solvers.
template <class Question, class Body>
[[nodiscard]] std::unique_ptr<Solver<Question>> make_solver(Body body) {
  class BodySolver final : public Solver<Question> {
   public:
    explicit BodySolver(Body owned) : body_(std::move(owned)) {}

   private:
    void answer(std::span<const Question> queries, std::span<Int128> answers) override {
      body_(queries, answers);
    }
    Body body_;
  };
  return std::make_unique<BodySolver>(std::move(body));
}

/// Checks instances and queries, and gives `build` only narrow instances, cutting weights into
/// limbs if it must. In a narrow instance the absolute weights of each array, and of the entries,
/// sum to less than 2^62, and the product of these sums is less than 2^124. So any sum of weights
/// fits 64 bits, and any signed sum of up to eight answers fits 128.
[[nodiscard]] Builder narrowing(Form form, Builder build);

}  // namespace pathcount::arrays
