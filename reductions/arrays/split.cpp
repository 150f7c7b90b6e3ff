#include "arrays/split.hpp"

namespace pathcount::arrays {

template class Combination<RangePair>;

namespace {

constexpr int narrow_sum_bits = 62;
constexpr int narrow_product_bits = 124;

/// For each set of weights, the bit length of the sum of their absolute values.
using SumBits = std::array<int, 3>;
using Parts = std::array<std::vector<Part>, 3>;

SumBits narrowed(SumBits bits) {
  for (int& width : bits) width = std::min(width, narrow_sum_bits);
  while (bits[0] + bits[1] + bits[2] > narrow_product_bits) {
    --*std::max_element(bits.begin(), bits.end());
  }
  return bits;
}

bool is_narrow(const ArrayPair& arrays, Form form) {
  UInt128 entries = 0;
  if (form == Form::indexed) {
    for (const Entry& entry : arrays.entries) entries += magnitude(entry.weight);
  }
  const SumBits bits{bit_length(total_magnitude(arrays.first)),
                     bit_length(total_magnitude(arrays.second)), bit_length(entries)};
  return narrowed(bits) == bits;
}

int sum_bits(std::span<const Int128> weights) {
  UInt128 total = 0;
  for (const Int128 weight : weights) total += magnitude(weight);
  return bit_length(total);
}

std::vector<Int128> long_weights(const WeightedArray& array) {
  std::vector<Int128> weights(array.values.size());
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = weight_at(array, i);
  return weights;
}

LongWeights long_weights(const ArrayPair& arrays, Form form) {
  LongWeights weights{long_weights(arrays.first), long_weights(arrays.second), {}};
  if (form == Form::indexed) {
    for (const Entry& entry : arrays.entries) weights[2].push_back(entry.weight);
  }
  return weights;
}

/// Each limb's absolute weights sum to less than 2^allowed_bits. Limbs of zeros are left out.
std::vector<Part> cut_into_limbs(std::span<const Int128> weights, int allowed_bits) {
  const int total_bits = sum_bits(weights);
  const int limb_bits =
      total_bits <= allowed_bits ? allowed_bits : allowed_bits - bit_length(weights.size());
  std::vector<Part> limbs;
  for (int shift = 0; shift < total_bits; shift += limb_bits) {
    Part limb{{shift}, std::vector<std::int64_t>(weights.size())};
    bool used = false;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const auto digit = static_cast<std::int64_t>(magnitude(weights[i]) >> shift &
                                                   ((UInt128{1} << limb_bits) - 1));
      limb.weights[i] = weights[i] < 0 ? -digit : digit;
      used |= digit != 0;
    }
    if (used) limbs.push_back(std::move(limb));
  }
  return limbs;
}

Combination<RangePair> combine(ArrayPair shape, Parts parts, Form form, const Builder& build) {
  if (form != Form::indexed) parts[2] = {Part{}};
  Combination<RangePair> sum;
  for (const Part& first : parts[0]) {
    for (const Part& second : parts[1]) {
      for (const Part& entries : parts[2]) {
        shape.first.weights = first.weights;
        shape.second.weights = second.weights;
        for (std::size_t k = 0; k < entries.weights.size(); ++k) {
          shape.entries[k].weight = entries.weights[k];
        }
        sum.add(first.coefficient * second.coefficient * entries.coefficient, build(shape));
      }
    }
  }
  return sum;
}

/// Checks instances and queries for the sum of solvers that `split` makes.
Builder checking(Form form, std::function<Combination<RangePair>(ArrayPair)> split) {
  return [form, make = std::move(split)](ArrayPair arrays) {
    check_instance(arrays, form);
    const Extents extents = extents_of(arrays, form);
    return make_solver<RangePair>(
        [extents, sum = make(std::move(arrays))](std::span<const RangePair> queries,
                                                 std::span<Int128> answers) mutable {
          check_queries(queries, extents);
          sum.solve(queries, answers);
        });
  };
}

IndexMap keep_selected(WeightedArray& array) {
  WeightedArray kept;
  IndexMap map{0};
  for (std::size_t i = 0; i < array.values.size(); ++i) {
    if (array.weights[i] != 0) kept.values.push_back(array.values[i]);
    map.push_back(length(kept.values));
  }
  array = std::move(kept);
  return map;
}

/// Solves an instance whose weights are 0 or 1 by leaving out whatever weighs 0.
std::unique_ptr<PairSolver> build_on_selected(ArrayPair arrays, Form form, const Builder& target) {
  IndexMap first = keep_selected(arrays.first), second = keep_selected(arrays.second);
  std::vector<Entry> kept;
  if (form == Form::indexed) {
    IndexMap entry_map{0};
    for (const Entry& entry : arrays.entries) {
      if (entry.weight != 0) kept.push_back({mapped(entry.range, second)});
      entry_map.push_back(length(kept));
    }
    second = std::move(entry_map);
  }
  return with_mapped_ranges(
      target({std::move(arrays.first), std::move(arrays.second), std::move(kept)}),
      std::move(first), std::move(second));
}

Builder through_planes(Form form, const Builder& target) {
  return checking(form, [form, target](ArrayPair arrays) {
    const LongWeights weights = long_weights(arrays, form);
    return combine(
        std::move(arrays),
        {cut_into_planes(weights[0]), cut_into_planes(weights[1]), cut_into_planes(weights[2])},
        form, [&](ArrayPair plane) { return build_on_selected(std::move(plane), form, target); });
  });
}

}  // namespace

std::vector<Part> cut_into_planes(std::span<const Int128> weights) {
  std::vector<Part> planes;
  for (const bool negative : {false, true}) {
    const auto size = [&](Int128 weight) {
      return (weight < 0) == negative ? magnitude(weight) : 0;
    };
    UInt128 used = 0;
    for (const Int128 weight : weights) used |= size(weight);
    for (int bit = 0; bit < bit_length(used); ++bit) {
      if ((used >> bit & 1) == 0) continue;
      Part& plane = planes.emplace_back(Part{{bit, negative}, {}});
      for (const Int128 weight : weights) {
        plane.weights.push_back(static_cast<std::int64_t>(size(weight) >> bit & 1));
      }
    }
  }
  return planes;
}

Combination<RangePair> split_into_limbs(ArrayPair shape, const LongWeights& weights, Form form,
                                        const Builder& build) {
  const SumBits allowed =
      narrowed({sum_bits(weights[0]), sum_bits(weights[1]), sum_bits(weights[2])});
  return combine(std::move(shape),
                 {cut_into_limbs(weights[0], allowed[0]), cut_into_limbs(weights[1], allowed[1]),
                  cut_into_limbs(weights[2], allowed[2])},
                 form, build);
}

Combination<RangePair> split_into_limbs(ArrayPair arrays, Form form, const Builder& build) {
  if (!is_narrow(arrays, form)) {
    const LongWeights weights = long_weights(arrays, form);
    return split_into_limbs(std::move(arrays), weights, form, build);
  }
  Combination<RangePair> whole;
  whole.add({}, build(std::move(arrays)));
  return whole;
}

std::size_t count_limb_instances(const WeightedArray& array) {
  if (bit_length(total_magnitude(array)) <= narrow_sum_bits) return 1;
  const std::size_t limbs = cut_into_limbs(long_weights(array), narrow_sum_bits).size();
  return limbs * limbs;
}

Builder narrowing(Form form, Builder build) {
  return checking(form, [form, narrow = std::move(build)](ArrayPair arrays) {
    return split_into_limbs(std::move(arrays), form, narrow);
  });
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

template <Pairs Counted>
Factory<TwoRanges<Counted>> weighted_from_unweighted(const Factory<TwoRanges<Counted>>& target) {
  return Factory<TwoRanges<Counted>>(arrays::through_planes(arrays::Form::two_ranges, target));
}

template <Pairs Counted>
Factory<Indexed<Counted>> weighted_from_unweighted(const Factory<Indexed<Counted>>& target) {
  return Factory<Indexed<Counted>>(arrays::through_planes(arrays::Form::indexed, target));
}

template Factory<EqualPairs> weighted_from_unweighted(const Factory<EqualPairs>&);
template Factory<Inversions> weighted_from_unweighted(const Factory<Inversions>&);
template Factory<IndexedEqualPairs> weighted_from_unweighted(const Factory<IndexedEqualPairs>&);
template Factory<IndexedInversions> weighted_from_unweighted(const Factory<IndexedInversions>&);

}  // namespace pathcount::reductions
