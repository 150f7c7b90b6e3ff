// The kernels behind add_product. Each takes a product with no empty side.
#pragma once

#include "base/parallel.hpp"
#include "matrix/product.hpp"

namespace pathcount::matrix {

void add_dense_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                       View result, Progress& progress);
void add_strassen_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                          View result, Progress& progress);
void add_sparse_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                        View result, Progress& progress);
void add_bit_product(const ProductPlan& plan, const Operand& left, const Operand& right,
                     View result, Progress& progress);

/// The sparse kernel takes at most this many rows of the right operand at once, to stay in cache.
inline constexpr std::size_t sparse_slab_rows = 4096;

[[nodiscard]] constexpr std::size_t pieces(std::size_t count, std::size_t size) {
  return (count + size - 1) / size;
}

/// A block of the result, which one thread computes.
struct Tile {
  std::size_t row;
  std::size_t column;
  std::size_t rows;
  std::size_t columns;
};

/// Covers the wanted part of the result with tiles of at most the given sides, and calls `compute`
/// on each: in parallel, unless the product is too small to gain.
void for_each_tile(const ProductPlan& plan, std::size_t rows, std::size_t columns,
                   Progress& progress, const std::function<void(const Tile&)>& compute);

}  // namespace pathcount::matrix
