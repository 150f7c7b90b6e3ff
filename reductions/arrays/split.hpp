// Cutting weights into smaller ones. An answer is linear in each array's weights and in the
// entries', so it is a sum, scaled by powers of two, of the answers for all combinations of parts.
#pragma once

#include <algorithm>
#include <array>

#include "arrays/instance.hpp"
#include "base/wide.hpp"

namespace pathcount::arrays {

/// Plus or minus 2^shift.
struct Coefficient {
  int shift = 0;
  bool negative = false;

  friend Coefficient operator*(Coefficient a, Coefficient b) {
    return {a.shift + b.shift, a.negative != b.negative};
  }
};

/// The weights that were cut are the sum, over their parts, of coefficient times weights.
struct Part {
  Coefficient coefficient;
  std::vector<std::int64_t> weights;
};

/// Parts whose weights are 0 or 1: one for each sign and bit in use.
[[nodiscard]] std::vector<Part> cut_into_planes(std::span<const Int128> weights);

/// A sum of solvers that all get the same queries.
template <class Question>
class Combination {
 public:
  void add(Coefficient coefficient, std::unique_ptr<Solver<Question>> solver) {
    terms_.push_back({coefficient, std::move(solver)});
  }

  void solve(std::span<const Question> queries, std::span<Wide> answers) {
    std::fill(answers.begin(), answers.end(), 0);
    std::vector<Int128> partial(queries.size());
    for (const Term& term : terms_) {
      term.solver->solve(queries, partial);
      Wide scale = Wide(1) << term.coefficient.shift;
      if (term.coefficient.negative) scale = -scale;
      for (std::size_t i = 0; i < queries.size(); ++i) {
        if (partial[i] != 0) answers[i] += to_wide(partial[i]) * scale;
      }
    }
  }

  /// Throws OverflowError if an answer does not fit.
  void solve(std::span<const Question> queries, std::span<Int128> answers) {
    if (terms_.size() == 1 && terms_[0].coefficient.shift == 0 && !terms_[0].coefficient.negative) {
      terms_[0].solver->solve(queries, answers);
      return;
    }
    std::vector<Wide> wide(queries.size());
    solve(queries, std::span(wide));
    std::transform(wide.begin(), wide.end(), answers.begin(), to_int128);
  }

 private:
  struct Term {
    Coefficient coefficient;
    std::unique_ptr<Solver<Question>> solver;
  };
  std::vector<Term> terms_;
};

extern template class Combination<RangePair>;

/// The weights of the first array, the second and the entries. Each set's absolute values sum to
/// less than 2^127.
using LongWeights = std::array<std::vector<Int128>, 3>;

/// Builds narrow instances (see `narrowing`) that add up to `shape` with `weights` for its own.
[[nodiscard]] Combination<RangePair> split_into_limbs(ArrayPair shape, const LongWeights& weights,
                                                      Form form, const Builder& build);
[[nodiscard]] Combination<RangePair> split_into_limbs(ArrayPair arrays, Form form,
                                                      const Builder& build);

/// How many instances that builds for two ranges of `array`.
[[nodiscard]] std::size_t count_limb_instances(const WeightedArray& array);

// For code that works in Int128 when a bound allows it, and in Wide when not.

template <class Number>
[[nodiscard]] Number to_number(Int128 value) {
  if constexpr (std::is_same_v<Number, Wide>) {
    return to_wide(value);
  } else {
    return value;
  }
}

[[nodiscard]] inline Int128 to_answer(Int128 value) {
  return value;
}
[[nodiscard]] inline Int128 to_answer(const Wide& value) {
  return to_int128(value);
}

}  // namespace pathcount::arrays
