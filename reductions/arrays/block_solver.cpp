// Pairs between prefixes, for any weights and either kind of pair.
//
// Fix one prefix at a block boundary. One pass over the other array then counts its pairs with
// every prefix there: call that the boundary's row. With X and Y the boundaries nearest to x and y,
//
//   F(x, y) = F(X, y) + F(x, Y) - F(X, Y) + the pairs between [X, x) and [Y, y),
//
// where a stretch that runs backwards counts as negative. For the last term, a table gives every
// value of the second array its slot in each block of the first: see slots.hpp.
//
// Blocks of length B cost O(n^2 / B + qB) in all. Online, all tables are stored. Offline, each row
// is made, read by the queries that need it while it is in cache, and overwritten.
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "arrays/corner_solver.hpp"
#include "arrays/slots.hpp"
#include "base/buffer.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

// Nanoseconds for an entry of a row, and for each unit of block length in a query.
constexpr double stored_entry_cost = 3.5;
constexpr double passing_entry_cost = 2;
constexpr double stretch_cost = 1;
constexpr std::size_t shortest_block = 16;
/// The steps that make a task worth handing to another thread.
constexpr std::size_t steps_a_task = 200'000;

template <class Weight>
struct WeightedBlocks {
  WeightedBlocks(const WeightedArray& array, std::vector<std::uint32_t> array_ranks)
      : ranks(std::move(array_ranks)),
        weights(array.weights.begin(), array.weights.end()),
        blocks{ranks.size()} {
    weights.resize(ranks.size(), 1);
  }

  std::vector<std::uint32_t> ranks;
  std::vector<Weight> weights;
  Blocks blocks;
};

/// `Weight` holds any sum of one array's weights, and `Sum` any count.
template <class Weight, class Sum>
class BlockSolver final : public CornerSolver {
 public:
  BlockSolver(Pairs pairs, const ArrayPair& arrays, Ranks ranks, SolverOptions options,
              MemoryShare held)
      : pairs_(pairs),
        rank_count_(ranks.count),
        sides_{BlockedArray(arrays.first, std::move(ranks.first)),
               BlockedArray(arrays.second, std::move(ranks.second))},
        options_(std::move(options)),
        held_(std::move(held)) {}

 private:
  using BlockedArray = WeightedBlocks<Weight>;
  using Use = std::function<void(std::size_t, const Sum*)>;

  void count(std::span<const Corner> corners, std::span<Int128> counts) override {
    check_stop(options_.run);
    asked_ += corners.size();
    if (goes_offline(corners.size())) {
      run_job(options_.run, [&] { count_offline(corners, counts); });
      return;
    }
    if (!stored_ || asked_ >= review_at_) {
      const std::size_t wanted = stored_length();
      if (!stored_ || wanted < block_length()) {
        run_job(options_.run, [&] { store_tables(wanted); });
      }
      review_at_ = asked_ + asked_ / 4;
    }
    const std::size_t grain = steps_a_task / block_length() + 4;
    if (corners.size() <= grain) {
      for (std::size_t k = 0; k < corners.size(); ++k) counts[k] = look_up(corners[k], scratch_);
      return;
    }
    Progress progress(options_.run, corners.size());
    run_job(options_.run, [&] {
      parallel_for(corners.size(), grain, [&](std::size_t begin, std::size_t end) {
        std::vector<Weight> scratch(block_length() + Slots::lanes);
        for (std::size_t k = begin; k < end; ++k) counts[k] = look_up(corners[k], scratch);
        progress.advance(end - begin);
      });
    });
  }

  // Planning.

  [[nodiscard]] std::size_t block_length() const { return sides_[0].blocks.length; }
  [[nodiscard]] std::size_t row_length(int side) const { return sides_[1 - side].ranks.size() + 1; }
  [[nodiscard]] std::size_t longest() const { return std::max(row_length(0), row_length(1)) - 1; }

  [[nodiscard]] std::size_t balanced_length(std::uint64_t corners, double entry_cost) const {
    if (options_.block_length) return *options_.block_length;
    const double entries = 2 * static_cast<double>(row_length(0)) * row_length(1);
    const double best = std::sqrt(entry_cost * entries / (stretch_cost * corners));
    return std::min(std::max(static_cast<std::size_t>(best), shortest_block), longest());
  }

  [[nodiscard]] double bytes_for(std::size_t length) const {
    const auto entries = [&](int side) {
      return static_cast<double>(Blocks{sides_[side].ranks.size(), length}.count()) *
             row_length(side);
    };
    return entries(0) * (sizeof(Sum) + sizeof(std::uint32_t)) + entries(1) * sizeof(Sum);
  }

  /// A power of two, so that finer blocks keep the boundaries of coarser ones.
  [[nodiscard]] std::size_t stored_length() const {
    if (options_.block_length) return *options_.block_length;
    const std::uint64_t corners = std::max(asked_, options_.expected_queries);
    std::size_t length = std::bit_ceil(balanced_length(corners, stored_entry_cost));
    const double room =
        options_.table_bytes(stored_ ? static_cast<std::size_t>(bytes_for(block_length())) : 0);
    while (length < longest() && bytes_for(length) > room) length *= 2;
    return length;
  }

  /// Tables do not pay for a batch that is most of all queries, or that they would slow down.
  [[nodiscard]] bool goes_offline(std::size_t corners) const {
    if (options_.offline) return *options_.offline;
    if (corners <= 4) return false;
    const std::size_t passing = balanced_length(corners, passing_entry_cost);
    if (stored_ && block_length() <= 2 * passing) return false;
    return 2 * corners > std::max(asked_, options_.expected_queries) ||
           stored_length() > 2 * passing;
  }

  void cut(std::size_t length) {
    stored_ = false;
    matches_ = {};
    for (BlockedArray& side : sides_) side.blocks.length = length;
    slots_ = Slots(sides_[0].ranks, rank_count_, length);
  }

  // Online.

  void store_tables(std::size_t length) {
    explain(options_.run, "blocks of ", length, " values, online: tables of ",
            format_bytes(bytes_for(length)));
    const std::size_t finer_by = stored_ ? block_length() / length : 0;
    if (!stored_) storage_.clear();
    cut(length);
    for (const int side : {0, 1}) add_rows(side, finer_by);
    matches_ = Buffer<std::uint32_t>(sides_[0].blocks.count() * row_length(0));
    for_each_match([&](std::size_t block, const std::uint32_t* of_rank) {
      std::transform(sides_[1].ranks.begin(), sides_[1].ranks.end(),
                     &matches_[block * row_length(0)],
                     [&](std::uint32_t rank) { return of_rank[rank]; });
    });
    scratch_.assign(length + Slots::lanes, 0);
    stored_ = true;
  }

  /// Keeps the rows from when blocks were `finer_by` times as long, unless that is 0.
  void add_rows(int side, std::size_t finer_by) {
    std::vector<Sum*> rows(sides_[side].blocks.count() + 1), fresh(rows.size());
    for (std::size_t old = 1; finer_by != 0 && old < rows_[side].size(); ++old) {
      rows[std::min(old * finer_by, rows.size() - 1)] = rows_[side][old];
    }
    const std::size_t missing = std::count(rows.begin() + 1, rows.end(), nullptr);
    Sum* next = storage_.emplace_back(missing * row_length(side)).data();
    for (std::size_t boundary = 1; boundary < rows.size(); ++boundary) {
      if (rows[boundary] != nullptr) continue;
      rows[boundary] = fresh[boundary] = std::exchange(next, next + row_length(side));
    }
    make_rows(side, fresh, nullptr);
    rows_[side] = std::move(rows);
  }

  [[nodiscard]] Int128 look_up(Corner corner, std::vector<Weight>& scratch) const {
    Int128 count = 0;
    for (const int side : {0, 1}) {
      if (const std::size_t boundary = boundary_of(side, corner); boundary != 0) {
        count += read_row(side, rows_[side][boundary], corner);
      }
    }
    const std::uint32_t* matches = &matches_[block_of(corner) * row_length(0)];
    return count + pairs_of_stretches(corner, scratch, [&](std::size_t j) { return matches[j]; });
  }

  // Offline.

  void count_offline(std::span<const Corner> corners, std::span<Int128> counts) {
    storage_.clear();
    cut(balanced_length(corners.size(), passing_entry_cost));
    explain(options_.run, "blocks of ", block_length(), " values, offline: ", corners.size(),
            " pairs of prefixes");
    const Buckets in_block(corners.size(), sides_[0].blocks.count(),
                           [&](std::size_t k) { return block_of(corners[k]); });
    for_each_match([&](std::size_t block, const std::uint32_t* of_rank) {
      std::vector<Weight> scratch(block_length() + Slots::lanes);
      const auto match = [&](std::size_t j) { return of_rank[sides_[1].ranks[j]]; };
      for (const std::size_t k : in_block[block]) {
        counts[k] = pairs_of_stretches(corners[k], scratch, match);
      }
    });
    for (const int side : {0, 1}) {
      const Buckets readers(corners.size(), sides_[side].blocks.count() + 1,
                            [&](std::size_t k) { return boundary_of(side, corners[k]); });
      make_rows(side, {}, [&](std::size_t boundary, const Sum* row) {
        for (const std::size_t k : readers[boundary]) counts[k] += read_row(side, row, corners[k]);
      });
    }
  }

  // Both.

  [[nodiscard]] std::size_t block_of(Corner corner) const {
    return (corner.x - 1) / block_length();
  }
  [[nodiscard]] std::size_t boundary_of(int side, Corner corner) const {
    return sides_[side].blocks.nearest_boundary(side == 0 ? corner.x : corner.y);
  }

  /// F(X, y) - F(X, Y) from the first array's row, or F(x, Y) from the second's.
  [[nodiscard]] Sum read_row(int side, const Sum* row, Corner corner) const {
    if (side == 1) return row[corner.x];
    return row[corner.y] - row[sides_[1].blocks.position(boundary_of(1, corner))];
  }

  /// `at_slot` holds zeros, before and after.
  template <class Match>
  [[nodiscard]] Sum pairs_of_stretches(Corner corner, std::vector<Weight>& at_slot,
                                       const Match& match) const {
    const std::size_t x = sides_[0].blocks.position(boundary_of(0, corner));
    const std::size_t y = sides_[1].blocks.position(boundary_of(1, corner));
    if (x == corner.x || y == corner.y) return 0;
    const auto stretch = [](std::size_t a, std::size_t b) -> std::pair<std::size_t, std::size_t> {
      return std::minmax(a, b);
    };
    const std::span cells = std::span(at_slot).first(slots_.cell_count(block_of(corner)));
    for (auto [i, end] = stretch(x, corner.x); i < end; ++i) {
      cells[slots_.cells()[i]] += sides_[0].weights[i];
    }
    std::array<Weight, Slots::lanes> later{};
    if (pairs_ == Pairs::inversions) later = Slots::sum_onwards(cells);
    Sum sum = 0;
    for (auto [j, end] = stretch(y, corner.y); j < end; ++j) {
      const std::uint32_t cell = match(j);
      sum += Sum{sides_[1].weights[j]} * (cells[cell] + later[cell % Slots::lanes]);
    }
    std::fill(cells.begin(), cells.end(), 0);
    return (corner.x < x) == (corner.y < y) ? sum : -sum;
  }

  [[nodiscard]] std::size_t blocks_a_task(int side) const {
    return std::max(sides_[side].blocks.count() / (4 * thread_count()) + 1,
                    steps_a_task / row_length(side));
  }

  /// Calls use(block, its slot for each rank) on each block of the first array.
  void for_each_match(const std::function<void(std::size_t, const std::uint32_t*)>& use) const {
    const std::size_t blocks = sides_[0].blocks.count();
    Progress progress(options_.run, blocks);
    parallel_for(blocks, blocks_a_task(0), [&](std::size_t begin, std::size_t end) {
      std::vector<std::uint32_t> of_rank(rank_count_);
      for (std::size_t block = begin; block < end; ++block) {
        slots_.match(pairs_, block, of_rank);
        use(block, of_rank.data());
        progress.advance(1);
      }
    });
  }

  /// Makes the row of each boundary but 0, for `use`. With no `use`, fills the `places` not null.
  void make_rows(int side, std::span<Sum* const> places, const Use& use) {
    const BlockedArray& own = sides_[side];
    Progress progress(options_.run, own.blocks.count());
    parallel_for(own.blocks.count(), blocks_a_task(side), [&](std::size_t begin, std::size_t end) {
      std::vector<Weight> by_rank(rank_count_);
      std::vector<Weight> scratch(pairs_ == Pairs::equal ? 0 : rank_count_);
      std::vector<Sum> passing(use ? row_length(side) : 0);
      std::size_t added = 0;
      for (std::size_t block = begin; block < end; ++block) {
        for (const std::size_t stop = own.blocks.position(block + 1); added < stop; ++added) {
          by_rank[own.ranks[added]] += own.weights[added];
        }
        Sum* row = use ? passing.data() : places[block + 1];
        if (row != nullptr) fill_row(sides_[1 - side], partners(side, by_rank, scratch), row);
        if (use) use(block + 1, row);
        progress.advance(1);
      }
    });
  }

  /// For each rank, the weight that pairs with it, given this side's weight at each rank.
  const Weight* partners(int side, const std::vector<Weight>& by_rank,
                         std::vector<Weight>& scratch) const {
    if (pairs_ == Pairs::equal) return by_rank.data();
    if (side == 0) {
      std::exclusive_scan(by_rank.rbegin(), by_rank.rend(), scratch.rbegin(), Weight{0});
    } else {
      std::exclusive_scan(by_rank.begin(), by_rank.end(), scratch.begin(), Weight{0});
    }
    return scratch.data();
  }

  static void fill_row(const BlockedArray& other, const Weight* partner_weights, Sum* row) {
    Sum sum = row[0] = 0;
    for (std::size_t i = 0, size = other.ranks.size(); i < size; ++i) {
      row[i + 1] = sum += Sum{other.weights[i]} * partner_weights[other.ranks[i]];
    }
  }

  Pairs pairs_;
  std::size_t rank_count_;
  std::array<BlockedArray, 2> sides_;
  SolverOptions options_;
  MemoryShare held_;
  Slots slots_;
  std::vector<Buffer<Sum>> storage_;
  std::array<std::vector<Sum*>, 2> rows_;  // by boundary
  Buffer<std::uint32_t> matches_;          // by block of the first array and position in the second
  std::vector<Weight> scratch_;
  bool stored_ = false;
  std::uint64_t asked_ = 0;
  std::uint64_t review_at_ = 0;
};

}  // namespace

double block_solver_price(double first, double second, double corners) {
  const double rows = passing_entry_cost * 2 * first * second;
  const double length =
      std::max<double>(std::sqrt(rows / (stretch_cost * corners)), shortest_block);
  return rows / length + stretch_cost * corners * length;
}

std::unique_ptr<PairSolver> build_block_solver(Pairs pairs, const ArrayPair& arrays,
                                               SolverOptions options) {
  options.run = budgeted(std::move(options.run));
  const bool small =
      bit_length(total_magnitude(arrays.first) | total_magnitude(arrays.second)) <= 31;
  // Ranks, weights and slots, and the rows and sums by rank that a pass works on.
  const std::size_t bytes_a_value = small ? 32 : 56;
  MemoryShare held = require_memory(
      bytes_a_value * (arrays.first.values.size() + arrays.second.values.size()), options.run);
  Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  if (small) {
    return std::make_unique<BlockSolver<std::int32_t, std::int64_t>>(
        pairs, arrays, std::move(ranks), std::move(options), std::move(held));
  }
  return std::make_unique<BlockSolver<std::int64_t, Int128>>(pairs, arrays, std::move(ranks),
                                                             std::move(options), std::move(held));
}

}  // namespace pathcount::arrays
