// Choosing a product's kernel and number type from its shape and measured rates.
//
// Floating point is exact while every partial sum is an integer of at most 24 or 53 bits, in any
// order of summation: Shape::sum_bound covers them all. Integers wrap, so they are exact if they
// either hold that bound or are as wide as the result.
#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "matrix/instruction_sets.hpp"
#include "matrix/kernels.hpp"
#include "matrix/prices.hpp"
#include "matrix/vector_kernels.hpp"

namespace pathcount::matrix {
namespace {

prices::VectorRates rates() {
  return prices::vector_rates[static_cast<std::size_t>(instruction_set())];
}

constexpr std::array<double, 6> number_bytes{2, 4, 4, 8, 8, 16};
constexpr std::array number_names{"int16", "int32", "float32", "float64", "int64", "int128"};

double bytes_of(Number number) {
  return number_bytes[static_cast<std::size_t>(number)];
}

std::size_t strassen_crossover(Number number) {
  return number == Number::int128  ? prices::strassen_int128_side
         : number == Number::int64 ? prices::strassen_int64_side
                                   : prices::strassen_float_side;
}

/// A Shape's sides as reals, and the results that are wanted.
struct Sides {
  explicit Sides(const Shape& shape)
      : rows(static_cast<double>(shape.rows)),
        inner(static_cast<double>(shape.inner)),
        columns(static_cast<double>(shape.columns)),
        width(static_cast<double>(shape.result_width)),
        share(shape.lower_only ? std::min(1.0, 0.5 + 64 / (rows + 1)) : 1) {}

  [[nodiscard]] double operand_entries() const { return inner * (rows + columns); }
  [[nodiscard]] double result_ns() const { return share * rows * columns * width * prices::byte; }

  double rows, inner, columns, width, share;
};

Number wide_integer(double bound, std::size_t result_width) {
  return bound < 0x1p63 || result_width <= 8 ? Number::int64 : Number::int128;
}

Number dense_number(double bound, std::size_t result_width) {
  if (bound <= 0x1p24) return Number::float32;
  return bound < 0x1p53 ? Number::float64 : wide_integer(bound, result_width);
}

double dense_rate(Number number) {
  if (number == Number::float32) return rates().dense_float32;
  if (number == Number::float64) return rates().dense_float64;
  return number == Number::int64 ? prices::dense_int64_rate : prices::dense_int128_rate;
}

ProductPlan dense_plan(const Shape& shape, unsigned levels) {
  const Sides sides(shape);
  // A level adds up to four blocks on each side and halves the inner dimension.
  const double growth = std::ldexp(1.0, 3 * static_cast<int>(levels));
  const double bound = levels == 0
                           ? shape.sum_bound
                           : growth * sides.inner * shape.left_bound * shape.right_bound * 1.001;
  const Number number = dense_number(bound, shape.result_width);
  const double copies = sides.operand_entries() * bytes_of(number);
  // Blocks narrower than a few vectors leave lanes idle.
  const double padding = number <= Number::float64 ? 8 : 0;
  const double products = (sides.rows + padding) * sides.inner * (sides.columns + padding) *
                          (levels == 0 ? sides.share : std::pow(7.0 / 8, levels));
  const double sums = (sides.operand_entries() + sides.rows * sides.columns) * sides.width;
  return {shape,
          Kernel::dense,
          number,
          levels,
          prices::call + products / dense_rate(number) + copies * prices::byte + sides.result_ns(),
          levels == 0 ? copies : copies / 4 + sums * 4 / 3};
}

/// Recurses while the sides allow it, but not so far that a slower number type undoes the gain.
ProductPlan best_dense_plan(const Shape& shape, double spare_bytes, const Tuning& tuning) {
  ProductPlan best = dense_plan(shape, 0);
  std::size_t side = std::min({shape.rows, shape.inner, shape.columns});
  for (unsigned levels = 1; side >= 2; ++levels, side /= 2) {
    if (side < tuning.strassen_side.value_or(strassen_crossover(best.number))) break;
    const ProductPlan deeper = dense_plan(shape, levels);
    const bool gains = deeper.nanoseconds < best.nanoseconds && deeper.scratch_bytes <= spare_bytes;
    if (gains || tuning.strassen_side) best = deeper;
  }
  return best;
}

ProductPlan sparse_plan(const Shape& shape) {
  const Sides sides(shape);
  Number number = wide_integer(shape.sum_bound, shape.result_width);
  double rate = number == Number::int64 ? prices::sparse_int64_rate : prices::sparse_int128_rate;
  if (shape.left_is_unit && shape.sum_bound < 0x1p15) {
    number = Number::int16;
    rate = rates().sparse_int16;
  } else if (shape.sum_bound < 0x1p31 || shape.result_width == 4) {
    number = Number::int32;
    rate = shape.left_is_unit ? rates().sparse_int32 : rates().sparse_weighted_int32;
  }
  const double lanes = panel_bytes / bytes_of(number);
  const double columns = std::ceil(sides.columns / lanes) * lanes;
  const double slabs = std::ceil(sides.inner / sparse_slab_rows);
  const double visits = std::min(sides.rows * slabs, shape.left_nonzeros);
  return {shape,
          Kernel::sparse,
          number,
          0,
          prices::call +
              sides.share * columns *
                  (shape.left_nonzeros / rate + visits * prices::panel_row / lanes) +
              sides.inner * columns * bytes_of(number) * prices::byte / 2 +
              sides.result_ns() * visits / std::max(1.0, sides.rows),
          4 * (slabs + 1) * (sides.rows + sides.columns)};
}

ProductPlan bit_plan(const Shape& shape) {
  const Sides sides(shape);
  const double inner = std::ceil(sides.inner / bit_block) * bit_block;
  const double columns = std::ceil(sides.columns / bit_lanes) * bit_lanes;
  const double packed = inner * (sides.rows + columns) / 8;
  // Counting what is left in the adders at the end of a row costs about as much as one more block.
  const double products = sides.share * sides.rows * (inner + bit_block) * columns;
  return {shape,
          Kernel::bits,
          Number::int32,
          0,
          prices::call + products / rates().bits + packed * prices::byte + sides.result_ns() +
              shape.left_nonzeros * prices::packed_bit,
          packed};
}

}  // namespace

ProductPlan plan_product(const Shape& shape, double spare_bytes, const Tuning& tuning) {
  if (shape.rows == 0 || shape.inner == 0 || shape.columns == 0) return {shape};
  ProductPlan best = best_dense_plan(shape, spare_bytes, tuning);
  const auto consider = [&](const ProductPlan& other) {
    const auto merit = [&](const ProductPlan& plan) {
      return std::tuple(plan.kernel != tuning.kernel, std::max(plan.scratch_bytes, spare_bytes),
                        plan.nanoseconds);
    };
    if (merit(other) < merit(best)) best = other;
  };
  // Both count positions or bits in 32-bit words.
  if (shape.inner >= std::size_t{1} << 31) return best;
  if (shape.left_nonzeros < 0x1p32) consider(sparse_plan(shape));
  if (shape.is_binary) consider(bit_plan(shape));
  return best;
}

std::string describe(const ProductPlan& plan) {
  const Shape& shape = plan.shape;
  std::string text =
      concat(shape.rows, " x ", shape.inner, " x ", shape.columns, " matrix product, ");
  if (plan.kernel == Kernel::bits) return text + "bit-packed";
  text += concat(plan.kernel == Kernel::sparse ? "sparse x dense" : "dense", " in ",
                 number_names[static_cast<std::size_t>(plan.number)]);
  if (plan.strassen_levels != 0) text += concat(", Strassen-Winograd depth ", plan.strassen_levels);
  return text;
}

}  // namespace pathcount::matrix
