// Between equal pairs and inversions.
//
// A pair is equal unless it is an inversion of the values or of their complements.
//
// The other way, a > b for ranks exactly when, at one bit, a has 1, b has 0 and all higher bits
// agree. Replace each position of the first array by one item for each 1 bit of its rank, and each
// position of the second by one for each 0 bit, whose value names that bit and those above it.
// Every inversion is then one equal pair. A position's items stay together, so ranges remain ranges
// and one instance serves all the bits.
#include "arrays/relations.hpp"

namespace pathcount::arrays {
namespace {

std::vector<Int128> prefix_weights(const WeightedArray& array) {
  std::vector<Int128> sums(array.values.size() + 1);
  for (std::size_t i = 0; i < array.values.size(); ++i) sums[i + 1] = sums[i] + weight_at(array, i);
  return sums;
}

Int128 sum_over(Range range, const std::vector<Int128>& prefixes) {
  return prefixes[range.hi] - prefixes[range.lo];
}

std::unique_ptr<PairSolver> build_on_inversions(ArrayPair arrays, Form form,
                                                const Builder& target) {
  std::vector<Int128> second_sums = prefix_weights(arrays.second);
  if (form == Form::indexed) {
    std::vector<Int128> entry_sums{0};
    for (const Entry& entry : arrays.entries) {
      entry_sums.push_back(entry_sums.back() + entry.weight * sum_over(entry.range, second_sums));
    }
    second_sums = std::move(entry_sums);
  }
  ArrayPair flipped = arrays;
  for (WeightedArray* array : {&flipped.first, &flipped.second}) {
    for (std::int64_t& value : array->values) value = ~value;  // -value could overflow
  }
  std::vector<Int128> first_sums = prefix_weights(arrays.first);
  return make_solver<RangePair>([first = std::move(first_sums), second = std::move(second_sums),
                                 greater = target(std::move(arrays)),
                                 less = target(std::move(flipped))](
                                    std::span<const RangePair> queries, std::span<Int128> answers) {
    std::vector<Int128> smaller(queries.size());
    greater->solve(queries, answers);
    less->solve(queries, smaller);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      const Int128 all = sum_over(queries[i].first, first) * sum_over(queries[i].second, second);
      answers[i] = all - answers[i] - smaller[i];
    }
  });
}

/// Replaces each position by the values that `for_each_item(position, emit)` emits.
template <class ForEachItem>
IndexMap expand(WeightedArray& array, const ForEachItem& for_each_item) {
  const std::size_t size = array.values.size();
  IndexMap map(size + 1);
  for (std::size_t i = 0; i < size; ++i) {
    map[i + 1] = map[i];
    if (weight_at(array, i) != 0) for_each_item(i, [&](std::uint64_t) { ++map[i + 1]; });
  }
  WeightedArray items{std::vector<std::int64_t>(map.back())};
  if (!array.weights.empty()) items.weights.resize(map.back());
  for (std::size_t i = 0; i < size; ++i) {
    if (map[i] == map[i + 1]) continue;
    std::int64_t next = map[i];
    for_each_item(i, [&](std::uint64_t value) {
      if (!array.weights.empty()) items.weights[next] = array.weights[i];
      items.values[next++] = static_cast<std::int64_t>(value);
    });
  }
  if (array.stops.empty()) items.stops = map;
  for (const std::int64_t stop : array.stops) items.stops.push_back(map[stop]);
  array = std::move(items);
  return map;
}

std::unique_ptr<PairSolver> build_on_equal_pairs(ArrayPair arrays, Form form,
                                                 const Builder& target) {
  const Ranks ranks = coarse_ranks(arrays);
  // An item is a rank with one bit set and all lower bits cleared, as in a Fenwick tree.
  IndexMap first = expand(arrays.first, [&](std::size_t i, const auto& emit) {
    for (std::uint64_t item = ranks.first[i]; item != 0; item &= item - 1) emit(item);
  });
  IndexMap second = expand(arrays.second, [&](std::size_t j, const auto& emit) {
    for (std::uint64_t item = ranks.second[j] + 1; item < ranks.count; item += item & -item) {
      emit(item);
    }
  });
  if (form == Form::indexed) {
    for (Entry& entry : arrays.entries) entry.range = mapped(entry.range, second);
    second.clear();
  }
  return with_mapped_ranges(target(std::move(arrays)), std::move(first), std::move(second));
}

Builder through_inversions(Form form, const Builder& target) {
  return narrowing(form, [form, target](ArrayPair arrays) {
    return build_on_inversions(std::move(arrays), form, target);
  });
}

Builder through_equal_pairs(Form form, const Builder& target) {
  return narrowing(form, [form, target](ArrayPair arrays) {
    return build_on_equal_pairs(std::move(arrays), form, target);
  });
}

}  // namespace

Ranks coarse_ranks(const ArrayPair& arrays) {
  Ranks ranks = rank_values(arrays.first.values, arrays.second.values);
  struct Value {
    bool in_first = false, in_second = false;
    std::uint32_t rank = 0;
  };
  std::vector<Value> values(ranks.count);
  for (std::size_t i = 0; i < ranks.first.size(); ++i) {
    values[ranks.first[i]].in_first |= weight_at(arrays.first, i) != 0;
  }
  for (std::size_t j = 0; j < ranks.second.size(); ++j) {
    values[ranks.second[j]].in_second |= weight_at(arrays.second, j) != 0;
  }
  std::uint32_t rank = 0;
  bool second_seen = false;
  for (Value& value : values) {
    if (value.in_first && std::exchange(second_seen, false)) ++rank;
    value.rank = rank;
    second_seen |= value.in_second;
  }
  for (std::uint32_t& first : ranks.first) first = values[first].rank;
  for (std::uint32_t& second : ranks.second) second = values[second].rank;
  ranks.count = rank + 1;
  return ranks;
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

Factory<EqualPairs> equal_pairs_from_inversions(const Factory<Inversions>& target) {
  return Factory<EqualPairs>(arrays::through_inversions(arrays::Form::two_ranges, target));
}

Factory<IndexedEqualPairs> equal_pairs_from_inversions(const Factory<IndexedInversions>& target) {
  return Factory<IndexedEqualPairs>(arrays::through_inversions(arrays::Form::indexed, target));
}

Factory<Inversions> inversions_from_equal_pairs(const Factory<EqualPairs>& target) {
  return Factory<Inversions>(arrays::through_equal_pairs(arrays::Form::two_ranges, target));
}

Factory<IndexedInversions> inversions_from_equal_pairs(const Factory<IndexedEqualPairs>& target) {
  return Factory<IndexedInversions>(arrays::through_equal_pairs(arrays::Form::indexed, target));
}

}  // namespace pathcount::reductions
