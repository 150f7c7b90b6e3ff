// Cell (i, j) holds values[i] + values[j]. Let T(c) be the total after chmax c, for rising c. A
// cell adds to the second difference T(y + 1) - 2 T(y) + T(y - 1) only if it held y, and then
// adds 1. From that count, take away the cells that use an index twice.
#include <map>

#include "arrays/instance.hpp"
#include "hardness/mixes.hpp"

namespace pathcount::reductions {

bool has_three_sum(std::span<const std::int64_t> values, const HardnessOptions& options) {
  const std::int64_t size = arrays::length(values);
  Grid grid({size, size}, hardness::grid_options(GridMix::add_chmax_sum, options));
  std::map<std::int64_t, std::int64_t> copies;
  std::map<std::int64_t, Int128> totals;
  for (std::int64_t i = 0; i < size; ++i) {
    for (const std::size_t dimension : {0, 1})
      grid.add(hardness::slice(grid, dimension, i), values[i]);
    ++copies[values[i]];
    // The grid has refused any value that is near the ends of 64 bits.
    for (const int offset : {-1, 0, 1}) totals.emplace(values[i] + offset, 0);
  }
  for (auto& [threshold, total] : totals) {
    grid.chmax(grid.bounds(), threshold);
    total = grid.sum(grid.bounds());
  }

  const auto copies_of = [&](std::int64_t value) {
    const auto found = copies.find(value);
    return found == copies.end() ? 0 : found->second;
  };
  for (const std::int64_t y : values) {
    const Int128 cells = (totals[y + 1] - totals[y]) - (totals[y] - totals[y - 1]);
    const std::int64_t in_own_row_or_column = 2 * copies_of(0);
    const std::int64_t on_diagonal = y % 2 == 0 ? copies_of(y / 2) : 0;
    const int own_cell_counted_again = y == 0 ? 2 : 0;
    if (cells > in_own_row_or_column + on_diagonal - own_cell_counted_again) return true;
  }
  return false;
}

}  // namespace pathcount::reductions
