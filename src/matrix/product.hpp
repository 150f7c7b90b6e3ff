// Exact products of integer matrices. They use the threads of the caller's arena: see run_job.
#pragma once

#include <limits>
#include <optional>
#include <string>

#include "base/run.hpp"
#include "matrix/matrix.hpp"

namespace pathcount::matrix {

enum class Kernel {
  dense,   ///< blocks of every entry, under Strassen-Winograd if they are large
  sparse,  ///< for each nonzero on the left, a row of the right
  bits,    ///< AND and population count, for two 0/1 matrices
};

/// What a kernel multiplies and adds in.
enum class Number { int16, int32, float32, float64, int64, int128 };

/// What must be known of a product to plan it. The bounds must hold, or the result is wrong.
struct Shape {
  std::size_t rows = 0;
  std::size_t inner = 0;
  std::size_t columns = 0;
  std::size_t result_width = 0;  ///< in bytes
  double left_nonzeros = 0;      ///< an estimate will do
  double left_bound = 0;         ///< on the magnitude of an entry
  double right_bound = 0;
  double sum_bound = 0;       ///< on the sum of the magnitudes of the terms of any one result
  bool left_is_unit = false;  ///< the left operand lists only ones, though perhaps with repeats
  bool is_binary = false;     ///< both operands hold only 0 and 1, with no repeats
  bool lower_only = false;    ///< results above the diagonal may be left with any value
};

/// Overrides for tests and benchmarks.
struct Tuning {
  /// Kernel::bits is taken only where it applies.
  std::optional<Kernel> kernel = {};
  /// Strassen-Winograd halves a dense product for as long as every side is at least this.
  std::optional<std::size_t> strassen_side = {};
};

struct ProductPlan {
  Shape shape;
  Kernel kernel = Kernel::dense;
  Number number = Number::int128;
  unsigned strassen_levels = 0;
  double nanoseconds = 0;    ///< expected, of one core
  double scratch_bytes = 0;  ///< besides at most a MiB a thread
};

/// The fastest kernel whose scratch space fits, in the narrowest type that is provably exact. If
/// none fits, the one that needs least.
[[nodiscard]] ProductPlan plan_product(const Shape& shape,
                                       double spare_bytes = std::numeric_limits<double>::infinity(),
                                       const Tuning& tuning = {});

/// Such as "300 x 200 x 300 matrix product, dense in float32".
[[nodiscard]] std::string describe(const ProductPlan& plan);

/// Adds left x right to `result`, modulo 2 to the power of its width in bits. Advances `progress`
/// by about plan.nanoseconds.
void add_product(const ProductPlan& plan, const Operand& left, const Operand& right, View result,
                 Progress& progress);

/// Reads the shape and bounds of a product from its operands. Throws InputError if their sides do
/// not match.
[[nodiscard]] Shape measure(ConstView left, ConstView right, std::size_t result_width);

/// Sets `result`, which must hold zeros, to left x right. Throws OverflowError if an entry does not
/// fit it, InputError if the sides do not match, or Cancelled.
void multiply_into(ConstView left, ConstView right, View result, const RunOptions& run = {},
                   const Tuning& tuning = {});

/// The same, for matrices of std::int32_t, std::int64_t or Int128 in any mix.
template <class Result = Int128, class Left, class Right>
[[nodiscard]] Matrix<Result> multiply(const Matrix<Left>& left, const Matrix<Right>& right,
                                      const RunOptions& run = {}, const Tuning& tuning = {}) {
  Matrix<Result> result(left.rows(), right.columns());
  multiply_into(left.view(), right.view(), result.writable(), run, tuning);
  return result;
}

}  // namespace pathcount::matrix
