// The dense product: both operands are converted to the plan's number type, and each thread
// multiplies a band of the left by a band of the right.
#include <vector>

#include "matrix/eigen_block.hpp"
#include "matrix/entries.hpp"
#include "matrix/instruction_sets.hpp"
#include "matrix/kernels.hpp"

namespace pathcount::matrix {
namespace {

template <class Real>
void multiply_reals(const Block<Real>& block) {
#ifdef PATHCOUNT_EIGEN_X86
  if (instruction_set() == InstructionSet::avx512) return avx512::multiply_block(block);
  if (instruction_set() == InstructionSet::avx2) return avx2::multiply_block(block);
#endif
  portable::multiply_block(block);
}

/// Eigen has no vector code for these types. Four rows of the right at a time keep the multiplier
/// busy rather than the stores.
template <class Ring>
void multiply_integers(const Block<Ring>& block) {
  constexpr std::size_t slab = 128;
  const std::size_t stride = block.right_stride, columns = block.columns;
  for (std::size_t first = 0; first < block.inner; first += slab) {
    const std::size_t end = std::min(block.inner, first + slab);
    for (std::size_t i = 0; i < block.rows; ++i) {
      const Ring* a = block.left + i * block.inner;
      Ring* sums = block.sums + i * columns;
      std::size_t k = first;
      for (; k + 4 <= end; k += 4) {
        const Ring a0 = a[k], a1 = a[k + 1], a2 = a[k + 2], a3 = a[k + 3];
        const Ring* b = block.right + k * stride;
        for (std::size_t j = 0; j < columns; ++j) {
          sums[j] +=
              a0 * b[j] + a1 * b[stride + j] + a2 * b[2 * stride + j] + a3 * b[3 * stride + j];
        }
      }
      for (; k < end; ++k) {
        for (std::size_t j = 0; j < columns; ++j) sums[j] += a[k] * block.right[k * stride + j];
      }
    }
  }
}

template <class T>
void add_product_in(const ProductPlan& plan, const Operand& left, const Operand& right, View result,
                    Progress& progress) {
  constexpr bool is_real = std::is_floating_point_v<T>;
  const Matrix<T> a = expand<T>(left, Side::left), b = expand<T>(right, Side::right);
  // Eigen repacks both bands for each tile, so its tiles are large.
  const std::size_t side = is_real ? (sizeof(T) == 4 ? 480 : 336) : 128;
  const std::size_t columns = pieces(pieces(b.columns(), pieces(b.columns(), side)), 16) * 16;
  for_each_tile(plan, side, columns, progress, [&](const Tile& tile) {
    std::vector<T> sums(tile.rows * tile.columns);
    const Block<T> block{a.row(tile.row), b.row(0) + tile.column, sums.data(), tile.rows,
                         a.columns(),     tile.columns,           b.columns()};
    if constexpr (is_real) {
      multiply_reals(block);
    } else {
      multiply_integers(block);
    }
    for (std::size_t i = 0; i < tile.rows; ++i) {
      add_entries(&sums[i * tile.columns], tile.columns, result, tile.row + i, tile.column);
    }
  });
}

}  // namespace

void add_dense_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                       View result, Progress& progress) {
  const auto add = plan.number == Number::float32   ? add_product_in<float>
                   : plan.number == Number::float64 ? add_product_in<double>
                   : plan.number == Number::int64   ? add_product_in<std::uint64_t>
                                                    : add_product_in<UInt128>;
  add(plan, left, right, result, progress);
}

}  // namespace pathcount::matrix
