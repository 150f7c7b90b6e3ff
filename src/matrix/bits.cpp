// The product of two 0/1 matrices: an entry is the number of bits that a row and a column share.
#include <array>

#include "matrix/entries.hpp"
#include "matrix/kernels.hpp"
#include "matrix/vector_kernels.hpp"

namespace pathcount::matrix {
namespace {

/// Packs the rows of a left operand or the columns of a right one. Each row of the result holds
/// `group` lines, interleaved a word at a time.
Matrix<std::uint32_t> pack_bits(const Operand& operand, Side side, std::size_t lines,
                                std::size_t words, std::size_t group) {
  Matrix<std::uint32_t> packed(pieces(lines, group), words * group);
  for_each_line(packed.rows(), 8 * packed.columns(), [&](std::size_t row) {
    const std::size_t first = row * group, count = std::min(group, lines - first);
    const auto set = [&, out = packed.row(row)](std::size_t lane, std::size_t k,
                                                std::uint32_t bit) {
      out[k / 32 * group + lane] |= bit << k % 32;
    };
    if (const auto* sparse = std::get_if<SparseView>(&operand)) {
      for (std::size_t lane = 0; lane < count; ++lane) {
        for_each_entry(*sparse, first + lane, [&](std::size_t k, std::size_t at) {
          set(lane, k, value_as<std::uint32_t>(*sparse, at));
        });
      }
      return;
    }
    const auto& dense = std::get<ConstView>(operand);
    for (std::size_t k = 0; k < (side == Side::left ? dense.columns : dense.rows); ++k) {
      const std::byte* entries = side == Side::left ? dense.at(first, k) : dense.at(k, first);
      for (std::size_t lane = 0; lane < count; ++lane) {
        set(lane, k, entry_as<std::uint32_t>(entries, dense.width, lane));
      }
    }
  });
  return packed;
}

}  // namespace

void add_bit_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                     View result, Progress& progress) {
  const Shape& shape = plan.shape;
  const std::size_t words = pieces(shape.inner, bit_block) * bit_block / 32;
  const auto rows = pack_bits(left, Side::left, shape.rows, words, 1);
  const auto columns = pack_bits(right, Side::right, shape.columns, words, bit_lanes);
  // A tile's columns stay in cache while its rows go by.
  constexpr std::size_t cache_bytes = std::size_t{128} << 10, most_groups = 32, tile_rows = 256;
  const std::size_t groups =
      std::clamp<std::size_t>(cache_bytes / (4 * bit_lanes * words), 1, most_groups);
  for_each_tile(plan, tile_rows, groups * bit_lanes, progress, [&](const Tile& tile) {
    std::array<std::uint32_t, most_groups * bit_lanes> counts;
    for (std::size_t i = tile.row; i < tile.row + tile.rows; ++i) {
      count_shared_bits(rows.row(i), columns.row(tile.column / bit_lanes), words,
                        pieces(tile.columns, bit_lanes), counts.data());
      add_entries(counts.data(), tile.columns, result, i, tile.column);
    }
  });
}

}  // namespace pathcount::matrix
