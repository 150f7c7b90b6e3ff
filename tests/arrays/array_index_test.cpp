#include <array>
#include <string>
#include <thread>

#include "arrays/corner_solver.hpp"
#include "brute_force.hpp"

namespace pathcount::testing {
namespace {

constexpr std::array all_methods{ArrayMethod::automatic, ArrayMethod::direct,
                                 ArrayMethod::reduction};
constexpr std::array both_pairs{Pairs::inversions, Pairs::equal};

ArrayIndex index_of(Pairs pairs, const WeightedArray& array, const ArrayOptions& options) {
  return array.weights.empty() ? ArrayIndex(pairs, array.values, options)
                               : ArrayIndex(pairs, array.values, array.weights, options);
}

/// Lets check_answers drive an index: alone for one query, as a batch for more.
template <class Question>
std::unique_ptr<Solver<Question>> as_solver(const ArrayIndex& index) {
  return arrays::make_solver<Question>(
      [index](std::span<const Question> queries, std::span<Int128> answers) {
        if (queries.size() > 1) {
          const std::vector<Int128> counts = index.count<Int128>(queries);
          std::copy(counts.begin(), counts.end(), answers.begin());
        } else if constexpr (std::is_same_v<Question, Range>) {
          answers[0] = index.count<Int128>(queries[0]);
        } else {
          answers[0] = index.count<Int128>(queries[0].first, queries[0].second);
        }
      });
}

std::vector<std::int64_t> random_values(Random& random, std::size_t size, std::int64_t most) {
  std::vector<std::int64_t> values(size);
  for (std::int64_t& value : values) value = random.between(0, random.between(0, most));
  return values;
}

std::vector<Range> random_ranges(Random& random, std::size_t count, std::int64_t size) {
  std::vector<Range> ranges(count);
  for (Range& range : ranges) range = random_range(random, size);
  return ranges;
}

TEST_CASE("block tables give the same answers at every length, online and offline") {
  for (const Pairs pairs : both_pairs) {
    for (const std::size_t block_length : {1, 2, 3, 7, 40}) {
      for (const bool offline : {false, true}) {
        const arrays::SolverOptions options{.block_length = block_length, .offline = offline};
        const Builder build = [&](const ArrayPair& instance) {
          return arrays::build_block_solver(pairs, instance, options);
        };
        check_pair_solvers(pairs, Form::two_ranges, arrays::narrowing(Form::two_ranges, build),
                           {.rounds = 9, .longest = 30});
      }
    }
  }
}

TEST_CASE("the product gives the same answers at every block length and frequency limit") {
  for (const std::size_t block_length : {1, 2, 5, 40}) {
    for (const std::size_t frequent_above : {0, 2, 100}) {
      const arrays::SolverOptions options{.block_length = block_length,
                                          .frequent_above = frequent_above,
                                          .offline = frequent_above == 2};
      const Builder build = [&](const ArrayPair& instance) {
        return arrays::build_product_solver(instance, options);
      };
      check_pair_solvers(Pairs::equal, Form::two_ranges, arrays::narrowing(Form::two_ranges, build),
                         {.rounds = 9, .longest = 30});
    }
  }
}

TEST_CASE("the walk engine counts the pairs of blocks, at every block length") {
  const auto counts = std::make_shared<reductions::WalkStatistics>();
  for (const std::size_t block_length : {1, 2, 5, 40}) {
    for (const bool offline : {false, true}) {
      const arrays::SolverOptions options{.block_length = block_length, .offline = offline};
      const Builder build = [&](const ArrayPair& instance) {
        return arrays::build_product_solver(instance, options,
                                            reductions::two_walks_by_index({}, counts));
      };
      check_pair_solvers(Pairs::equal, Form::two_ranges, arrays::narrowing(Form::two_ranges, build),
                         {.rounds = 9, .longest = 30});
    }
  }
  CHECK(counts->walk_queries > 0);
}

TEST_CASE("every method of ArrayIndex matches brute force") {
  Random random(21);
  for (int round = 0; round < 24; ++round) {
    const WeightedArray array =
        random_array(random, round < 3 ? round : random.below(40), Weights(round % 3));
    const std::vector<Range> ranges = random_ranges(random, 8, length(array.values));
    std::vector<RangePair> range_pairs;
    range_pairs.reserve(ranges.size());
    for (const Range range : ranges) {
      range_pairs.push_back({range, random_range(random, length(array.values))});
    }
    for (const Pairs pairs : both_pairs) {
      for (const ArrayMethod method : all_methods) {
        const ArrayIndex index = index_of(pairs, array, {method});
        CHECK(index.size() == array.values.size());
        check_answers<Range>(*as_solver<Range>(index), ranges,
                             [&](Range range) { return count_inside(pairs, array, range); });
        check_answers<RangePair>(*as_solver<RangePair>(index), range_pairs, [&](RangePair query) {
          return count_between(pairs, array, array, query);
        });
      }
    }
  }
}

TEST_CASE("growing tables, tight budgets and threads change no answer") {
  Random random(22);
  const std::vector<std::int64_t> values = random_values(random, 700, 60);
  const std::vector<Range> ranges = random_ranges(random, 7000, length(values));
  for (const Pairs pairs : both_pairs) {
    // inside[lo][hi], each from the next shorter range.
    std::vector inside(values.size() + 1, std::vector<std::int64_t>(values.size() + 1));
    for (std::size_t hi = 1; hi <= values.size(); ++hi) {
      std::int64_t partners = 0;
      for (std::size_t lo = hi - 1; lo-- > 0;) {
        partners +=
            pairs == Pairs::equal ? values[lo] == values[hi - 1] : values[lo] > values[hi - 1];
        inside[lo][hi] = inside[lo][hi - 1] + partners;
      }
    }
    std::vector<std::int64_t> expected;
    expected.reserve(ranges.size());
    for (const Range range : ranges) expected.push_back(inside[range.lo][range.hi]);

    for (const ArrayMethod method : all_methods) {
      CHECK(ArrayIndex(pairs, values, {method, {.threads = 3}}).count(ranges) == expected);
    }
    for (const ArrayMethod method : {ArrayMethod::automatic, ArrayMethod::direct}) {
      const std::size_t tight = method == ArrayMethod::automatic ? 200'000 : 420'000;
      for (const std::size_t budget : {std::size_t{0}, tight}) {
        int builds = 0;
        const auto note = [&](std::string_view line) {
          builds += line.find("blocks of") != std::string_view::npos;
        };
        const ArrayIndex index(pairs, values, {method, {.memory_bytes = budget, .explain = note}});
        std::vector<std::int64_t> answers(1500);
        const auto ask_from = [&](std::size_t first) {
          for (std::size_t k = first; k < answers.size(); k += 2)
            answers[k] = index.count(ranges[k]);
        };
        std::thread other(ask_from, 1);
        ask_from(0);
        other.join();
        CHECK(std::equal(answers.begin(), answers.end(), expected.begin()));
        CHECK(builds > 1);
        CHECK(builds < 15);
      }
    }
  }
}

TEST_CASE("a count that does not fit is an error, and one that just fits is exact") {
  const std::vector<std::int64_t> values{3, 3, 3, 1, 1};
  const std::vector<std::int64_t> weights{least_int64, least_int64, most_int64, least_int64, -1};
  for (const ArrayMethod method : all_methods) {
    const ArrayIndex index(Pairs::inversions, values, weights, {method});
    CHECK_THROWS_AS(std::ignore = index.count<Int128>({0, 2}, {3, 4}), OverflowError);
    CHECK_EQ(index.count<Int128>({0, 1}, {3, 4}), Int128{1} << 126);
    CHECK_THROWS_AS(std::ignore = index.count({1, 2}, {4, 5}), OverflowError);
    CHECK_THROWS_AS(std::ignore = index.count(std::vector<Range>{{0, 4}}), OverflowError);
    CHECK(index.count({2, 3}, {4, 5}) == -most_int64);
    CHECK(index.count({1, 3}, {4, 5}) == 1);
  }
}

TEST_CASE("ArrayIndex refuses bad input and keeps to its options") {
  const std::vector<std::int64_t> values{3, 1, 2};
  CHECK_THROWS_AS(ArrayIndex(Pairs::equal, values, std::span<const std::int64_t>()), InputError);
  for (const ArrayMethod method : all_methods) {
    std::string plan;
    const std::stop_source stop;
    const ArrayIndex index(
        Pairs::inversions, values,
        {method,
         {.explain = [&](std::string_view line) { plan += line; }, .stop = stop.get_token()}});
    for (const Range bad : {Range{2, 1}, {-1, 2}, {0, 4}}) {
      CHECK_THROWS_AS(std::ignore = index.count(bad), InputError);
      CHECK_THROWS_AS(std::ignore = index.count({0, 0}, bad), InputError);
    }
    CHECK(index.count({0, 3}) == 2);
    CHECK(index.count({1, 3}) == 0);
    CHECK((plan.find("2-walks") != std::string::npos) == (method == ArrayMethod::reduction));
    CHECK((plan.find("frequent values") != std::string::npos) == (method == ArrayMethod::direct));
    stop.request_stop();
    CHECK_THROWS_AS(std::ignore = index.count({0, 2}, {1, 3}), Cancelled);

    const ArrayIndex starved(Pairs::inversions, values, {method, {.memory_bytes = 300}});
    CHECK_THROWS_AS(std::ignore = starved.count({1, 3}), MemoryLimitError);
  }
}

}  // namespace
}  // namespace pathcount::testing
