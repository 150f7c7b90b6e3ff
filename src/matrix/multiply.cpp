// The checked product. A bound read from the operands usually proves that nothing wraps. If it does
// not, the product is taken in a type that the bound does fit, and each entry is then narrowed.
#include <cmath>
#include <mutex>

#include "base/wide.hpp"
#include "matrix/entries.hpp"
#include "matrix/product.hpp"

namespace pathcount::matrix {
namespace {

struct Extent {
  double nonzeros = 0;
  double largest = 0;
  double largest_row_sum = 0;
  bool has_negative = false;
};

Extent extent_of(ConstView view) {
  Extent whole;
  std::mutex merging;
  for_each_line(view.rows, view.columns, [&](std::size_t i) {
    Extent row;
    with_width(view.width, [&]<class Entry>(Entry) {
      const auto* entries = reinterpret_cast<const Entry*>(view.at(i, 0));
      for (std::size_t j = 0; j < view.columns; ++j) {
        const double size = std::abs(static_cast<double>(entries[j]));
        row.nonzeros += entries[j] != 0;
        row.largest = std::max(row.largest, size);
        row.largest_row_sum += size;
        row.has_negative |= entries[j] < 0;
      }
    });
    const std::lock_guard lock(merging);
    whole = {whole.nonzeros + row.nonzeros, std::max(whole.largest, row.largest),
             std::max(whole.largest_row_sum, row.largest_row_sum),
             whole.has_negative || row.has_negative};
  });
  return whole;
}

/// Sums and products of integers are exact below 2^53. Above, this covers their rounding.
double rounded_up(double bound) {
  return bound < 0x1p53 ? bound : bound * 1.001;
}

void store_checked(Int128 value, View result, std::size_t i, std::size_t j) {
  with_width(result.width, [&]<class Entry>(Entry) {
    *reinterpret_cast<Entry*>(result.at(i, j)) = checked_cast<Entry>(value);
  });
}

Int128 wide_dot(ConstView left, ConstView right, std::size_t i, std::size_t j) {
  Int128 narrow = 0;
  Wide spilled = 0;
  for (std::size_t k = 0; k < left.columns; ++k) {
    const auto a = entry_as<Int128>(left.at(i, 0), left.width, k);
    const auto b = entry_as<Int128>(right.at(k, 0), right.width, j);
    Int128 sum = 0;
    if (__builtin_mul_overflow(a, b, &sum) || __builtin_add_overflow(sum, narrow, &sum)) {
      spilled += to_wide(a) * to_wide(b);
    } else {
      narrow = sum;
    }
  }
  return spilled.is_zero() ? narrow : to_int128(spilled + to_wide(narrow));
}

void multiply_wrapping(Shape shape, ConstView left, ConstView right, View result,
                       const RunOptions& run, const Tuning& tuning) {
  shape.result_width = result.width;
  const ProductPlan plan = plan_product(shape, static_cast<double>(spare_memory()), tuning);
  const auto total = static_cast<std::uint64_t>(plan.nanoseconds);
  Progress progress(run, total);
  add_product(plan, left, right, result, progress);
  progress.advance(total);
}

}  // namespace

Shape measure(ConstView left, ConstView right, std::size_t result_width) {
  if (left.columns != right.rows) {
    throw InputError(concat("cannot multiply ", left.columns, " columns by ", right.rows, " rows"));
  }
  const Extent a = extent_of(left), b = extent_of(right);
  const bool left_is_unit = a.largest <= 1 && !a.has_negative;
  return {.rows = left.rows,
          .inner = left.columns,
          .columns = right.columns,
          .result_width = result_width,
          .left_nonzeros = a.nonzeros,
          .left_bound = rounded_up(a.largest),
          .right_bound = rounded_up(b.largest),
          .sum_bound = rounded_up(a.largest_row_sum * b.largest),
          .left_is_unit = left_is_unit,
          .is_binary = left_is_unit && b.largest <= 1 && !b.has_negative};
}

void multiply_into(ConstView left, ConstView right, View result, const RunOptions& run,
                   const Tuning& tuning) {
  if (result.rows != left.rows || result.columns != right.columns) {
    throw InputError("the result of a product has the wrong sides");
  }
  const BudgetScope scope(budgeted(run).budget);
  const Shape shape = measure(left, right, result.width);
  if (shape.sum_bound < std::ldexp(1.0, 8 * static_cast<int>(result.width) - 1)) {
    multiply_wrapping(shape, left, right, result, run, tuning);
  } else if (shape.sum_bound < 0x1p127) {
    Matrix<Int128> exact(shape.rows, shape.columns);
    multiply_wrapping(shape, left, right, exact.writable(), run, tuning);
    for_each_line(shape.rows, shape.columns, [&](std::size_t i) {
      for (std::size_t j = 0; j < shape.columns; ++j) store_checked(exact(i, j), result, i, j);
    });
  } else {
    Progress progress(run, shape.rows);
    for_each_line(shape.rows, shape.inner * shape.columns, [&](std::size_t i) {
      for (std::size_t j = 0; j < shape.columns; ++j) {
        store_checked(wide_dot(left, right, i, j), result, i, j);
      }
      progress.advance(1);
    });
  }
}

}  // namespace pathcount::matrix
