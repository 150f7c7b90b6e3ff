// Equal pairs between prefixes, after Duraj, Kleiner, Polak and Vassilevska Williams.
//
// Tabulate the equal pairs between every two blocks. Few values can be frequent, so their share is
// one product of a block-by-value matrix and a value-by-block matrix. The other values have few
// pairs, which are listed. A query takes the table's prefix sum at the nearest boundaries, and
// corrects it with a binary search for each position between a boundary and the end of its prefix.
// A large batch needs no searches: sorted by prefix, it reads running totals of each value.
//
// The table is also the 2-walks of a graph that joins each block to its values. Given that graph,
// the walk engine makes the same choice between a product and listing by itself.
#include <cmath>

#include "arrays/corner_solver.hpp"
#include "arrays/occurrences.hpp"
#include "arrays/slots.hpp"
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
constexpr double swept_item_cost = 1.5;
constexpr double sweep_position_cost = 8;
constexpr double walk_query_cost = 60;
constexpr double graph_item_cost = 80;

// The engine's table and product are over the blocks of both arrays, on both of their sides.
constexpr double engine_overhead = 4;
constexpr double bytes_an_edge = 64;

template <class Sum>
class ProductSolver final : public CornerSolver {
 public:
  ProductSolver(const ArrayPair& arrays, Ranks ranks, SolverOptions options, MemoryShare held,
                WalkBuilder walks)
      : rank_count_(ranks.count),
        first_(arrays.first, std::move(ranks.first), ranks.count),
        second_(arrays.second, std::move(ranks.second), ranks.count),
        options_(std::move(options)),
        held_(std::move(held)),
        walks_(std::move(walks)) {}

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
    const double overhead = walks_ ? engine_overhead : 1;
    plan.nanoseconds += plan.entries() * (walks_ ? walk_query_cost : table_entry_cost) +
                        plan.entries() * overhead * multiply_add_cost * plan.frequent +
                        queries * item_cost_ * (block_length - 1) / 2;
    plan.bytes = plan.entries() * sizeof(Sum) * (walks_ ? 1 + overhead : 1) +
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
    if (walks_) {
      ask_walks(plan);
    } else {
      multiply_and_list(plan);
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

  /// The vertices are the first array's blocks, the second's, and the values that both have.
  [[nodiscard]] WeightedGraph join_blocks_to_values(const Plan& plan) const {
    WeightedGraph graph{plan.rows.count() + plan.columns.count()};
    std::vector<Occurrences::BlockWeight> list;
    const auto join = [&](std::size_t first_block) {
      for (const auto& block : list) {
        graph.edges.push_back({static_cast<Vertex>(first_block + block.boundary - 1),
                               static_cast<Vertex>(graph.vertex_count)});
        graph.weights.push_back(block.weight);
      }
    };
    for (std::size_t rank = 0; rank < rank_count_; ++rank) {
      if (first_.count(rank) == 0 || second_.count(rank) == 0) continue;
      first_.list_blocks(rank, plan.rows.length, list);
      join(0);
      second_.list_blocks(rank, plan.columns.length, list);
      join(plan.rows.count());
      ++graph.vertex_count;
    }
    return graph;
  }

  void ask_walks(const Plan& plan) {
    const std::size_t rows = plan.rows.count(), columns = plan.columns.count();
    explain(options_.run, "blocks of ", plan.rows.length, " values: the walk engine counts ", rows,
            " x ", columns, " pairs of blocks");
    table_ = matrix::Matrix<Sum>(rows + 1, columns + 1);
    WeightedGraph graph = join_blocks_to_values(plan);
    // The list that the target is given, and its copies on the way into the engine.
    const MemoryShare listed =
        hold_memory(static_cast<std::size_t>(bytes_an_edge / 2) * graph.edges.size());
    const auto solver = walks_(std::move(graph));
    constexpr std::size_t pairs_a_batch = 1 << 18;
    std::vector<Edge> pairs;
    std::vector<Int128> walks;
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t column = 0; column < columns; ++column) {
        pairs.push_back({static_cast<Vertex>(row), static_cast<Vertex>(rows + column)});
      }
      if (pairs.size() < pairs_a_batch && row + 1 < rows) continue;
      walks.resize(pairs.size());
      solver->solve(pairs, walks);
      for (std::size_t k = 0; k < pairs.size(); ++k) {
        table_(pairs[k].u + 1, pairs[k].v - rows + 1) = static_cast<Sum>(walks[k]);
      }
      pairs.clear();
    }
  }

  void multiply_and_list(const Plan& plan) {
    explain(options_.run, "blocks of ", plan.rows.length, " values: a ", plan.rows.count(), " x ",
            plan.frequent, " x ", plan.columns.count(), " matrix product for the frequent values, ",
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
      const bool is_most = 2 * corners.size() > std::max(asked_, options_.expected_queries);
      item_cost_ = is_most && sweeps(corners.size(), 64) ? swept_item_cost : search_cost;
      const Plan plan = best_plan();
      if (!built_ || plan.rows.length != plan_.rows.length) {
        run_job(options_.run, [&] { build(plan); });
      }
      review_at_ = 2 * std::max(asked_, options_.expected_queries);
    }
    if (sweeps(corners.size(), plan_.rows.length)) {
      return run_job(options_.run, [&] { count_by_sweeps(corners, counts); });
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

  [[nodiscard]] bool sweeps(std::size_t corners, std::size_t block_length) const {
    const auto searches = static_cast<double>(corners * (block_length - 1)) / 2;
    const auto positions = static_cast<double>(first_.size() + second_.size());
    return options_.offline.value_or(search_cost * searches > 4 * sweep_position_cost * positions);
  }

  void count_by_sweeps(std::span<const Corner> corners, std::span<Int128> counts) const {
    const auto near_x = [&](Corner corner) { return plan_.rows.nearest_boundary(corner.x); };
    const auto near_y = [&](Corner corner) { return plan_.columns.nearest_boundary(corner.y); };
    Progress progress(options_.run, 2 * corners.size());
    const auto sweep = [&](const Occurrences& prefixed, const auto& end_of, const auto& count) {
      const Buckets by_end(corners.size(), prefixed.size() + 1,
                           [&](std::size_t k) { return end_of(corners[k]); });
      const std::size_t grain = corners.size() / (2 * thread_count()) + 1024;
      parallel_for(corners.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::vector<std::int64_t> by_rank(rank_count_);
        std::size_t added = 0;
        for (const std::size_t k : std::span(by_end.members).subspan(begin, end - begin)) {
          check_stop(options_.run);
          const std::size_t wanted = end_of(corners[k]);
          prefixed.add_weights(std::exchange(added, wanted), wanted, by_rank);
          count(corners[k], by_rank, counts[k]);
        }
        progress.advance(end - begin);
      });
    };
    sweep(
        second_, [](Corner corner) { return corner.y; },
        [&](Corner corner, std::span<const std::int64_t> by_rank, Int128& count) {
          const std::size_t a = near_x(corner);
          count = Int128{table_(a, near_y(corner))} +
                  first_.pairs<Sum>(plan_.rows.position(a), corner.x, by_rank);
        });
    sweep(
        first_, [&](Corner corner) { return plan_.rows.position(near_x(corner)); },
        [&](Corner corner, std::span<const std::int64_t> by_rank, Int128& count) {
          count += second_.pairs<Sum>(plan_.columns.position(near_y(corner)), corner.y, by_rank);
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
  WalkBuilder walks_;
  double item_cost_ = search_cost;
  bool built_ = false;
  Plan plan_;
  matrix::Matrix<Sum> table_;  // the pairs before each two boundaries
  std::uint64_t asked_ = 0;
  std::uint64_t review_at_ = 0;
};

}  // namespace

std::unique_ptr<PairSolver> build_product_solver(const ArrayPair& arrays, SolverOptions options,
                                                 const WalkBuilder& walks) {
  options.run = budgeted(std::move(options.run));
  constexpr std::size_t bytes_a_value = 48;  // the instance, and its Occurrences
  MemoryShare held = require_memory(
      bytes_a_value * (arrays.first.values.size() + arrays.second.values.size()), options.run);
  Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  if (bit_length(total_magnitude(arrays.first) * total_magnitude(arrays.second)) <= 62) {
    return std::make_unique<ProductSolver<std::int64_t>>(
        arrays, std::move(ranks), std::move(options), std::move(held), walks);
  }
  return std::make_unique<ProductSolver<Int128>>(arrays, std::move(ranks), std::move(options),
                                                 std::move(held), walks);
}

Builder through_two_walks(const WalkBuilder& target, const SolverOptions& options) {
  const Builder by_trees = through_walks(Form::two_ranges, target);
  const Builder by_blocks = narrowing(Form::two_ranges, [target, options](const ArrayPair& arrays) {
    return build_product_solver(arrays, options, target);
  });
  return [by_trees, by_blocks](ArrayPair arrays) {
    constexpr std::size_t short_arrays = 512;
    const bool is_short = arrays.first.values.size() + arrays.second.values.size() <= short_arrays;
    return (is_short ? by_trees : by_blocks)(std::move(arrays));
  };
}

double inversions_by_walks_price(double first, double second, double ranks, double corners) {
  const double items = std::max(0.5, std::log2(ranks) / 2);
  double best = INFINITY;
  for (std::int64_t span = 1; static_cast<double>(span) < 2 * (first + second); span *= 2) {
    const auto length = static_cast<double>(span);
    const double entries = first * second / (length * length);
    // The values that go through the product are as many as balance it against listing.
    const double each_frequent = engine_overhead * multiply_add_cost * entries;
    const double balanced = 2 * std::sqrt(each_frequent * listed_pair_cost * first * second);
    best = std::min(best, entries * walk_query_cost + std::min(each_frequent * ranks, balanced) +
                              corners * swept_item_cost * items * length / 2);
  }
  return best + graph_item_cost * items * (first + second);
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

Factory<EqualPairs> equal_pairs_from_walks(const Factory<TwoWalks>& target) {
  return Factory<EqualPairs>(arrays::through_two_walks(target, {}));
}

Factory<EqualPairs> equal_pairs_by_product(const RunOptions& run) {
  return Factory<EqualPairs>(arrays::narrowing(
      arrays::Form::two_ranges,
      [run](const ArrayPair& pair) { return arrays::build_product_solver(pair, {run}); }));
}

}  // namespace pathcount::reductions
