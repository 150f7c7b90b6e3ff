// Array and walk problems solved from their definitions, and random instances of them.
#pragma once

#include <algorithm>
#include <limits>
#include <pathcount/reductions.hpp>

#include "arrays/instance.hpp"
#include "base/wide.hpp"
#include "testing.hpp"

namespace pathcount::testing {

using arrays::Builder;
using arrays::Form;
using arrays::length;
using arrays::weight_at;
using namespace reductions;

inline constexpr std::int64_t least_int64 = std::numeric_limits<std::int64_t>::min();
inline constexpr std::int64_t most_int64 = std::numeric_limits<std::int64_t>::max();

inline Wide count_between(Pairs pairs, const WeightedArray& first, const WeightedArray& second,
                          RangePair ranges) {
  Wide sum = 0;
  for (std::int64_t i = ranges.first.lo; i < ranges.first.hi; ++i) {
    Int128 partners = 0;
    for (std::int64_t j = ranges.second.lo; j < ranges.second.hi; ++j) {
      const std::int64_t a = first.values.at(i), b = second.values.at(j);
      if (pairs == Pairs::equal ? a == b : a > b) partners += weight_at(second, j);
    }
    if (partners != 0) sum += to_wide(partners) * weight_at(first, i);
  }
  return sum;
}

inline Wide count_inside(Pairs pairs, const WeightedArray& array, Range range) {
  Wide sum = 0;
  for (std::int64_t i = range.lo; i < range.hi; ++i) {
    sum += count_between(pairs, array, array, {{i, i + 1}, {i + 1, range.hi}});
  }
  return sum;
}

inline Wide count_pairs(Pairs pairs, Form form, const ArrayPair& instance, RangePair query) {
  if (form == Form::two_ranges) return count_between(pairs, instance.first, instance.second, query);
  Wide sum = 0;
  for (std::int64_t k = query.second.lo; k < query.second.hi; ++k) {
    const Entry entry = instance.entries.at(k);
    sum += count_between(pairs, instance.first, instance.second, {query.first, entry.range}) *
           entry.weight;
  }
  return sum;
}

inline Wide count_walks(int steps, const WeightedGraph& graph, Edge ends) {
  std::vector<Wide> reached(graph.vertex_count);
  reached.at(ends.u) = 1;
  for (int step = 0; step < steps; ++step) {
    std::vector<Wide> next(graph.vertex_count);
    for (std::size_t e = 0; e < graph.edges.size(); ++e) {
      const auto [u, v] = graph.edges[e];
      if (u == v) continue;
      if (reached.at(u) != 0) next.at(v) += reached[u] * weight_at(graph, e);
      if (reached.at(v) != 0) next.at(u) += reached[v] * weight_at(graph, e);
    }
    reached = std::move(next);
  }
  return reached.at(ends.v);
}

template <class Question>
using Oracle = std::function<Wide(Question)>;

template <class Question>
std::unique_ptr<Solver<Question>> solver_from(Oracle<Question> oracle) {
  return arrays::make_solver<Question>(
      [ask = std::move(oracle)](std::span<const Question> queries, std::span<Int128> answers) {
        for (std::size_t i = 0; i < queries.size(); ++i) answers[i] = to_int128(ask(queries[i]));
      });
}

/// Also holds its caller to the stops that it promised.
inline Builder brute_pairs(Pairs pairs, Form form) {
  return [pairs, form](const ArrayPair& instance) {
    return solver_from<RangePair>([pairs, form, instance](RangePair query) {
      const auto is_allowed = [](Range range, const std::vector<std::int64_t>& stops) {
        return stops.empty() || (std::binary_search(stops.begin(), stops.end(), range.lo) &&
                                 std::binary_search(stops.begin(), stops.end(), range.hi));
      };
      REQUIRE(is_allowed(query.first, instance.first.stops));
      REQUIRE(is_allowed(query.second,
                         form == Form::indexed ? instance.entry_stops : instance.second.stops));
      return count_pairs(pairs, form, instance, query);
    });
  };
}

template <Pairs Counted>
Factory<TwoRanges<Counted>> brute_two_ranges() {
  return Factory<TwoRanges<Counted>>(brute_pairs(Counted, Form::two_ranges));
}

template <Pairs Counted>
Factory<Indexed<Counted>> brute_indexed() {
  return Factory<Indexed<Counted>>(brute_pairs(Counted, Form::indexed));
}

enum class Weights { none, small, huge };

/// Huge weights mix the extremes with small numbers, so that some answers fit and some do not.
inline std::int64_t random_weight(Random& random, Weights weights) {
  if (weights == Weights::none) return 1;
  if (weights == Weights::small || random.chance(0.3)) return random.between(-3, 3);
  if (random.chance(0.6)) return random.chance(0.5) ? least_int64 : most_int64;
  return random.between(least_int64, most_int64) >> random.below(40);
}

inline Range random_range(Random& random, std::int64_t size) {
  const std::int64_t a = random.between(0, size), b = random.between(0, size);
  return {std::min(a, b), std::max(a, b)};
}

inline WeightedArray random_array(Random& random, std::size_t size, Weights weights) {
  WeightedArray array;
  const std::int64_t spread = random.between(0, 8);
  const bool has_extremes = random.chance(0.3);
  for (std::size_t i = 0; i < size; ++i) {
    array.values.push_back(random.between(-spread, spread));
    if (has_extremes && random.chance(0.3)) {
      array.values.back() = random.chance(0.5) ? least_int64 : most_int64;
    }
    if (weights != Weights::none) array.weights.push_back(random_weight(random, weights));
  }
  return array;
}

/// A batch of the queries whose answers fit, and then each alone: exact, or OverflowError.
template <class Question>
void check_answers(Solver<Question>& solver, const std::vector<Question>& queries,
                   const Oracle<Question>& oracle) {
  std::vector<Question> fitting;
  std::vector<Int128> expected;
  for (const Question& query : queries) {
    const Wide truth = oracle(query);
    if (truth > to_wide(max_int128) || truth < to_wide(-max_int128 - 1)) {
      REQUIRE_THROWS_AS(std::ignore = solver.solve(query), OverflowError);
      continue;
    }
    fitting.push_back(query);
    expected.push_back(to_int128(truth));
    REQUIRE_EQ(solver.solve(query), expected.back());
  }
  std::vector<Int128> answers(fitting.size(), 77);
  solver.solve(fitting, answers);
  for (std::size_t i = 0; i < answers.size(); ++i) REQUIRE_EQ(answers[i], expected[i]);
}

struct Trial {
  std::vector<Weights> weights = {Weights::none, Weights::small, Weights::huge};
  int rounds = 30;
  std::size_t longest = 14;
};

inline void check_pair_solvers(Pairs pairs, Form form, const Builder& build,
                               const Trial& trial = {}) {
  Random random(11);
  for (int round = 0; round < trial.rounds; ++round) {
    INFO("round ", round);
    const Weights weights = trial.weights[round % trial.weights.size()];
    ArrayPair instance{random_array(random, random.below(trial.longest + 1), weights),
                       random_array(random, random.below(trial.longest + 1), weights)};
    if (random.chance(0.3)) instance.second = instance.first;
    instance.entries.resize(random.below(trial.longest + 1));
    for (Entry& entry : instance.entries) {
      entry = {random_range(random, length(instance.second.values)),
               random_weight(random, weights)};
    }
    const arrays::Extents extents = arrays::extents_of(instance, form);
    std::vector<RangePair> queries{{{0, extents.first}, {0, extents.second}}};
    while (queries.size() < 10) {
      queries.push_back(
          {random_range(random, extents.first), random_range(random, extents.second)});
    }
    check_answers<RangePair>(*build(instance), queries, [&](RangePair query) {
      return count_pairs(pairs, form, instance, query);
    });
  }
}

template <Pairs Counted>
void check_factory(const Factory<TwoRanges<Counted>>& factory, const Trial& trial = {}) {
  check_pair_solvers(Counted, Form::two_ranges, factory, trial);
}

template <Pairs Counted>
void check_factory(const Factory<Indexed<Counted>>& factory, const Trial& trial = {}) {
  check_pair_solvers(Counted, Form::indexed, factory, trial);
}

}  // namespace pathcount::testing
