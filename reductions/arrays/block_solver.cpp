// Pairs between prefixes, for any weights and either kind of pair.
//
// Fix one prefix at a block boundary. One pass over the other array then counts its pairs with
// every prefix there: call that the boundary's row. With X and Y the boundaries nearest to x and y,
//
//   F(x, y) = F(X, y) + F(x, Y) - F(X, Y) + the pairs between [X, x) and [Y, y),
//
// where a stretch that runs backwards counts as negative. The last term is a merge, because each
// block is kept sorted. Blocks of length B cost O(n^2 / B + qB) in all. Online, the rows are
// stored. Offline, each row is made, read by the queries that need it while it is in cache, and
// overwritten.
#include <array>
#include <cmath>
#include <numeric>

#include "arrays/corner_solver.hpp"
#include "base/buffer.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

// Nanoseconds for an entry of a row, and for each unit of block length in a query.
constexpr double stored_entry_cost = 6;
constexpr double passing_entry_cost = 2;
constexpr double merge_cost = 3;
constexpr std::size_t shortest_block = 16;

struct RankedPosition {
  std::uint32_t rank;
  std::uint32_t position;
};

/// The numbers below `size`, grouped by a key below `keys`.
struct Buckets {
  template <class Key>
  Buckets(std::size_t size, std::size_t keys, const Key& key) : starts(keys + 2), members(size) {
    for (std::size_t i = 0; i < size; ++i) ++starts[key(i) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < size; ++i) members[starts[key(i) + 1]++] = i;
  }
  [[nodiscard]] std::span<const std::size_t> operator[](std::size_t key) const {
    return std::span(members).subspan(starts[key], starts[key + 1] - starts[key]);
  }

  std::vector<std::size_t> starts;
  std::vector<std::size_t> members;
};

/// One of the two arrays.
class SortedBlocks {
 public:
  SortedBlocks(const WeightedArray& array, std::vector<std::uint32_t> array_ranks)
      : ranks(std::move(array_ranks)), weights(array.weights) {
    weights.resize(ranks.size(), 1);
  }

  void cut(std::size_t block_length, std::size_t rank_count) {
    const Buckets by_rank(ranks.size(), rank_count, [&](std::size_t i) { return ranks[i]; });
    const Blocks wanted{ranks.size(), block_length};
    std::vector<std::size_t> next(wanted.count());
    for (std::size_t block = 0; block < next.size(); ++block) next[block] = wanted.position(block);
    sorted_.resize(ranks.size());
    for (const std::size_t i : by_rank.members) {
      const auto position = static_cast<std::uint32_t>(i);
      sorted_[next[position / static_cast<std::uint32_t>(block_length)]++] = {ranks[i], position};
    }
    blocks = wanted;
  }

  /// The positions between two indices of one block, by rank. `scratch` has room for a block.
  std::span<const RankedPosition> between(std::size_t a, std::size_t b,
                                          RankedPosition* scratch) const {
    const auto lo = static_cast<std::uint32_t>(std::min(a, b));
    const auto span = static_cast<std::uint32_t>(std::max(a, b)) - lo;
    const std::size_t block = lo / blocks.length, end = blocks.position(block + 1);
    std::size_t kept = 0;
    for (std::size_t k = blocks.position(block); k < end; ++k) {
      const RankedPosition item = sorted_[k];
      scratch[kept] = item;
      kept += item.position - lo < span ? 1 : 0;
    }
    return {scratch, kept};
  }

  std::vector<std::uint32_t> ranks;
  std::vector<std::int64_t> weights;
  Blocks blocks;

 private:
  std::vector<RankedPosition> sorted_;
};

template <class Sum>
class BlockSolver final : public CornerSolver {
 public:
  BlockSolver(Pairs pairs, const ArrayPair& arrays, Ranks ranks, SolverOptions options,
              std::size_t table_bytes)
      : pairs_(pairs),
        rank_count_(ranks.count),
        sides_{SortedBlocks(arrays.first, std::move(ranks.first)),
               SortedBlocks(arrays.second, std::move(ranks.second))},
        options_(std::move(options)),
        table_bytes_(table_bytes) {}

 private:
  using Stretch = std::span<const RankedPosition>;
  using UseRow = std::function<void(std::size_t, const Sum*)>;

  [[nodiscard]] std::size_t row_length(int side) const { return sides_[1 - side].ranks.size() + 1; }
  [[nodiscard]] std::size_t longest() const { return std::max(row_length(0), row_length(1)) - 1; }

  [[nodiscard]] std::size_t balanced_length(std::uint64_t corners, double entry_cost) const {
    if (options_.block_length) return *options_.block_length;
    const double entries = 2 * static_cast<double>(row_length(0)) * row_length(1);
    const double best = std::sqrt(entry_cost * entries / (merge_cost * corners));
    return std::min(std::max(static_cast<std::size_t>(best), shortest_block), longest());
  }

  [[nodiscard]] double bytes_for(std::size_t block_length) const {
    double entries = 0;
    for (const int side : {0, 1}) {
      entries += static_cast<double>(Blocks{sides_[side].ranks.size(), block_length}.count()) *
                 row_length(side);
    }
    return entries * sizeof(Sum);
  }

  [[nodiscard]] std::size_t stored_length() const {
    std::size_t block_length =
        balanced_length(std::max(asked_, options_.expected_queries), stored_entry_cost);
    while (block_length < longest() && bytes_for(block_length) > table_bytes_) {
      block_length = std::min(block_length + block_length / 8 + 1, longest());
    }
    return block_length;
  }

  /// A batch that is most of all that was ever asked, or that memory would slow, is not worth
  /// tables.
  [[nodiscard]] bool goes_offline(std::size_t corners) const {
    if (options_.offline) return *options_.offline;
    if (corners <= 4) return false;
    const std::size_t passing = balanced_length(corners, passing_entry_cost);
    if (stored_ && sides_[0].blocks.length <= 2 * passing) return false;
    return 2 * corners > std::max(asked_, options_.expected_queries) ||
           stored_length() > 2 * passing;
  }

  void count(std::span<const Corner> corners, std::span<Int128> counts) override {
    check_stop(options_.run);
    asked_ += corners.size();
    if (goes_offline(corners.size())) {
      with_threads(options_.run, [&] { count_offline(corners, counts); });
      return;
    }
    if (!stored_ || asked_ >= review_at_) {
      const std::size_t block_length = stored_length();
      if (!stored_ || 2 * block_length <= sides_[0].blocks.length) {
        with_threads(options_.run, [&] { store_rows(block_length); });
      }
      review_at_ = asked_ + asked_ / 4;
    }
    for (std::size_t k = 0; k < corners.size(); ++k) {
      counts[k] = 0;
      for (const int side : {0, 1}) {
        const std::size_t boundary = boundary_of(side, corners[k]);
        if (boundary == 0) continue;
        counts[k] += read_row(side, &rows_[side][(boundary - 1) * row_length(side)], corners[k]);
      }
    }
    add_merges(corners, counts);
  }

  void cut(std::size_t block_length) {
    stored_ = false;
    rows_ = {};
    for (SortedBlocks& side : sides_) side.cut(block_length, rank_count_);
    scratch_ = Buffer<RankedPosition>(2 * block_length);
  }

  void store_rows(std::size_t block_length) {
    explain(options_.run, "sorted blocks of ", block_length, " values, online: tables of ",
            format_bytes(bytes_for(block_length)));
    cut(block_length);
    for (const int side : {0, 1}) {
      rows_[side] = Buffer<Sum>(sides_[side].blocks.count() * row_length(side));
      make_rows(side, nullptr);
    }
    stored_ = true;
  }

  void count_offline(std::span<const Corner> corners, std::span<Int128> counts) {
    cut(balanced_length(corners.size(), passing_entry_cost));
    explain(options_.run, "sorted blocks of ", sides_[0].blocks.length,
            " values, offline: ", corners.size(), " pairs of prefixes");
    std::fill(counts.begin(), counts.end(), 0);
    for (const int side : {0, 1}) {
      const Buckets readers(corners.size(), sides_[side].blocks.count() + 1,
                            [&](std::size_t k) { return boundary_of(side, corners[k]); });
      make_rows(side, [&](std::size_t boundary, const Sum* row) {
        for (const std::size_t k : readers[boundary]) counts[k] += read_row(side, row, corners[k]);
      });
    }
    add_merges(corners, counts);
  }

  [[nodiscard]] std::size_t boundary_of(int side, Corner corner) const {
    return sides_[side].blocks.nearest_boundary(side == 0 ? corner.x : corner.y);
  }

  /// F(X, y) - F(X, Y) from the first array's row, or F(x, Y) from the second's.
  [[nodiscard]] Sum read_row(int side, const Sum* row, Corner corner) const {
    if (side == 1) return row[corner.x];
    return row[corner.y] - row[sides_[1].blocks.position(boundary_of(1, corner))];
  }

  /// Makes the row of each boundary but 0, for `use` if there is one, or else in `rows_`.
  void make_rows(int side, const UseRow& use) {
    const SortedBlocks& own = sides_[side];
    const std::size_t rows = own.blocks.count();
    const std::size_t grain = std::max(rows / (4 * thread_count()) + 1, 100'000 / row_length(side));
    Progress progress(options_.run, rows);
    parallel_for(rows, grain, [&](std::size_t begin, std::size_t end) {
      std::vector<std::int64_t> by_rank(rank_count_);
      std::vector<std::int64_t> scratch(pairs_ == Pairs::equal ? 0 : rank_count_);
      Buffer<Sum> passing(use ? row_length(side) : 0);
      std::size_t added = 0;
      for (std::size_t block = begin; block < end; ++block) {
        for (const std::size_t stop = own.blocks.position(block + 1); added < stop; ++added) {
          by_rank[own.ranks[added]] += own.weights[added];
        }
        Sum* row = use ? passing.data() : &rows_[side][block * row_length(side)];
        fill_row(sides_[1 - side], partners(side, by_rank, scratch), row);
        if (use) use(block + 1, row);
        progress.advance(1);
      }
    });
  }

  /// For each rank, the weight that pairs with it, given this side's weight at each rank.
  const std::int64_t* partners(int side, const std::vector<std::int64_t>& by_rank,
                               std::vector<std::int64_t>& scratch) const {
    if (pairs_ == Pairs::equal) return by_rank.data();
    if (side == 0) {
      std::exclusive_scan(by_rank.rbegin(), by_rank.rend(), scratch.rbegin(), std::int64_t{0});
    } else {
      std::exclusive_scan(by_rank.begin(), by_rank.end(), scratch.begin(), std::int64_t{0});
    }
    return scratch.data();
  }

  static void fill_row(const SortedBlocks& other, const std::int64_t* partner_weights, Sum* row) {
    Sum sum = row[0] = 0;
    for (std::size_t i = 0, size = other.ranks.size(); i < size; ++i) {
      row[i + 1] = sum += Sum{other.weights[i]} * partner_weights[other.ranks[i]];
    }
  }

  void add_merges(std::span<const Corner> corners, std::span<Int128> counts) {
    const std::size_t block_length = sides_[0].blocks.length;
    const std::size_t grain = 100'000 / block_length + 4;
    if (corners.size() <= grain) {
      for (std::size_t k = 0; k < corners.size(); ++k) {
        counts[k] += merge(corners[k], scratch_.data());
      }
      return;
    }
    Progress progress(options_.run, corners.size());
    with_threads(options_.run, [&] {
      parallel_for(corners.size(), grain, [&](std::size_t begin, std::size_t end) {
        Buffer<RankedPosition> scratch(2 * block_length);
        for (std::size_t k = begin; k < end; ++k) counts[k] += merge(corners[k], scratch.data());
        progress.advance(end - begin);
      });
    });
  }

  [[nodiscard]] Sum merge(Corner corner, RankedPosition* scratch) const {
    const std::size_t x = sides_[0].blocks.position(boundary_of(0, corner));
    const std::size_t y = sides_[1].blocks.position(boundary_of(1, corner));
    if (x == corner.x || y == corner.y) return 0;
    const Stretch first = sides_[0].between(x, corner.x, scratch);
    const Stretch second = sides_[1].between(y, corner.y, scratch + sides_[0].blocks.length);
    const Sum sum =
        pairs_ == Pairs::equal ? merge_equal(first, second) : merge_inversions(first, second);
    return (corner.x < x) == (corner.y < y) ? sum : -sum;
  }

  // Masks stand in for branches here, which would be mispredicted half the time.
  [[nodiscard]] Sum merge_inversions(Stretch first, Stretch second) const {
    const std::int64_t *first_weights = sides_[0].weights.data(),
                       *second_weights = sides_[1].weights.data();
    Sum sum = 0;
    std::int64_t smaller = 0;
    std::size_t i = 0;
    for (std::size_t j = 0; i < first.size() && j < second.size();) {
      const std::int64_t takes_second = (std::int64_t{second[j].rank} - first[i].rank) >> 63;
      sum += Sum{first_weights[first[i].position] & ~takes_second} * smaller;
      smaller += second_weights[second[j].position] & takes_second;
      j -= takes_second;
      i += 1 + takes_second;
    }
    for (; i < first.size(); ++i) sum += Sum{first_weights[first[i].position]} * smaller;
    return sum;
  }

  [[nodiscard]] Sum merge_equal(Stretch first, Stretch second) const {
    Sum sum = 0;
    for (std::size_t i = 0, j = 0; i < first.size() && j < second.size();) {
      const std::int64_t gap = std::int64_t{first[i].rank} - second[j].rank;
      if (gap == 0) {
        sum += Sum{take_run(sides_[0], first, i)} * take_run(sides_[1], second, j);
      } else {
        i -= gap >> 63;
        j += 1 + (gap >> 63);
      }
    }
    return sum;
  }

  /// The weight of the positions from `next` on that share its rank.
  static std::int64_t take_run(const SortedBlocks& side, Stretch stretch, std::size_t& next) {
    std::int64_t weight = 0;
    for (const std::uint32_t rank = stretch[next].rank;
         next < stretch.size() && stretch[next].rank == rank; ++next) {
      weight += side.weights[stretch[next].position];
    }
    return weight;
  }

  Pairs pairs_;
  std::size_t rank_count_;
  std::array<SortedBlocks, 2> sides_;
  SolverOptions options_;
  std::size_t table_bytes_;
  std::array<Buffer<Sum>, 2> rows_;
  Buffer<RankedPosition> scratch_;
  bool stored_ = false;
  std::uint64_t asked_ = 0;
  std::uint64_t review_at_ = 0;
};

}  // namespace

std::unique_ptr<PairSolver> build_block_solver(Pairs pairs, const ArrayPair& arrays,
                                               const SolverOptions& options) {
  // Ranks, weights, sorted blocks, working rows and the one row a side that is always stored.
  constexpr std::size_t bytes_a_value = 64;
  const std::size_t table_bytes = memory_left_after(
      bytes_a_value * (arrays.first.values.size() + arrays.second.values.size()), options.run);
  Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  if (counts_fit_64_bits(arrays)) {
    return std::make_unique<BlockSolver<std::int64_t>>(pairs, arrays, std::move(ranks), options,
                                                       table_bytes);
  }
  return std::make_unique<BlockSolver<Int128>>(pairs, arrays, std::move(ranks), options,
                                               table_bytes);
}

}  // namespace pathcount::arrays
