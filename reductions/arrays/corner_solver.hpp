// The two solvers that cut the arrays into blocks and count the pairs between prefixes. Their
// instances must be narrow.
#pragma once

#include <algorithm>
#include <optional>

#include "arrays/to_walks.hpp"

namespace pathcount::arrays {

/// Stands for the pairs with i < x in the first array and j < y in the second.
struct Corner {
  std::uint32_t x;
  std::uint32_t y;
};

/// Answers a query from its four corners, leaving out those on an edge.
class CornerSolver : public PairSolver {
 private:
  void answer(std::span<const RangePair> queries, std::span<Int128> answers) final;
  virtual void count(std::span<const Corner> corners, std::span<Int128> counts) = 0;
};

/// An array cut into blocks of one length, but for the last.
struct Blocks {
  std::size_t size = 0;
  std::size_t length = 1;

  [[nodiscard]] std::size_t count() const { return (size + length - 1) / length; }
  /// Boundaries are numbered from 0 to count().
  [[nodiscard]] std::size_t position(std::size_t boundary) const {
    return std::min(boundary * length, size);
  }
  [[nodiscard]] std::size_t nearest_boundary(std::size_t index) const {
    const std::size_t below = index / length;
    return below + (2 * index > position(below) + position(below + 1) ? 1 : 0);
  }
};

struct SolverOptions {
  RunOptions run = {};
  std::uint64_t expected_queries = 0;
  /// So many solvers divide what the budget has left for their tables.
  std::size_t sharers = 1;
  std::size_t most_table_bytes = SIZE_MAX;

  // These override the planners, so that tests reach every path.
  std::optional<std::size_t> block_length = {};
  std::optional<std::size_t> frequent_above = {};
  std::optional<bool> offline = {};

  /// For a solver whose tables now hold `own` bytes of the budget.
  [[nodiscard]] double table_bytes(std::size_t own) const {
    return static_cast<double>(
        std::min({run.budget->spare() + own, run.budget->limit() / sharers, most_table_bytes}));
  }
};

/// A share of `run.budget`. Throws MemoryLimitError if it does not fit.
[[nodiscard]] MemoryShare require_memory(std::size_t bytes, const RunOptions& run);

/// Inversions or equal pairs, from a table for each block.
[[nodiscard]] std::unique_ptr<PairSolver> build_block_solver(Pairs pairs, const ArrayPair& arrays,
                                                             SolverOptions options);

/// Equal pairs, from those between each two blocks. `walks`, if given, counts those as 2-walks;
/// otherwise they take one matrix product.
[[nodiscard]] std::unique_ptr<PairSolver> build_product_solver(const ArrayPair& arrays,
                                                               SolverOptions options,
                                                               const WalkBuilder& walks = {});

/// Equal pairs in two ranges from 2-walks: by trees over arrays that are short, else by blocks.
[[nodiscard]] Builder through_two_walks(const WalkBuilder& target, const SolverOptions& options);

// Roughly the nanoseconds for one batch of `corners`, on arrays of these lengths.
[[nodiscard]] double block_solver_price(double first, double second, double corners);
/// From the inversions on, given the number of coarse ranks.
[[nodiscard]] double inversions_by_walks_price(double first, double second, double ranks,
                                               double corners);

}  // namespace pathcount::arrays
