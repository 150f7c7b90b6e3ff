// Hard problems solved with nothing but grid updates and queries. A much faster grid would give
// much faster algorithms for these, which is the evidence that there is none. They are here for
// study: each problem has a quicker direct solution.
//
// Each throws InputError for a mix that it has no reduction for, and whatever Grid throws; in
// particular OverflowError if a cell would pass Grid::max_value. Calls may run concurrently.
#pragma once

#include <cstdint>
#include <memory>
#include <pathcount/grid.hpp>
#include <pathcount/reductions.hpp>
#include <span>
#include <vector>

namespace pathcount::reductions {

/// The updates and the query that a reduction may use.
enum class GridMix : std::uint8_t {
  add_max,
  add_sum,
  chmin_max,
  chmin_sum,
  chmax_max,
  chmax_sum,
  set_max,
  set_sum,
  add_chmax_sum,
  add_chmin_max,
};

struct HardnessOptions {
  GridMethod method = GridMethod::automatic;
  RunOptions run = {};
};

/// Whether some triangle's weights have a negative sum. Takes O(v^2) operations on a v x v grid.
/// `mix` is add_max or add_chmax_sum. Weights up to 10^17 in size are safe.
[[nodiscard]] bool has_negative_triangle(const WeightedGraph& graph, GridMix mix = GridMix::add_max,
                                         const HardnessOptions& options = {});

using BitVectors = std::vector<std::vector<bool>>;

/// Whether one vector can be taken from each list so that no position is set in all of them. For k
/// lists of m vectors of length z, takes O(kmz) updates and one query on a k-dimensional grid.
/// `mix` is add_chmax_sum or add_chmin_max. Throws InputError unless there are 1 to
/// Grid::max_dimensions lists and all vectors have one length.
[[nodiscard]] bool has_orthogonal_vectors(const std::vector<BitVectors>& lists,
                                          GridMix mix = GridMix::add_chmax_sum,
                                          const HardnessOptions& options = {});

/// Whether values[i] + values[j] == values[k] for three distinct indices. Takes O(m) operations of
/// add_chmax_sum on an m x m grid. Values up to Grid::max_value / 2 in size are safe.
[[nodiscard]] bool has_three_sum(std::span<const std::int64_t> values,
                                 const HardnessOptions& options = {});

/// Online vector-matrix-vector products over a Boolean m x m matrix. Setting up takes O(m^2)
/// operations, and a round O(m), amortised. One thread may use it at a time. After an error
/// other than Cancelled it stays usable; after a move it may only be assigned to or destroyed.
class OuMv {
 public:
  /// `mix` is add_max, chmin_max, chmin_sum, chmax_sum, set_max or set_sum. Throws InputError
  /// unless `matrix` is square.
  [[nodiscard]] static OuMv on_grid(BitVectors matrix, GridMix mix,
                                    const HardnessOptions& options = {});

  /// With a point for each 1. `mix` is add_sum, chmax_max, set_max, set_sum, add_max, chmin_max or
  /// chmax_sum.
  [[nodiscard]] static OuMv on_points(BitVectors matrix, GridMix mix,
                                      const HardnessOptions& options = {});

  OuMv(OuMv&& other) noexcept;
  OuMv& operator=(OuMv&& other) noexcept;
  ~OuMv();

  /// Whether u[i], matrix[i][j] and v[j] are all set for some i and j. Throws InputError unless
  /// both have length m.
  [[nodiscard]] bool multiply(const std::vector<bool>& u, const std::vector<bool>& v);

 private:
  class State;
  explicit OuMv(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace pathcount::reductions
