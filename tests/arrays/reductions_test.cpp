#include <set>

#include "arrays/ranges.hpp"
#include "arrays/to_walks.hpp"
#include "brute_force.hpp"

namespace pathcount::testing {
namespace {

constexpr Pairs equal = Pairs::equal, inversions = Pairs::inversions;

template <Pairs Counted>
Factory<OneRange<Counted>> brute_one_range() {
  return Factory<OneRange<Counted>>([](const WeightedArray& array) {
    return solver_from<Range>([array](Range range) { return count_inside(Counted, array, range); });
  });
}

arrays::WalkBuilder brute_walks(int steps) {
  return [steps](const WeightedGraph& graph) {
    return solver_from<Edge>([steps, graph](Edge ends) { return count_walks(steps, graph, ends); });
  };
}

void check_one_range(Pairs pairs,
                     const std::function<std::unique_ptr<Solver<Range>>(WeightedArray)>& build) {
  Random random(12);
  for (int round = 0; round < 45; ++round) {
    const WeightedArray array = random_array(random, random.below(15), Weights(round % 3));
    std::vector<Range> queries(10);
    for (Range& range : queries) range = random_range(random, length(array.values));
    check_answers<Range>(*build(array), queries,
                         [&](Range range) { return count_inside(pairs, array, range); });
  }
}

void check_walks(int steps, const arrays::WalkBuilder& build, const Trial& trial = {}) {
  Random random(13);
  for (int round = 0; round < trial.rounds; ++round) {
    const Weights weights = trial.weights[round % trial.weights.size()];
    WeightedGraph graph{1 + random.below(7)};
    const auto any_pair = [&] {
      return Edge{random.below(graph.vertex_count), random.below(graph.vertex_count)};
    };
    graph.edges.resize(random.below(trial.longest + 1));
    for (Edge& edge : graph.edges) {
      edge = any_pair();
      if (weights != Weights::none) graph.weights.push_back(random_weight(random, weights));
    }
    std::vector<Edge> queries(6);
    std::generate(queries.begin(), queries.end(), any_pair);
    check_answers<Edge>(*build(graph), queries,
                        [&](Edge ends) { return count_walks(steps, graph, ends); });
  }
}

Builder unweighted_only(Pairs pairs, Form form) {
  return [target = brute_pairs(pairs, form)](const ArrayPair& instance) {
    REQUIRE((instance.first.weights.empty() && instance.second.weights.empty()));
    for (const Entry& entry : instance.entries) REQUIRE(entry.weight == 1);
    return target(instance);
  };
}

arrays::WalkBuilder simple_graphs_only(int steps) {
  return [target = brute_walks(steps)](const WeightedGraph& graph) {
    REQUIRE(graph.weights.empty());
    std::set<std::pair<Vertex, Vertex>> seen;
    for (const Edge edge : graph.edges) {
      REQUIRE((edge.u != edge.v && seen.insert(std::minmax(edge.u, edge.v)).second));
    }
    return target(graph);
  };
}

const Trial few_planes{{Weights::none, Weights::small}, 12, 9};

TEST_CASE("one range from two") {
  check_one_range(equal, one_range_from_two(brute_two_ranges<equal>()));
  check_one_range(inversions, one_range_from_two(brute_two_ranges<inversions>()));
}

TEST_CASE("two ranges from one") {
  check_factory(two_ranges_from_one(brute_one_range<equal>()));
  check_factory(two_ranges_from_one(brute_one_range<inversions>()));
}

TEST_CASE("two ranges from the indexed form") {
  check_factory(two_ranges_from_indexed(brute_indexed<equal>()));
  check_factory(two_ranges_from_indexed(brute_indexed<inversions>()));
}

TEST_CASE("equal pairs from inversions") {
  check_factory(equal_pairs_from_inversions(brute_two_ranges<inversions>()));
  check_factory(equal_pairs_from_inversions(brute_indexed<inversions>()));
}

TEST_CASE("inversions from equal pairs") {
  check_factory(inversions_from_equal_pairs(brute_two_ranges<equal>()));
  check_factory(inversions_from_equal_pairs(brute_indexed<equal>()));
}

TEST_CASE("weighted arrays from unweighted ones") {
  const Factory<EqualPairs> plain(unweighted_only(equal, Form::two_ranges));
  check_factory(weighted_from_unweighted(plain));
  check_factory(
      weighted_from_unweighted(Factory<Inversions>(unweighted_only(inversions, Form::two_ranges))),
      few_planes);
  check_factory(
      weighted_from_unweighted(Factory<IndexedEqualPairs>(unweighted_only(equal, Form::indexed))),
      few_planes);
  check_factory(weighted_from_unweighted(
                    Factory<IndexedInversions>(unweighted_only(inversions, Form::indexed))),
                few_planes);
}

TEST_CASE("weighted walks from unweighted ones") {
  const auto two_walks = weighted_from_unweighted(Factory<TwoWalks>(simple_graphs_only(2)));
  check_walks(2, two_walks, few_planes);
  check_walks(3, weighted_from_unweighted(Factory<ThreeWalks>(simple_graphs_only(3))), few_planes);
  // The parallel edges weigh -2^64 together.
  const WeightedGraph path{3, {{0, 1}, {1, 0}, {1, 2}}, {least_int64, least_int64, 5}};
  CHECK_EQ(two_walks(path)->solve({0, 2}), Int128{least_int64} * 10);
}

TEST_CASE("equal pairs from walks, with trees of every shape") {
  check_factory(equal_pairs_from_walks(Factory<TwoWalks>(brute_walks(2))));
  check_factory(equal_pairs_from_walks(Factory<ThreeWalks>(brute_walks(3))), {.rounds = 15});
  for (const arrays::TreeLimits limits : {arrays::TreeLimits{2, 1000}, {3, 1000}, {6, 0}}) {
    const Trial longer{{Weights::none, Weights::small}, 8, 30};
    check_pair_solvers(equal, Form::two_ranges,
                       arrays::through_walks(Form::two_ranges, brute_walks(2), limits), longer);
    check_pair_solvers(equal, Form::indexed,
                       arrays::through_walks(Form::indexed, brute_walks(3), limits), longer);
  }
}

TEST_CASE("indexed pairs from two ranges, by listing short entries") {
  int listed = 0, passed_on = 0;
  const auto counted = [](int& count, Form form) {
    return [&count, form](ArrayPair instance) {
      ++count;
      return brute_pairs(Pairs::inversions, form)(std::move(instance));
    };
  };
  const Builder build =
      arrays::through_listing(counted(listed, Form::two_ranges), counted(passed_on, Form::indexed));
  check_pair_solvers(Pairs::inversions, Form::indexed, arrays::narrowing(Form::indexed, build),
                     {.longest = 24});
  CHECK(listed > 0);
  CHECK(passed_on > 0);
}

TEST_CASE("walks from equal pairs") {
  check_walks(2, walks_from_equal_pairs(brute_two_ranges<equal>()));
  check_walks(3, walks_from_equal_pairs(brute_indexed<equal>()));
}

TEST_CASE("chains end in the walk engine") {
  for (const Method method : {Method::automatic, Method::matrix, Method::sparse}) {
    const auto counts = std::make_shared<WalkStatistics>();
    check_factory(
        inversions_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index({method}, counts))));
    const std::uint64_t two_walk_indexes = counts->indexes_built;
    CHECK(two_walk_indexes > 0);
    check_factory(
        inversions_from_equal_pairs(equal_pairs_from_walks(three_walks_by_index({method}, counts))),
        {.rounds = 15});
    CHECK(counts->indexes_built > two_walk_indexes);
    CHECK(counts->edges > counts->indexes_built);
    CHECK(counts->walk_queries > counts->indexes_built);
  }
  check_walks(3, three_walks_by_index(), few_planes);
}

TEST_CASE("round trips") {
  check_walks(3, walks_from_equal_pairs(equal_pairs_from_walks(three_walks_by_index())));
  check_walks(2, walks_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index())));
  check_factory(equal_pairs_from_inversions(inversions_from_equal_pairs(equal_pairs_by_product())));
  check_factory(two_ranges_from_one(one_range_from_two(equal_pairs_by_product())));
}

TEST_CASE("reductions refuse bad instances and queries") {
  const auto chain = inversions_from_equal_pairs(equal_pairs_from_walks(two_walks_by_index()));
  const auto solver = chain({{{5, -2}}, {{5, 0}}});
  for (const Range bad : {Range{-1, 1}, {2, 1}, {0, 3}, {3, 3}}) {
    CHECK_THROWS_AS(std::ignore = solver->solve({bad, {0, 1}}), InputError);
    CHECK_THROWS_AS(std::ignore = solver->solve({{0, 1}, bad}), InputError);
  }
  CHECK_THROWS_AS(solver->solve(std::vector<RangePair>(1), {}), InputError);
  CHECK_EQ(solver->solve({{0, 2}, {0, 2}}), Int128{1});

  CHECK_THROWS_AS(chain({{{1, 2}, {1}}, {}}), InputError);
  CHECK_THROWS_AS(chain({{{1, 2}, {}, {2, 1}}, {}}), InputError);
  CHECK_THROWS_AS(equal_pairs_from_walks(three_walks_by_index())({{{1}}, {{1}}, {{{0, 2}}}}),
                  InputError);
  const auto with_stops =
      equal_pairs_from_walks(two_walks_by_index())({{{1, 1}, {}, {0, 2}}, {{1}}});
  CHECK_EQ(with_stops->solve({{0, 2}, {0, 1}}), Int128{2});
  CHECK_THROWS_AS(std::ignore = with_stops->solve({{0, 1}, {0, 1}}), InputError);

  for (const auto& walks : {walks_from_equal_pairs(equal_pairs_by_product()),
                            weighted_from_unweighted(two_walks_by_index()), two_walks_by_index()}) {
    CHECK_THROWS_AS(walks({2, {{0, 2}}}), InputError);
    CHECK_THROWS_AS(std::ignore = walks({2, {{0, 1}}})->solve({0, 2}), InputError);
  }
}

static_assert(!std::is_convertible_v<Factory<Inversions>, Factory<EqualPairs>>,
              "a chain whose links do not meet must not compile");

}  // namespace
}  // namespace pathcount::testing
