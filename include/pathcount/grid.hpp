// Updates and queries on boxes of a huge grid, or of a set of points, one at a time or in batches.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <pathcount/grid_types.hpp>
#include <pathcount/integer.hpp>
#include <pathcount/run_options.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pathcount {

/// The solvers. All give the same answers, and each refuses a mix of operations that it does not
/// cover. "add/max" means add updates with max queries; a solver that covers it covers its mirror
/// image, with min for max and chmin for chmax, too. docs/grids.md has bounds and measurements.
enum class GridMethod : std::uint8_t {
  automatic,    ///< Everything. Follows the operations that occur, and watches its own cost.
  adaptive,     ///< Everything, on grids. Divides space only where a query needs it.
  lines,        ///< Everything, on grids. One tree for each line of cells.
  lazy_tree,    ///< One dimension: any updates with max, and {add,set}/sum.
  beats,        ///< One dimension: everything.
  fenwick,      ///< add/sum.
  cover_touch,  ///< chmax/max.
  partition,    ///< add/max, chmin/max or set/max, on the Overmars-Yap partition.
  batch,        ///< {chmin,set,chmax}/max.
  reduction,    ///< Two dimensions: {add,set}/sum, with crossing stripes through the walk engine.
  sweep,        ///< Two dimensions: add/max in near-linear space.
  two_chmax,    ///< set/sum, from two chmax/sum grids.
  kd_tree,      ///< Everything, on explicit points.
  batch_reduction,  ///< As `reduction`, in the batch framework.
};

/// The name that the command uses: "auto", "lines", "lazy-tree" and so on.
[[nodiscard]] std::string_view to_string(GridMethod method);

/// The inverse of to_string. Throws InputError, listing the names, for any other text.
[[nodiscard]] GridMethod parse_grid_method(std::string_view name);

struct GridOptions {
  /// The operations that may occur; any other is refused. Most named methods need them narrowed.
  /// Either of max and argmax allows both, and so with min and argmin.
  std::vector<Update> updates = {Update::add, Update::set, Update::chmin, Update::chmax};
  std::vector<Query> queries = {Query::sum, Query::max, Query::min};
  GridMethod method = GridMethod::automatic;
  /// `progress` is called only by Grid::run.
  RunOptions run = {};
};

struct GridAnswer {
  /// Empty for the maximum or minimum of a box without cells.
  std::optional<Int128> value;
  /// For argmax and argmin, the lexicographically first cell that has the value.
  std::vector<std::int64_t> cell = {};

  friend bool operator==(const GridAnswer&, const GridAnswer&) = default;
};

/// Cells start at 0, or at given values. Neither coordinates nor the number of operations are
/// needed ahead.
///
/// An operation that throws leaves every value as it was, and the grid usable. It throws
///   - InputError if it was not declared, or if its box has the wrong number of ranges, a range
///     with lo > hi, or a range that leaves the grid;
///   - OverflowError if a value would pass max_value in size, or a sum would reach 2^127;
///   - MemoryLimitError or Cancelled, as GridOptions::run asks. The next operation then rebuilds
///     the solver from the grid's record of its updates.
///
/// Times are amortised over n operations in d dimensions. Up to logarithms, `automatic` takes at
/// most n^(d-1) for each, n^((d-1)/2) for add/max, chmin/max and set/max, and 1 for add/sum and
/// chmax/max; usually it takes far less. On p points, each takes p^(1-1/d).
///
/// Queries reorganise the solver, so only one thread at a time may use a grid. A grid that has been
/// moved from may only be assigned to or destroyed.
class Grid {
 public:
  /// One range for each dimension.
  using Box = std::vector<Range>;

  static constexpr std::size_t max_dimensions = 6;
  static constexpr std::int64_t max_side = 1'000'000'000'000'000'000;
  static constexpr std::int64_t max_value = 1'000'000'000'000'000'000;

  /// Takes constant time. Throws InputError unless there are 1 to max_dimensions sides, each from 0
  /// to max_side, and the method covers the declared operations.
  explicit Grid(const std::vector<std::int64_t>& sides, GridOptions options = {});

  /// The same for cells that need not count from 0. No end may pass max_side in size.
  [[nodiscard]] static Grid within(const Box& bounds, GridOptions options = {});

  /// A grid that starts with `values`: one for each cell, with the last coordinate changing
  /// fastest. `automatic` stores every cell; a named method takes them as sets, or else as adds.
  /// Takes linear time. Throws as above, InputError for a wrong count, OverflowError or
  /// MemoryLimitError.
  [[nodiscard]] static Grid from_values(const Box& bounds, std::span<const std::int64_t> values,
                                        GridOptions options = {});

  /// A grid in which only the given points hold values. `coordinates` has `dimensions` numbers for
  /// each point in turn, each at most max_side in size. Repeated points stay separate, and boxes
  /// may lie anywhere. Takes O(p log p). Throws InputError, MemoryLimitError or Cancelled.
  [[nodiscard]] static Grid on_points(std::size_t dimensions,
                                      const std::vector<std::int64_t>& coordinates,
                                      GridOptions options = {});

  Grid(Grid&& other) noexcept;
  Grid& operator=(Grid&& other) noexcept;
  ~Grid();

  [[nodiscard]] std::size_t dimensions() const;
  /// The whole grid, or the smallest box around the points.
  [[nodiscard]] const Box& bounds() const;

  void add(const Box& box, std::int64_t amount) { update(Update::add, box, amount); }
  void set(const Box& box, std::int64_t value) { update(Update::set, box, value); }
  void chmin(const Box& box, std::int64_t ceiling) { update(Update::chmin, box, ceiling); }
  void chmax(const Box& box, std::int64_t floor) { update(Update::chmax, box, floor); }
  void update(Update kind, const Box& box, std::int64_t constant);

  /// A box without cells sums to 0, and has no maximum or minimum.
  [[nodiscard]] Int128 sum(const Box& box);
  [[nodiscard]] std::optional<std::int64_t> max(const Box& box);
  [[nodiscard]] std::optional<std::int64_t> min(const Box& box);
  [[nodiscard]] std::optional<Int128> query(Query kind, const Box& box);

  /// Each takes up to one max or min query for each bit of the box's sides.
  [[nodiscard]] GridAnswer argmax(const Box& box);
  [[nodiscard]] GridAnswer argmin(const Box& box);

  /// Does `operations` in order, and returns an answer for each query among them. In one or two
  /// dimensions that can be many times faster than a call for each. If one throws, those before it
  /// have been done.
  std::vector<GridAnswer> run(std::span<const GridOperation> operations);
  /// The same, but appends to `answers` and sets `done` to the number done, even if it throws.
  void run(std::span<const GridOperation> operations, std::vector<GridAnswer>& answers,
           std::size_t& done);

  /// Replaces RunOptions::stop, so that a grid can be used again after Cancelled.
  void set_stop(std::stop_token stop);

  /// The solvers in use and the work that they have done, one a line. The text is for people and
  /// may change.
  [[nodiscard]] std::string describe() const;

 private:
  class State;
  explicit Grid(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace pathcount
