// The grid has a dimension for each list and a cell for each choice of vectors. If s of a cell's
// vectors have some position set, then subtracting s, chmax 0 and adding s back raise the cell to
// s. After all positions, the orthogonal choices are the cells below k. With chmin, all is negated.
#include "arrays/instance.hpp"
#include "base/run.hpp"
#include "hardness/mixes.hpp"

namespace pathcount::reductions {
namespace {

std::size_t common_length(const std::vector<BitVectors>& lists) {
  const std::vector<bool>* first = nullptr;
  for (const BitVectors& list : lists) {
    for (const std::vector<bool>& bits : list) {
      if (first == nullptr) first = &bits;
      if (bits.size() == first->size()) continue;
      throw InputError(
          concat("there are vectors of lengths ", first->size(), " and ", bits.size()));
    }
  }
  return first == nullptr ? 0 : first->size();
}

}  // namespace

bool has_orthogonal_vectors(const std::vector<BitVectors>& lists, GridMix mix,
                            const HardnessOptions& options) {
  hardness::require_mix(mix, {GridMix::add_chmax_sum, GridMix::add_chmin_max},
                        "orthogonal vectors");
  if (lists.empty() || lists.size() > Grid::max_dimensions) {
    throw InputError(
        concat("there must be 1 to ", Grid::max_dimensions, " lists, not ", lists.size()));
  }
  const std::size_t positions = common_length(lists);
  const std::int64_t k = arrays::length(lists);
  std::vector<std::int64_t> sides(lists.size());
  for (std::size_t j = 0; j < lists.size(); ++j) sides[j] = arrays::length(lists[j]);
  Grid grid(sides, hardness::grid_options(mix, options));

  const auto add_where_set = [&](std::size_t position, int amount) {
    for (std::size_t j = 0; j < lists.size(); ++j) {
      for (std::int64_t i = 0; i < sides[j]; ++i) {
        if (lists[j][i][position]) grid.add(hardness::slice(grid, j, i), amount);
      }
    }
  };
  const bool by_sum = mix == GridMix::add_chmax_sum;
  for (std::size_t position = 0; position < positions; ++position) {
    add_where_set(position, by_sum ? -1 : 1);
    grid.update(by_sum ? Update::chmax : Update::chmin, grid.bounds(), 0);
    add_where_set(position, by_sum ? 1 : -1);
  }
  if (!by_sum) return grid.max(grid.bounds()) > -k;
  Int128 none_orthogonal = k;
  for (const std::int64_t side : sides)
    none_orthogonal = checked_multiply<Int128>(none_orthogonal, side);
  return grid.sum(grid.bounds()) < none_orthogonal;
}

}  // namespace pathcount::reductions
