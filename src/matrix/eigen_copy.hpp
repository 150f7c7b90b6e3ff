// One private copy of Eigen. The including file names it with PATHCOUNT_EIGEN_COPY and may give it
// instructions with PATHCOUNT_EIGEN_TARGET.
//
// The linker keeps one definition of each inline function, and might keep one that the processor
// cannot run. Two things prevent that. Each copy has its own namespace, which also keeps it apart
// from the user's Eigen. And the instructions are enabled by a pragma, not a compiler flag, after
// every standard header that Eigen uses has been read: std:: functions stay portable.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cerrno>
#include <cfloat>
#include <climits>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <iosfwd>
#include <limits>
#include <memory>
#include <new>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "matrix/eigen_block.hpp"

#define PATHCOUNT_PRAGMA_TEXT(text) _Pragma(#text)
#define PATHCOUNT_PRAGMA(text) PATHCOUNT_PRAGMA_TEXT(text)
#define PATHCOUNT_JOIN_TEXT(a, b) a##b
#define PATHCOUNT_JOIN(a, b) PATHCOUNT_JOIN_TEXT(a, b)

#ifdef PATHCOUNT_EIGEN_TARGET
#ifndef __clang__
// GCC 12 warns of the deliberately undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>
#ifdef __clang__
PATHCOUNT_PRAGMA(clang attribute push(__attribute__((target(PATHCOUNT_EIGEN_TARGET))),
                                      apply_to = function))
#else
#pragma GCC push_options
PATHCOUNT_PRAGMA(GCC target(PATHCOUNT_EIGEN_TARGET))
#endif
// The pragma does not set the macros from which Eigen would work these out.
#define EIGEN_VECTORIZE_SSE3
#define EIGEN_VECTORIZE_SSSE3
#define EIGEN_VECTORIZE_SSE4_1
#define EIGEN_VECTORIZE_SSE4_2
#define EIGEN_VECTORIZE_AVX
#define EIGEN_VECTORIZE_AVX2
#define EIGEN_VECTORIZE_FMA
#undef EIGEN_MAX_ALIGN_BYTES
#define EIGEN_MAX_ALIGN_BYTES 64
#endif

#define Eigen PATHCOUNT_JOIN(pathcount_eigen_, PATHCOUNT_EIGEN_COPY)
#ifndef EIGEN_DONT_PARALLELIZE
#define EIGEN_DONT_PARALLELIZE
#endif
#include <Eigen/Core>

namespace pathcount::matrix::PATHCOUNT_EIGEN_COPY {

template <class Real>
void multiply_with_eigen(const Block<Real>& block) {
  using Dense = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  using Rows = Eigen::Map<const Dense, Eigen::Unaligned, Eigen::OuterStride<>>;
  const Rows left(block.left, block.rows, block.inner, Eigen::OuterStride<>(block.inner));
  const Rows right(block.right, block.inner, block.columns,
                   Eigen::OuterStride<>(block.right_stride));
  Eigen::Map<Dense>(block.sums, block.rows, block.columns).noalias() += left * right;
}

// NOLINTBEGIN(misc-definitions-in-headers): each copy has its own namespace
void multiply_block(const Block<float>& block) {
  multiply_with_eigen(block);
}

void multiply_block(const Block<double>& block) {
  multiply_with_eigen(block);
}
// NOLINTEND(misc-definitions-in-headers)

}  // namespace pathcount::matrix::PATHCOUNT_EIGEN_COPY

#ifdef PATHCOUNT_EIGEN_TARGET
#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
