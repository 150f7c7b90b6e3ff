#include <mutex>
#include <pathcount/array_index.hpp>

#include "arrays/corner_solver.hpp"
#include "arrays/ranges.hpp"
#include "arrays/split.hpp"
#include "arrays/to_walks.hpp"
#include "base/run.hpp"

namespace pathcount {
namespace arrays {
namespace {

using reductions::EqualPairs;

const char* name_of(Pairs pairs) {
  return pairs == Pairs::equal ? "equal pairs" : "inversions";
}

/// Reports each instance on its way to `target`.
Builder explained(Pairs pairs, const RunOptions& run, const Builder& target) {
  return [pairs, run, target](ArrayPair arrays) {
    check_stop(run);
    explain(run, name_of(pairs), " between arrays of ", arrays.first.values.size(), " and ",
            arrays.second.values.size(), " values");
    return target(std::move(arrays));
  };
}

/// The chain from equal pairs down to WalkIndex.
Builder by_walks(const SolverOptions& options) {
  const auto index = [run = options.run](WeightedGraph graph) {
    // The least that the engine needs for the graph.
    constexpr std::size_t bytes_an_edge = 32;
    std::ignore = require_memory(bytes_an_edge * graph.edges.size(), run);
    explain(run, "the walk engine runs: 2-walks in a graph of ", graph.vertex_count,
            " vertices and ", graph.edges.size(), " edges");
    return reductions::two_walks_by_index({.run = run})(std::move(graph));
  };
  return through_two_walks(index, options);
}

Builder choose_chain(Pairs pairs, ArrayMethod method, const SolverOptions& options) {
  if (method == ArrayMethod::automatic) {
    return explained(pairs, options.run, [pairs, options](const ArrayPair& arrays) {
      return build_block_solver(pairs, arrays, options);
    });
  }
  const Builder by_product = [options](const ArrayPair& arrays) {
    return build_product_solver(arrays, options);
  };
  Builder equal = explained(
      Pairs::equal, options.run,
      method == ArrayMethod::direct ? narrowing(Form::two_ranges, by_product) : by_walks(options));
  if (pairs == Pairs::equal) return equal;
  return explained(pairs, options.run,
                   reductions::inversions_from_equal_pairs(Factory<EqualPairs>(equal)));
}

template <class Count>
std::vector<Count> narrow_all(std::vector<Int128> counts) {
  if constexpr (std::is_same_v<Count, Int128>) {
    return counts;
  } else {
    std::vector<Count> narrow(counts.size());
    std::transform(counts.begin(), counts.end(), narrow.begin(), checked_cast<Count, Int128>);
    return narrow;
  }
}

}  // namespace
}  // namespace arrays

class ArrayIndex::State {
 public:
  State(Pairs pairs, arrays::WeightedArray array, ArrayOptions options,
        std::uint64_t expected_queries)
      : pairs_(pairs),
        method_(options.method),
        options_{budgeted(std::move(options.run)), expected_queries},
        size_(array.values.size()),
        array_(std::move(array)),
        held_(options_.run.budget, (size_ + array_.weights.size()) * sizeof(std::int64_t)) {
    arrays::check_instance(array_);
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  template <class Question>
  void solve(std::span<const Question> queries, std::span<Int128> answers) {
    if (queries.empty()) return;
    const std::lock_guard lock(turn_);
    check_stop(options_.run);
    if (!solvers_.one_range) build();
    if constexpr (std::is_same_v<Question, Range>) {
      solvers_.one_range->solve(queries, answers);
    } else {
      solvers_.two_ranges->solve(queries, answers);
    }
  }

 private:
  void build() {
    // The copies of the array that the chain holds, and the tables for one range.
    const std::size_t bytes_a_value = array_.weights.empty() ? 80 : 96;
    held_ = {};
    held_ = arrays::require_memory(bytes_a_value * size_, options_.run);
    arrays::SolverOptions each = options_;
    each.sharers = arrays::count_limb_instances(array_);
    if (each.sharers > 1) explain(each.run, "weights cut into limbs: ", each.sharers, " instances");

    if (method_ != ArrayMethod::reduction) explain(each.run, "the walk engine does not run");

    // Every link ranks its values, which is quick once they are small.
    const arrays::Ranks ranks = arrays::rank_values(array_.values, {});
    std::copy(ranks.first.begin(), ranks.first.end(), array_.values.begin());
    solvers_ =
        arrays::build_range_solvers(pairs_, array_, arrays::choose_chain(pairs_, method_, each));
    array_ = {};
  }

  Pairs pairs_;
  ArrayMethod method_;
  arrays::SolverOptions options_;
  std::size_t size_;
  std::mutex turn_;
  arrays::WeightedArray array_;  // until the first query
  MemoryShare held_;
  arrays::RangeSolvers solvers_;
};

ArrayIndex::ArrayIndex(Pairs pairs, std::span<const std::int64_t> values, ArrayOptions options,
                       std::uint64_t expected_queries)
    : state_(std::make_shared<State>(pairs, arrays::WeightedArray{{values.begin(), values.end()}},
                                     std::move(options), expected_queries)) {}

ArrayIndex::ArrayIndex(Pairs pairs, std::span<const std::int64_t> values,
                       std::span<const std::int64_t> weights, ArrayOptions options,
                       std::uint64_t expected_queries) {
  if (weights.size() != values.size()) {
    throw InputError(
        concat("there are ", weights.size(), " weights for ", values.size(), " values"));
  }
  state_ = std::make_shared<State>(
      pairs,
      arrays::WeightedArray{{values.begin(), values.end()}, {weights.begin(), weights.end()}},
      std::move(options), expected_queries);
}

std::size_t ArrayIndex::size() const {
  return state_->size();
}

template <CountType Count>
Count ArrayIndex::count(Range range) const {
  Int128 answer = 0;
  state_->solve<Range>({&range, 1}, {&answer, 1});
  return checked_cast<Count>(answer);
}

template <CountType Count>
Count ArrayIndex::count(Range first, Range second) const {
  const RangePair query{first, second};
  Int128 answer = 0;
  state_->solve<RangePair>({&query, 1}, {&answer, 1});
  return checked_cast<Count>(answer);
}

template <CountType Count>
std::vector<Count> ArrayIndex::count(std::span<const Range> queries) const {
  std::vector<Int128> answers(queries.size());
  state_->solve(queries, answers);
  return arrays::narrow_all<Count>(std::move(answers));
}

template <CountType Count>
std::vector<Count> ArrayIndex::count(std::span<const RangePair> queries) const {
  std::vector<Int128> answers(queries.size());
  state_->solve(queries, answers);
  return arrays::narrow_all<Count>(std::move(answers));
}

template std::int64_t ArrayIndex::count(Range) const;
template Int128 ArrayIndex::count(Range) const;
template std::int64_t ArrayIndex::count(Range, Range) const;
template Int128 ArrayIndex::count(Range, Range) const;
template std::vector<std::int64_t> ArrayIndex::count(std::span<const Range>) const;
template std::vector<Int128> ArrayIndex::count(std::span<const Range>) const;
template std::vector<std::int64_t> ArrayIndex::count(std::span<const RangePair>) const;
template std::vector<Int128> ArrayIndex::count(std::span<const RangePair>) const;

}  // namespace pathcount
