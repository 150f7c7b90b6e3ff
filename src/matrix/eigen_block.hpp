// Eigen's product of two blocks, compiled once for each instruction set that it gains from.
#pragma once

#include <cstddef>

#if defined(__x86_64__)
#define PATHCOUNT_EIGEN_X86
#endif

namespace pathcount::matrix {

/// A request to add left x right to `sums`. All are row-major, and only `right` has gaps.
template <class T>
struct Block {
  const T* left;
  const T* right;
  T* sums;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
  std::size_t right_stride;
};

namespace portable {
void multiply_block(const Block<float>& block);
void multiply_block(const Block<double>& block);
}  // namespace portable

namespace avx2 {
void multiply_block(const Block<float>& block);
void multiply_block(const Block<double>& block);
}  // namespace avx2

namespace avx512 {
void multiply_block(const Block<float>& block);
void multiply_block(const Block<double>& block);
}  // namespace avx512

}  // namespace pathcount::matrix
