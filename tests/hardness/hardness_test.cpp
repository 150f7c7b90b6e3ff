#include <algorithm>
#include <limits>
#include <pathcount/hardness.hpp>

#include "testing.hpp"

namespace pathcount::testing {
namespace {

using namespace reductions;
using Bits = std::vector<bool>;

/// Compares answers, and at the end insists that both were common.
class Verdicts {
 public:
  void check(bool answer, bool expected) {
    REQUIRE(answer == expected);
    ++(expected ? yes_ : no_);
  }
  void require_both() const {
    CHECK(yes_ >= 8);
    CHECK(no_ >= 8);
  }

 private:
  int yes_ = 0;
  int no_ = 0;
};

Bits random_bits(Random& random, std::size_t size, double density) {
  Bits bits(size);
  for (std::size_t i = 0; i < size; ++i) bits[i] = random.chance(density);
  return bits;
}

BitVectors random_vectors(Random& random, std::size_t count, std::size_t size, double density) {
  BitVectors vectors(count);
  for (Bits& bits : vectors) bits = random_bits(random, size, density);
  return vectors;
}

bool brute_negative_triangle(const WeightedGraph& graph) {
  const std::size_t size = graph.vertex_count;
  std::vector joined(size, Bits(size));
  std::vector weight(size, std::vector<std::int64_t>(size));
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    const auto [u, v] = std::minmax(graph.edges[e].u, graph.edges[e].v);
    joined[u][v] = true;
    weight[u][v] += graph.weights[e];
  }
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = a + 1; b < size; ++b) {
      for (std::size_t c = b + 1; c < size; ++c) {
        const bool closed = joined[a][b] && joined[b][c] && joined[a][c];
        if (closed && weight[a][b] + weight[b][c] + weight[a][c] < 0) return true;
      }
    }
  }
  return false;
}

bool brute_orthogonal(std::span<const BitVectors> lists, const Bits& shared) {
  if (lists.empty()) return std::count(shared.begin(), shared.end(), true) == 0;
  for (Bits bits : lists.front()) {
    for (std::size_t e = 0; e < bits.size(); ++e) bits[e] = bits[e] && shared[e];
    if (brute_orthogonal(lists.subspan(1), bits)) return true;
  }
  return false;
}

bool brute_three_sum(const std::vector<std::int64_t>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < values.size(); ++k) {
        if (k != i && k != j && values[i] + values[j] == values[k]) return true;
      }
    }
  }
  return false;
}

void check_oumv(bool on_points, GridMix mix, GridMethod method = GridMethod::automatic) {
  INFO("mix ", static_cast<int>(mix), ", method ", static_cast<int>(method));
  Random random(41);
  Verdicts verdicts;
  for (std::size_t round = 0; round < 18; ++round) {
    const std::size_t size = round % 6;
    const BitVectors matrix = random_vectors(random, size, size, 0.1 + 0.2 * random.below(5));
    OuMv products = (on_points ? OuMv::on_points : OuMv::on_grid)(matrix, mix, {method});
    // More rounds than one grid lasts.
    for (std::size_t t = 0; t < 2 * size + 2; ++t) {
      const Bits u = random_bits(random, size, 0.5), v = random_bits(random, size, 0.5);
      bool expected = false;
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t j = 0; j < size; ++j) expected |= u[i] && matrix[i][j] && v[j];
      }
      verdicts.check(products.multiply(u, v), expected);
    }
  }
  verdicts.require_both();
}

TEST_CASE("negative triangles") {
  Random random(42);
  Verdicts verdicts;
  for (int round = 0; round < 60; ++round) {
    WeightedGraph graph{1 + random.below(7)};
    const std::int64_t scale = round % 4 == 0 ? 1'000'000'000'000'000 : 1;
    graph.edges.resize(random.below(20));
    for (Edge& edge : graph.edges) {
      edge = {random.below(graph.vertex_count), random.below(graph.vertex_count)};
      graph.weights.push_back(random.between(-4, 4) * scale);
    }
    const bool expected = brute_negative_triangle(graph);
    verdicts.check(has_negative_triangle(graph), expected);
    verdicts.check(has_negative_triangle(graph, GridMix::add_chmax_sum), expected);
    verdicts.check(has_negative_triangle(graph, GridMix::add_max, {GridMethod::partition}),
                   expected);
  }
  verdicts.require_both();
  CHECK_FALSE(has_negative_triangle({}));
  constexpr std::int64_t large = 100'000'000'000'000'000;
  CHECK_FALSE(has_negative_triangle({4, {{0, 1}, {1, 2}, {0, 2}}, {-large, large, 0}}));
  CHECK(has_negative_triangle({4, {{0, 1}, {1, 2}, {0, 2}}, {-large, large, -1}}));
}

TEST_CASE("OuMv on a grid") {
  for (const GridMix mix : {GridMix::add_max, GridMix::chmin_max, GridMix::chmin_sum,
                            GridMix::chmax_sum, GridMix::set_max, GridMix::set_sum}) {
    check_oumv(false, mix);
  }
  check_oumv(false, GridMix::set_max, GridMethod::partition);
  check_oumv(false, GridMix::set_sum, GridMethod::reduction);
}

TEST_CASE("OuMv on points") {
  for (const GridMix mix :
       {GridMix::add_sum, GridMix::chmax_max, GridMix::set_max, GridMix::set_sum, GridMix::add_max,
        GridMix::chmin_max, GridMix::chmax_sum}) {
    check_oumv(true, mix);
  }
}

TEST_CASE("orthogonal vectors") {
  Random random(43);
  for (const GridMix mix : {GridMix::add_chmax_sum, GridMix::add_chmin_max}) {
    Verdicts verdicts;
    for (std::size_t round = 0; round < 60; ++round) {
      const std::size_t positions = random.below(6);
      std::vector<BitVectors> lists(1 + round % 4);
      for (BitVectors& list : lists) {
        list =
            random_vectors(random, random.chance(0.05) ? 0 : 1 + random.below(3), positions, 0.8);
      }
      verdicts.check(has_orthogonal_vectors(lists, mix),
                     brute_orthogonal(lists, Bits(positions, true)));
    }
    verdicts.require_both();
  }
}

TEST_CASE("3SUM") {
  Random random(44);
  Verdicts verdicts;
  for (int round = 0; round < 150; ++round) {
    std::vector<std::int64_t> values(random.below(8));
    const std::int64_t spread = random.between(1, 12);
    const std::int64_t scale = round % 5 == 0 ? Grid::max_value / 24 : 1;
    for (std::int64_t& value : values) value = random.between(-spread, spread) * scale;
    verdicts.check(has_three_sum(values), brute_three_sum(values));
  }
  verdicts.require_both();
  using Values = std::vector<std::int64_t>;
  for (const Values& no : {Values{1, 2}, {0, 0}, {0, 5, 7}}) CHECK_FALSE(has_three_sum(no));
  for (const Values& yes : {Values{1, 1, 2}, {0, 0, 0}, {0, 5, 5}}) CHECK(has_three_sum(yes));
}

TEST_CASE("hardness reductions refuse what they cannot do") {
  constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
  CHECK_THROWS_AS(std::ignore = has_negative_triangle({}, GridMix::set_sum), InputError);
  CHECK_THROWS_AS(std::ignore = has_negative_triangle({2, {{0, 2}}}), InputError);
  CHECK_THROWS_AS(std::ignore = has_negative_triangle({2, {{0, 1}}, {least}}), OverflowError);
  CHECK_THROWS_AS(std::ignore = has_three_sum(std::vector{least}), OverflowError);
  CHECK_THROWS_AS(std::ignore = has_orthogonal_vectors({}), InputError);
  CHECK_THROWS_AS(std::ignore = has_orthogonal_vectors({BitVectors{Bits(1), Bits(2)}}), InputError);
  CHECK_THROWS_AS(std::ignore = OuMv::on_grid({}, GridMix::add_sum), InputError);
  CHECK_THROWS_AS(std::ignore = OuMv::on_points({Bits(2)}, GridMix::add_sum), InputError);
  CHECK_THROWS_AS(std::ignore = OuMv::on_grid({}, GridMix::set_max, {GridMethod::fenwick}),
                  InputError);
  OuMv products = OuMv::on_grid({Bits{true}}, GridMix::add_max);
  CHECK_THROWS_AS(std::ignore = products.multiply({}, {true}), InputError);
  CHECK(products.multiply({true}, {true}));
}

}  // namespace
}  // namespace pathcount::testing
