// The inner loops of the sparse and bit-packed products, for the current instruction set.
#pragma once

#include <cstddef>
#include <cstdint>

#include "matrix/matrix.hpp"

namespace pathcount::matrix {

/// A row of a panel: two cache lines.
inline constexpr std::size_t panel_bytes = 128;

/// Sets `sums` to the sum, over the positions [begin, end) of `left`, of the value there times the
/// panel's row for the index there. The panel starts at index `first`. Both arrays are aligned.
using RowSum = void (*)(const SparseView& left, std::size_t begin, std::size_t end,
                        const void* panel, std::size_t first, void* sums);

/// For lanes of `lane_bytes` each. Those of 2 bytes take every value to be 1.
[[nodiscard]] RowSum row_sum_kernel(std::size_t lane_bytes, bool has_values);

/// Bit-packed rows are padded to a multiple of this many bits.
inline constexpr std::size_t bit_block = 256;
/// Bit-packed columns are interleaved in groups of this many, a 32-bit word at a time.
inline constexpr std::size_t bit_lanes = 16;

/// Counts the bits that `row` shares with each column of `groups` aligned groups.
void count_shared_bits(const std::uint32_t* row, const std::uint32_t* columns, std::size_t words,
                       std::size_t groups, std::uint32_t* counts);

}  // namespace pathcount::matrix
