// The rates and crossovers of src/matrix/prices.hpp.
#include <algorithm>
#include <cstdio>
#include <random>
#include <vector>

#include "matrix/instruction_sets.hpp"
#include "matrix/product.hpp"
#include "prices.hpp"

namespace pathcount::bench {
namespace {

using namespace matrix;

/// A random square matrix, both dense and compressed.
template <class T>
class Square {
 public:
  Square(std::uint32_t side, double density, std::uint64_t largest) : dense_(side, side) {
    std::mt19937_64 random(side);
    for (std::uint32_t i = 0; i < side; ++i) {
      for (std::uint32_t j = 0; j < side; ++j) {
        if (density < 1 && !std::bernoulli_distribution(density)(random)) continue;
        dense_(i, j) = static_cast<T>(random() % largest) + 1;
        if (density == 1) continue;
        indices_.push_back(j);
        values_.push_back(dense_(i, j));
      }
      starts_.push_back(indices_.size());
    }
  }

  [[nodiscard]] ConstView dense() const { return dense_.view(); }
  [[nodiscard]] Operand operand() const {
    if (indices_.empty()) return dense();
    const auto side = static_cast<std::uint32_t>(dense_.rows());
    return SparseView{side, 0, side, starts_.data(), indices_.data(), values_.data(), sizeof(T)};
  }

 private:
  Matrix<T> dense_;
  std::vector<std::uint32_t> starts_{0}, indices_;
  std::vector<T> values_;
};

template <class T>
std::vector<double> best_nanoseconds(const std::vector<ProductPlan>& plans, const Square<T>& left,
                                     const Square<T>& right) {
  Matrix<T> result(plans[0].shape.rows, plans[0].shape.columns);
  const RunOptions run;
  Progress progress(run, 1);
  std::vector<double> best(plans.size(), 1e30);
  double total = 0;
  // The plans take turns, so that a slow spell of the machine hits them alike.
  for (std::size_t run_number = 0;
       run_number < 3 * plans.size() || total < 3e8 * plans.size() * plans.size(); ++run_number) {
    const std::size_t i = run_number % plans.size();
    const double time = nanoseconds_of([&] {
      add_product(plans[i], left.operand(), right.operand(), result.writable(), progress);
    });
    best[i] = std::min(best[i], time);
    total += time;
  }
  return best;
}

template <class T>
void print_rate(Kernel kernel, std::uint32_t side, double density, std::uint64_t left_largest,
                std::uint64_t right_largest) {
  const Square<T> left(side, density, left_largest);
  const Square<T> right(side, kernel == Kernel::bits ? density : 1, right_largest);
  const Shape shape = measure(left.dense(), right.dense(), sizeof(T));
  const double terms = (kernel == Kernel::sparse ? shape.left_nonzeros : 1.0 * side * side) * side;
  std::printf("%s%s\n", describe(plan_product(shape, 1e18, {kernel, side + 1})).c_str(),
              kernel == Kernel::sparse && left_largest > 1 ? ", weighted" : "");
  for_each_instruction_set([&] {
    const ProductPlan plan = plan_product(shape, 1e18, {kernel, side + 1});
    std::printf("  %s %.1f (%.1f)", name(instruction_set()).data(),
                terms / best_nanoseconds({plan}, left, right)[0], terms / plan.nanoseconds);
  });
  std::puts("");
}

template <class T>
void print_crossover(std::uint64_t largest, std::uint32_t first_side, std::uint32_t last_side) {
  for (std::uint32_t side = first_side; side <= last_side; side *= 2) {
    const Square<T> square(side, 1, largest);
    const Shape shape = measure(square.dense(), square.dense(), sizeof(T));
    const ProductPlan plain = plan_product(shape, 1e18, {Kernel::dense, side + 1});
    const ProductPlan halved = plan_product(shape, 1e18, {Kernel::dense, side});
    const auto times = best_nanoseconds({halved, plain}, square, square);
    std::printf("%.2f  %s\n", times[0] / times[1], describe(halved).c_str());
    std::fflush(stdout);
  }
}

}  // namespace

void print_product_rates() {
  std::puts("multiply-adds a nanosecond: measured (assumed)");
  print_rate<std::int32_t>(Kernel::dense, 1000, 1, 10, 10);
  print_rate<std::int64_t>(Kernel::dense, 1000, 1, 10'000, 10'000);
  print_rate<std::int64_t>(Kernel::dense, 250, 1, 1 << 25, 1 << 25);
  print_rate<Int128>(Kernel::dense, 250, 1, 1ULL << 40, 1ULL << 40);
  print_rate<std::int32_t>(Kernel::bits, 2000, 0.1, 1, 1);
  print_rate<std::int32_t>(Kernel::sparse, 2000, 0.1, 1, 10);
  print_rate<std::int32_t>(Kernel::sparse, 2000, 0.005, 1, 10);
  print_rate<std::int32_t>(Kernel::sparse, 2000, 0.1, 1, 10'000);
  print_rate<std::int32_t>(Kernel::sparse, 1000, 0.1, 100, 10'000);
  print_rate<std::int64_t>(Kernel::sparse, 1000, 0.1, 1 << 25, 1 << 25);
  print_rate<Int128>(Kernel::sparse, 500, 0.1, 1ULL << 40, 1ULL << 40);
}

void print_strassen_crossovers() {
  print_crossover<Int128>(1ULL << 40, 30, 480);
  print_crossover<std::int64_t>(1 << 24, 60, 960);
  print_crossover<std::int64_t>(10'000, 1000, 4000);
  print_crossover<std::int32_t>(10, 1000, 4000);
}

}  // namespace pathcount::bench
