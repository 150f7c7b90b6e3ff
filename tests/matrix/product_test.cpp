#include "matrix/product.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <vector>

#include "matrix/instruction_sets.hpp"
#include "testing.hpp"

namespace pathcount::matrix {
namespace {

using testing::Random;
using Integers = Matrix<std::int64_t>;

constexpr std::array all_kernels{Kernel::dense, Kernel::sparse, Kernel::bits};

Integers random_matrix(Random& random, std::size_t rows, std::size_t columns, std::int64_t lo,
                       std::int64_t hi, double density = 1) {
  Integers result(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      if (random.chance(density)) result(i, j) = random.between(lo, hi);
    }
  }
  return result;
}

template <class T = std::int64_t>
Matrix<T> matrix_of(std::size_t rows, const std::vector<T>& entries) {
  Matrix<T> result(rows, entries.size() / rows);
  std::copy(entries.begin(), entries.end(), result.row(0));
  return result;
}

/// Modulo 2^128.
Matrix<UInt128> schoolbook(const Integers& a, const Integers& b) {
  Matrix<UInt128> result(a.rows(), b.columns());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = 0; k < a.columns(); ++k) {
      const Int128 factor = a(i, k);
      for (std::size_t j = 0; factor != 0 && j < b.columns(); ++j) result(i, j) += factor * b(k, j);
    }
  }
  return result;
}

/// The entries that differ, modulo the width of T.
template <class T>
std::size_t mismatches(const Matrix<T>& got, const Matrix<UInt128>& expected,
                       bool lower_only = false) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < expected.rows(); ++i) {
    for (std::size_t j = 0; j < expected.columns() && (j <= i || !lower_only); ++j) {
      count += got(i, j) != static_cast<T>(expected(i, j));
    }
  }
  return count;
}

/// The rows or columns of a matrix, between entries that the view must not show.
class Lines {
 public:
  Lines(const Integers& dense, bool by_rows)
      : count_(by_rows ? dense.rows() : dense.columns()),
        length_(by_rows ? dense.columns() : dense.rows()) {
    for (std::size_t line = 0; line < count_; ++line) {
      add(first - 1, 7);
      for (std::uint32_t k = 0; k < length_; ++k) {
        if (const auto value = by_rows ? dense(line, k) : dense(k, line)) add(first + k, value);
      }
      add(first + length_, 7);
      starts_.push_back(indices_.size());
    }
  }

  [[nodiscard]] SparseView view(bool with_values) const {
    const void* values = with_values ? values_.data() : nullptr;
    return {count_, first, length_, starts_.data(), indices_.data(), values, 8};
  }

 private:
  static constexpr std::uint32_t first = 3;

  void add(std::uint32_t index, std::int64_t value) {
    indices_.push_back(index);
    values_.push_back(value);
  }

  std::size_t count_;
  std::uint32_t length_;
  std::vector<std::uint32_t> starts_{0}, indices_;
  std::vector<std::int64_t> values_;
};

template <class T>
ProductPlan check_product(const Integers& a, const Integers& b, const Matrix<UInt128>& expected,
                          const Tuning& tuning, Random& random) {
  Shape shape = measure(a.view(), b.view(), sizeof(T));
  shape.lower_only = random.chance(0.3);
  const ProductPlan plan = plan_product(shape, 1e18, tuning);
  const Lines rows(a, true), columns(b, false);
  Matrix<T> result(a.rows(), b.columns());
  const RunOptions run;
  Progress progress(run, 1);
  add_product(plan, random.chance(0.5) ? Operand(a.view()) : rows.view(!shape.is_binary),
              random.chance(0.5) ? Operand(b.view()) : columns.view(!shape.is_binary),
              result.writable(), progress);
  INFO(describe(plan), " under ", name(instruction_set()));
  CHECK(mismatches(result, expected, shape.lower_only) == 0);
  return plan;
}

TEST_CASE("every kernel, number type and instruction set matches the schoolbook product") {
  for_each_instruction_set([] {
    Random random(1);
    std::set<std::pair<Kernel, Number>> seen;
    unsigned deepest = 0;
    for (int round = 0; round < 48; ++round) {
      const std::int64_t largest = std::array<std::int64_t, 6>{
          1, 50, 100'000, 100'000'000, std::int64_t{1} << 40, INT64_MAX}[round % 6];
      const bool is_unit = round % 6 == 0 || round % 5 == 0;
      const std::size_t inner = random.below(round % 6 == 0 ? 600 : 40);
      const auto a = random_matrix(random, random.below(24), inner, is_unit ? 0 : -largest,
                                   is_unit ? 1 : largest, 0.7);
      const auto b =
          random_matrix(random, inner, random.below(80), largest == 1 ? 0 : -largest, largest);
      const auto expected = schoolbook(a, b);
      for (const Tuning& tuning : {Tuning{Kernel::dense}, Tuning{Kernel::sparse},
                                   Tuning{Kernel::bits}, Tuning{Kernel::dense, 6}}) {
        for (const auto check :
             {check_product<std::int32_t>, check_product<std::int64_t>, check_product<Int128>}) {
          const ProductPlan plan = check(a, b, expected, tuning, random);
          seen.emplace(plan.kernel, plan.number);
          deepest = std::max(deepest, plan.strassen_levels);
        }
      }
    }
    CHECK(seen.size() == 4 + 4 + 1);
    CHECK(deepest >= 2);
  });
}

TEST_CASE("products of many tiles and slabs are right on any number of threads") {
  Random random(2);
  for (const auto& sides : {std::array<std::size_t, 3>{530, 40, 570}, {9, 9000, 70}}) {
    const auto a = random_matrix(random, sides[0], sides[1], 0, 1, 0.4);
    const auto b = random_matrix(random, sides[1], sides[2], 0, 1);
    const auto expected = schoolbook(a, b);
    for (const unsigned threads : {1, 2, 7}) {
      run_job({.threads = threads}, [&] {
        for (const Kernel kernel : all_kernels) {
          CHECK(check_product<std::int32_t>(a, b, expected, {kernel}, random).kernel == kernel);
        }
        check_product<std::int64_t>(a, b, expected, {Kernel::dense, 40}, random);
      });
    }
  }
}

TEST_CASE("sums at the edge of each number type are exact") {
  for_each_instruction_set([] {
    for (const int bits : {15, 16, 24, 31, 32, 53, 63, 64, 126}) {
      for (const int offset : {-1, 0, 1}) {
        for (const int sign : {-1, 1}) {
          const Int128 sum = sign * ((Int128{1} << bits) + offset);
          // The first makes the bound tight. The second reaches the sum by adding.
          const auto one = matrix_of(1, {1}), ones = matrix_of(1, {1, 1});
          const auto whole = matrix_of<Int128>(1, {sum});
          const auto halves = matrix_of<Int128>(2, {sum / 2, sum - sum / 2});
          for (const Kernel kernel : all_kernels) {
            CHECK(multiply(one, whole, {}, {kernel})(0, 0) == sum);
            CHECK(multiply(whole, one, {}, {kernel})(0, 0) == sum);
            CHECK(multiply(ones, halves, {}, {kernel})(0, 0) == sum);
          }
        }
      }
    }
  });
}

TEST_CASE("Strassen's block sums stay exact where the plain product only just fits") {
  Random random(3);
  for (const std::int64_t size : {361, 1447, 8'388'607, 33'554'431, 1'073'741'823}) {
    for (int round = 0; round < 20; ++round) {
      auto a = random_matrix(random, 8, 8, 0, 1), b = random_matrix(random, 8, 8, 0, 1);
      for (Integers* side : {&a, &b}) {
        std::for_each_n(side->row(0), 64, [&](auto& x) { x = x == 0 ? 1 - size : size; });
      }
      const Tuning tuning{Kernel::dense, 2U << round % 3};
      CHECK(mismatches(multiply<std::int64_t>(a, b, {}, tuning), schoolbook(a, b)) == 0);
    }
  }
}

TEST_CASE("the narrowest exact type is chosen") {
  const auto number = [](double bound, Kernel kernel) {
    const Shape shape{100, 100, 100, 16, 1000, 1, bound, bound, true};
    return plan_product(shape, 1e18, {kernel}).number;
  };
  CHECK(number(0x1p24, Kernel::dense) == Number::float32);
  CHECK(number(0x1p24 + 1, Kernel::dense) == Number::float64);
  CHECK(number(0x1p53, Kernel::dense) == Number::int64);
  CHECK(number(0x1p63, Kernel::dense) == Number::int128);
  CHECK(number(0x1p15 - 1, Kernel::sparse) == Number::int16);
  CHECK(number(0x1p15, Kernel::sparse) == Number::int32);
  CHECK(number(0x1p31, Kernel::sparse) == Number::int64);
}

TEST_CASE("the kernel follows the density and the memory") {
  Shape shape{2000, 2000, 2000, 4, 4e6, 1, 1000, 2e6, true};
  CHECK(plan_product(shape).kernel == Kernel::dense);
  CHECK(plan_product(shape, 1e6).kernel == Kernel::sparse);
  shape.is_binary = true;
  CHECK(plan_product(shape).kernel == Kernel::bits);
  shape.left_nonzeros = 1e4;
  CHECK(plan_product(shape).kernel == Kernel::sparse);
}

TEST_CASE("a result that fits is given, and one that does not throws") {
  const std::int64_t low = INT64_MIN, high = INT64_MAX;
  const auto row = matrix_of(1, {low, low, low, low});
  CHECK(multiply(row, matrix_of(4, {low, low, high, high}))(0, 0) == Int128{1} << 64);
  CHECK(multiply(row, matrix_of(4, {high, high, 2, 0}))(0, 0) == -max_int128 - 1);
  CHECK_THROWS_AS((void)multiply(row, matrix_of(4, {low, low, 0, 0})), OverflowError);
  CHECK(multiply<std::int64_t>(row, matrix_of(4, {5, -4, 0, 0}))(0, 0) == low);
  CHECK_THROWS_AS((void)multiply<std::int64_t>(row, matrix_of(4, {-1, 0, 0, 0})), OverflowError);
  const auto huge = matrix_of<Int128>(1, {max_int128, max_int128 - 1});
  CHECK(multiply(huge, matrix_of(2, {high, -high}))(0, 0) == high);
}

TEST_CASE("mismatched sides and cancellation throw") {
  CHECK_THROWS_AS((void)multiply(Integers(2, 3), Integers(2, 3)), InputError);
  static std::stop_source source;  // g++ 12 wrongly calls a local one uninitialised
  source.request_stop();
  CHECK_THROWS_AS((void)multiply(Integers(2, 2), Integers(2, 2), {.stop = source.get_token()}),
                  Cancelled);
}

}  // namespace
}  // namespace pathcount::matrix
