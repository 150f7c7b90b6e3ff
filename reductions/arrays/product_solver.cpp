// Equal pairs between prefixes, after Duraj, Kleiner, Polak and Vassilevska Williams.
//
// Tabulate the equal pairs between every two blocks. Few values can be frequent, so their share is
// one product of a block-by-value matrix and a value-by-block matrix. The other values have few
// pairs, which are listed. A query takes the table's prefix sum at the nearest boundaries, and
// corrects it with a binary search for each position between a boundary and the end of its prefix.
#include <numeric>

#include "arrays/corner_solver.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"
#include "matrix/product.hpp"

namespace pathcount::arrays {
namespace {

// In nanoseconds.
constexpr double table_entry_cost = 8;
constexpr double multiply_add_cost = 0.08;
constexpr double listed_pair_cost = 3;
constexpr double search_cost = 15;

/// One array, and where each value lies in it.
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

template <class Sum>
class ProductSolver final : public CornerSolver {
 public:
  ProductSolver(const ArrayPair& arrays, Ranks ranks, SolverOptions options, MemoryShare held)
      : rank_count_(ranks.count),
        first_(arrays.first, std::move(ranks.first), ranks.count),
        second_(arrays.second, std::move(ranks.second), ranks.count),
        options_(std::move(options)),
        held_(std::move(held)) {}

 private:
  struct Plan {
    Blocks rows;
    Blocks columns;
    std::size_t frequent = 0;
    double nanoseconds = 0;
    double bytes = 0;

    [[nodiscard]] double entries() const {
      return static_cast<double>(rows.count() + 1) * static_cast<double>(columns.count() + 1);
    }
  };

  [[nodiscard]] double listing_cost(std::size_t rank, const Plan& plan) const {
    return listed_pair_cost * std::min(first_.count(rank), plan.rows.count()) *
           std::min(second_.count(rank), plan.columns.count());
  }

  [[nodiscard]] bool is_frequent(std::size_t rank, const Plan& plan) const {
    if (options_.frequent_above) return first_.count(rank) > *options_.frequent_above;
    const auto column = static_cast<double>(plan.rows.count() + plan.columns.count());
    return listing_cost(rank, plan) >
           multiply_add_cost * plan.entries() + table_entry_cost * column;
  }

  [[nodiscard]] Plan plan_for(std::size_t block_length) const {
    Plan plan{{first_.size(), block_length}, {second_.size(), block_length}};
    for (std::size_t rank = 0; rank < rank_count_; ++rank) {
      if (is_frequent(rank, plan)) {
        ++plan.frequent;
      } else {
        plan.nanoseconds += listing_cost(rank, plan);
      }
    }
    const auto queries = static_cast<double>(std::max(asked_, options_.expected_queries));
    plan.nanoseconds += plan.entries() * (table_entry_cost + multiply_add_cost * plan.frequent) +
                        queries * search_cost * (block_length - 1) / 2;
    plan.bytes = plan.entries() * sizeof(Sum) +
                 static_cast<double>(plan.rows.count() + plan.columns.count() + 2) * plan.frequent *
                     sizeof(std::int64_t);
    return plan;
  }

  /// Halves the blocks for as long as that pays and fits.
  [[nodiscard]] Plan best_plan() const {
    if (options_.block_length) return plan_for(*options_.block_length);
    Plan best = plan_for(built_ ? plan_.rows.length : std::max(first_.size(), second_.size()));
    const double room = options_.table_bytes(table_.rows() * table_.columns() * sizeof(Sum));
    while (best.rows.length > 1) {
      const Plan finer = plan_for((best.rows.length + 1) / 2);
      if (finer.bytes > room || finer.nanoseconds >= best.nanoseconds) break;
      best = finer;
    }
    return best;
  }

  void build(const Plan& plan) {
    built_ = false;
    table_ = {};
    explain(options_.run, "blocks of ", plan.rows.length, " values: a ", plan.rows.count(), " x ",
            plan.frequent, " x ", plan.columns.count(), " product for the frequent values, ",
            format_bytes(plan.bytes));
    table_ = multiply_frequent(plan);
    std::vector<Occurrences::BlockWeight> rows, columns;
    for (std::size_t rank = 0; rank < rank_count_; ++rank) {
      if (is_frequent(rank, plan)) continue;
      check_stop(options_.run);
      first_.list_blocks(rank, plan.rows.length, rows);
      second_.list_blocks(rank, plan.columns.length, columns);
      for (const auto& row : rows) {
        Sum* entries = table_.row(row.boundary);
        for (const auto& column : columns)
          entries[column.boundary] += Sum{row.weight} * column.weight;
      }
    }
    for (std::size_t a = 1; a < table_.rows(); ++a) {
      Sum in_row = 0;
      for (std::size_t b = 1; b < table_.columns(); ++b) {
        in_row += table_(a, b);
        table_(a, b) = table_(a - 1, b) + in_row;
      }
    }
    plan_ = plan;
    built_ = true;
  }

  [[nodiscard]] matrix::Matrix<Sum> multiply_frequent(const Plan& plan) const {
    matrix::Matrix<std::int64_t> left(plan.rows.count() + 1, plan.frequent);
    matrix::Matrix<std::int64_t> right(plan.frequent, plan.columns.count() + 1);
    std::vector<Occurrences::BlockWeight> list;
    for (std::size_t rank = 0, k = 0; rank < rank_count_; ++rank) {
      if (!is_frequent(rank, plan)) continue;
      first_.list_blocks(rank, plan.rows.length, list);
      for (const auto& block : list) left(block.boundary, k) = block.weight;
      second_.list_blocks(rank, plan.columns.length, list);
      for (const auto& block : list) right(k, block.boundary) = block.weight;
      ++k;
    }
    return matrix::multiply<Sum>(left, right, options_.run);
  }

  void count(std::span<const Corner> corners, std::span<Int128> counts) override {
    check_stop(options_.run);
    asked_ += corners.size();
    if (!built_ || asked_ >= review_at_) {
      const Plan plan = best_plan();
      if (!built_ || plan.rows.length != plan_.rows.length) {
        run_job(options_.run, [&] { build(plan); });
      }
      review_at_ = 2 * std::max(asked_, options_.expected_queries);
    }
    const auto count_some = [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) counts[k] = count_one(corners[k]);
    };
    const std::size_t grain = 20'000 / plan_.rows.length + 4;
    if (corners.size() <= grain) return count_some(0, corners.size());
    Progress progress(options_.run, corners.size());
    run_job(options_.run, [&] {
      parallel_for(corners.size(), grain, [&](std::size_t begin, std::size_t end) {
        count_some(begin, end);
        progress.advance(end - begin);
      });
    });
  }

  [[nodiscard]] Int128 count_one(Corner corner) const {
    const std::size_t a = plan_.rows.nearest_boundary(corner.x), x = plan_.rows.position(a);
    const std::size_t b = plan_.columns.nearest_boundary(corner.y), y = plan_.columns.position(b);
    return Int128{table_(a, b)} + first_.pairs<Sum>(x, corner.x, second_, corner.y) +
           second_.pairs<Sum>(y, corner.y, first_, x);
  }

  std::size_t rank_count_;
  Occurrences first_;
  Occurrences second_;
  SolverOptions options_;
  MemoryShare held_;
  bool built_ = false;
  Plan plan_;
  matrix::Matrix<Sum> table_;  // the pairs before each two boundaries
  std::uint64_t asked_ = 0;
  std::uint64_t review_at_ = 0;
};

}  // namespace

std::unique_ptr<PairSolver> build_product_solver(const ArrayPair& arrays, SolverOptions options) {
  options.run = budgeted(std::move(options.run));
  constexpr std::size_t bytes_a_value = 48;  // the instance, and its Occurrences
  MemoryShare held = require_memory(
      bytes_a_value * (arrays.first.values.size() + arrays.second.values.size()), options.run);
  Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  if (bit_length(total_magnitude(arrays.first) * total_magnitude(arrays.second)) <= 62) {
    return std::make_unique<ProductSolver<std::int64_t>>(arrays, std::move(ranks),
                                                         std::move(options), std::move(held));
  }
  return std::make_unique<ProductSolver<Int128>>(arrays, std::move(ranks), std::move(options),
                                                 std::move(held));
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

Factory<EqualPairs> equal_pairs_by_product(const RunOptions& run) {
  return Factory<EqualPairs>(arrays::narrowing(
      arrays::Form::two_ranges,
      [run](const ArrayPair& pair) { return arrays::build_product_solver(pair, {run}); }));
}

}  // namespace pathcount::reductions
