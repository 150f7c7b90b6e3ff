#include "matrix/product.hpp"

#include <algorithm>

#include "matrix/kernels.hpp"
#include "matrix/prices.hpp"

namespace pathcount::matrix {

void for_each_tile(const ProductPlan& plan, std::size_t rows, std::size_t columns,
                   Progress& progress, const std::function<void(const Tile&)>& compute) {
  const Shape& shape = plan.shape;
  const bool is_parallel = plan.nanoseconds > 2 * prices::task;
  const std::size_t across = pieces(shape.columns, columns);
  std::size_t down = pieces(shape.rows, rows);
  if (is_parallel) {
    const auto wanted =
        static_cast<std::size_t>(std::min(2.0 * thread_count(), plan.nanoseconds / prices::task));
    down = std::min(shape.rows, std::max(down, pieces(wanted, across)));
  }
  const std::size_t tiles = across * down;
  parallel_for(tiles, is_parallel ? 1 : tiles, [&](std::size_t begin, std::size_t end) {
    for (std::size_t tile = begin; tile < end; ++tile) {
      const std::size_t column = tile / down * columns;
      const std::size_t row =
          std::max(tile % down * shape.rows / down, shape.lower_only ? column : 0);
      const std::size_t row_end = (tile % down + 1) * shape.rows / down;
      if (row < row_end) {
        compute({row, column, row_end - row, std::min(columns, shape.columns - column)});
      }
      progress.advance(static_cast<std::uint64_t>(plan.nanoseconds) / tiles);
    }
  });
}

void add_product(const ProductPlan& plan, const Operand& left, const Operand& right, View result,
                 Progress& progress) {
  if (plan.shape.rows == 0 || plan.shape.inner == 0 || plan.shape.columns == 0) return;
  const auto kernel = plan.kernel == Kernel::bits     ? add_bit_product
                      : plan.kernel == Kernel::sparse ? add_sparse_product
                      : plan.strassen_levels != 0     ? add_strassen_product
                                                      : add_dense_product;
  kernel(plan, left, right, result, progress);
}

}  // namespace pathcount::matrix
