// Integer matrices, and the views through which products read and write them.
//
// A view knows the width of its entries only at run time, so each kernel is compiled once for each
// type that it computes in, not once for each mix of operands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <variant>

#include "base/buffer.hpp"
#include "base/checked.hpp"

namespace pathcount::matrix {

/// Rows of two's-complement integers.
template <class Byte>
struct BasicView {
  Byte* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t stride = 0;  ///< in entries
  std::size_t width = 0;   ///< of an entry: 4, 8 or 16 bytes

  [[nodiscard]] Byte* at(std::size_t row, std::size_t column) const {
    return data + (row * stride + column) * width;
  }
  [[nodiscard]] BasicView block(std::size_t row, std::size_t column, std::size_t row_count,
                                std::size_t column_count) const {
    return {at(row, column), row_count, column_count, stride, width};
  }
};

using View = BasicView<std::byte>;
using ConstView = BasicView<const std::byte>;

/// Compressed lines: the rows of a left operand, or the columns of a right one. The indices of a
/// line ascend, and entries at equal indices add up. The view shows only the indices in
/// [first, first + length), so a block of a larger matrix needs no copy.
struct SparseView {
  std::size_t lines = 0;
  std::uint32_t first = 0;
  std::uint32_t length = 0;
  const std::uint32_t* starts = nullptr;  ///< lines + 1 positions
  const std::uint32_t* indices = nullptr;
  const void* values = nullptr;  ///< by position; null if all are 1
  std::size_t width = 0;         ///< of a value: 4, 8 or 16 bytes
};

using Operand = std::variant<ConstView, SparseView>;

/// A row-major matrix that starts as zeros.
template <class T>
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns) {
    if (columns != 0 && rows > PTRDIFF_MAX / sizeof(T) / columns) throw std::bad_alloc();
    entries_ = Buffer<T>::zeroed(rows * columns);
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] T* row(std::size_t i) { return entries_.data() + i * columns_; }
  [[nodiscard]] const T* row(std::size_t i) const { return entries_.data() + i * columns_; }
  T& operator()(std::size_t i, std::size_t j) { return row(i)[j]; }
  const T& operator()(std::size_t i, std::size_t j) const { return row(i)[j]; }

  [[nodiscard]] ConstView view() const {
    return {reinterpret_cast<const std::byte*>(row(0)), rows_, columns_, columns_, sizeof(T)};
  }
  [[nodiscard]] View writable() {
    return {reinterpret_cast<std::byte*>(row(0)), rows_, columns_, columns_, sizeof(T)};
  }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  Buffer<T> entries_;
};

}  // namespace pathcount::matrix
