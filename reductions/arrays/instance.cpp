#include "arrays/instance.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/run.hpp"

namespace pathcount::arrays {
namespace {

void check_stops(std::span<const std::int64_t> stops, std::int64_t size) {
  if (stops.empty()) return;
  if (stops.front() < 0 || stops.back() > size || !std::is_sorted(stops.begin(), stops.end())) {
    throw InputError(concat("stops must not decrease, and must lie from 0 to ", size));
  }
}

void check_weight_count(std::size_t weights, std::size_t items, const char* name) {
  if (weights != 0 && weights != items) {
    throw InputError(concat("there are ", weights, " weights for ", items, ' ', name));
  }
}

void check_size(std::size_t size, std::size_t limit, const char* name) {
  if (size > limit) throw InputError(concat(size, ' ', name, " are more than the limit, ", limit));
}

// Reductions mostly hand on values that are small already, which need no sorting.
Ranks rank_by_counting(std::span<const std::int64_t> first, std::span<const std::int64_t> second,
                       std::int64_t least, std::size_t spread) {
  std::vector<std::uint32_t> below(spread + 2);
  for (const auto values : {first, second}) {
    for (const std::int64_t value : values) below[value - least + 1] = 1;
  }
  std::partial_sum(below.begin(), below.end(), below.begin());
  const auto look_up = [&](std::span<const std::int64_t> values) {
    std::vector<std::uint32_t> ranks(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) ranks[i] = below[values[i] - least];
    return ranks;
  };
  return {look_up(first), look_up(second), below.back()};
}

Ranks rank_by_sorting(std::span<const std::int64_t> first, std::span<const std::int64_t> second) {
  std::vector<std::pair<std::int64_t, std::size_t>> sorted;
  sorted.reserve(first.size() + second.size());
  for (const auto values : {first, second}) {
    for (const std::int64_t value : values) sorted.emplace_back(value, sorted.size());
  }
  std::sort(sorted.begin(), sorted.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  Ranks ranks{std::vector<std::uint32_t>(first.size()), std::vector<std::uint32_t>(second.size())};
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    const auto [value, place] = sorted[k];
    if (k == 0 || value != sorted[k - 1].first) ++ranks.count;
    auto& rank = place < first.size() ? ranks.first[place] : ranks.second[place - first.size()];
    rank = ranks.count - 1;
  }
  return ranks;
}

}  // namespace

UInt128 total_magnitude(const WeightedArray& array) {
  if (array.weights.empty()) return array.values.size();
  UInt128 total = 0;
  for (const std::int64_t weight : array.weights) total += magnitude(weight);
  return total;
}

int bit_length(UInt128 value) {
  const auto high = static_cast<std::uint64_t>(value >> 64);
  return static_cast<int>(high != 0 ? 64 + std::bit_width(high)
                                    : std::bit_width(static_cast<std::uint64_t>(value)));
}

Extents extents_of(const ArrayPair& arrays, Form form) {
  return {length(arrays.first.values),
          form == Form::indexed ? length(arrays.entries) : length(arrays.second.values)};
}

void throw_bad_range(Range range, std::int64_t size) {
  const std::string name = concat("the range [", range.lo, ", ", range.hi, ')');
  if (range.lo > range.hi) throw InputError(concat(name, " is reversed"));
  throw InputError(concat(name, " does not lie within [0, ", size, ')'));
}

void check_queries(std::span<const RangePair> queries, Extents extents) {
  for (const RangePair& query : queries) {
    check_range(query.first, extents.first);
    check_range(query.second, extents.second);
  }
}

void check_instance(const WeightedArray& array) {
  check_size(array.values.size(), ArrayIndex::max_size, "values");
  check_weight_count(array.weights.size(), array.values.size(), "values");
  check_stops(array.stops, length(array.values));
}

void check_instance(const ArrayPair& arrays, Form form) {
  check_instance(arrays.first);
  check_instance(arrays.second);
  if (form != Form::indexed) return;
  check_size(arrays.entries.size(), ArrayIndex::max_size, "entries");
  for (const Entry& entry : arrays.entries) check_range(entry.range, length(arrays.second.values));
  check_stops(arrays.entry_stops, length(arrays.entries));
}

void check_instance(const WeightedGraph& graph) {
  check_size(graph.vertex_count, Graph::max_vertices, "vertices");
  check_weight_count(graph.weights.size(), graph.edges.size(), "edges");
  for (const Edge edge : graph.edges) {
    if (std::max(edge.u, edge.v) >= graph.vertex_count) {
      throw InputError(concat("the edge ", edge.u, ' ', edge.v, " leaves a graph of ",
                              graph.vertex_count, " vertices"));
    }
  }
}

Ranks rank_values(std::span<const std::int64_t> first, std::span<const std::int64_t> second) {
  if (first.empty() && second.empty()) return {};
  std::int64_t least = first.empty() ? second.front() : first.front(), most = least;
  for (const auto values : {first, second}) {
    for (const std::int64_t value : values) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  const auto spread = static_cast<std::uint64_t>(most) - static_cast<std::uint64_t>(least);
  if (spread < 8 * (first.size() + second.size())) {
    return rank_by_counting(first, second, least, spread);
  }
  return rank_by_sorting(first, second);
}

std::unique_ptr<PairSolver> with_mapped_ranges(std::unique_ptr<PairSolver> target, IndexMap first,
                                               IndexMap second) {
  return make_solver<RangePair>(
      [solver = std::move(target), first_map = std::move(first), second_map = std::move(second)](
          std::span<const RangePair> queries, std::span<Int128> answers) {
        std::vector<RangePair> moved(queries.begin(), queries.end());
        for (RangePair& query : moved) {
          if (!first_map.empty()) query.first = mapped(query.first, first_map);
          if (!second_map.empty()) query.second = mapped(query.second, second_map);
        }
        solver->solve(moved, answers);
      });
}

}  // namespace pathcount::arrays
