// One range from two. Let F(l, r) count the pairs with i < l and j < r. The pairs i < j < r are
// those inside [l, r) and those with i < l. F(l, r) has the latter, and also the pairs j <= i < l.
// So
//
//   inside [l, r) = (pairs i < j < r) + (pairs j <= i < l) - F(l, r),
//
// and one pass over the array tabulates both of the other terms.
//
// Two ranges from one is inclusion and exclusion on the two arrays laid end to end.
#include "arrays/ranges.hpp"

#include "arrays/split.hpp"

namespace pathcount::arrays {
namespace {

/// The weights seen so far, by rank, in a Fenwick tree.
class WeightsByRank {
 public:
  explicit WeightsByRank(std::size_t ranks) : tree_(ranks + 1), at_(ranks) {}

  void add(std::size_t rank, Int128 weight) {
    total_ += weight;
    at_[rank] += weight;
    for (std::size_t node = rank + 1; node < tree_.size(); node += node & -node) {
      tree_[node] += weight;
    }
  }
  [[nodiscard]] Int128 below(std::size_t rank) const {
    Int128 sum = 0;
    for (std::size_t node = rank; node != 0; node &= node - 1) sum += tree_[node];
    return sum;
  }
  [[nodiscard]] Int128 at(std::size_t rank) const { return at_[rank]; }
  [[nodiscard]] Int128 total() const { return total_; }

 private:
  std::vector<Int128> tree_;
  std::vector<Int128> at_;
  Int128 total_ = 0;
};

template <class Number>
class OneRangeSolver final : public Solver<Range> {
 public:
  OneRangeSolver(Pairs pairs, const WeightedArray& array,
                 std::shared_ptr<Combination<RangePair>> target)
      : target_(std::move(target)),
        forward_(array.values.size() + 1),
        backward_(array.values.size() + 1) {
    const Ranks ranks = rank_values(array.values, {});
    WeightsByRank seen(ranks.count);
    for (std::size_t k = 0; k < array.values.size(); ++k) {
      const std::uint32_t rank = ranks.first[k];
      const Int128 weight = weight_at(array, k);
      Int128 as_second = seen.at(rank), as_first = seen.at(rank) + weight;
      if (pairs == Pairs::inversions) {
        as_first = seen.below(rank);
        as_second = seen.total() - as_first - seen.at(rank);
      }
      forward_[k + 1] = forward_[k] + to_number<Number>(weight) * to_number<Number>(as_second);
      backward_[k + 1] = backward_[k] + to_number<Number>(weight) * to_number<Number>(as_first);
      seen.add(rank, weight);
    }
  }

 private:
  void answer(std::span<const Range> queries, std::span<Int128> answers) override {
    std::vector<RangePair> prefixes;
    prefixes.reserve(queries.size());
    for (const Range range : queries) {
      check_range(range, length(forward_) - 1);
      prefixes.push_back({{0, range.lo}, {0, range.hi}});
    }
    std::vector<Number> crossing(queries.size());
    target_->solve(prefixes, std::span(crossing));
    for (std::size_t i = 0; i < queries.size(); ++i) {
      answers[i] = to_answer(forward_[queries[i].hi] + backward_[queries[i].lo] - crossing[i]);
    }
  }

  std::shared_ptr<Combination<RangePair>> target_;
  std::vector<Number> forward_;   // the pairs i < j < x
  std::vector<Number> backward_;  // the pairs j <= i < x
};

using OneRangeBuilder = std::function<std::unique_ptr<Solver<Range>>(WeightedArray)>;

std::unique_ptr<PairSolver> build_on_one_range(const ArrayPair& arrays,
                                               const OneRangeBuilder& target) {
  WeightedArray joined;
  const bool weighted = !arrays.first.weights.empty() || !arrays.second.weights.empty();
  for (const WeightedArray* array : {&arrays.first, &arrays.second}) {
    for (std::size_t i = 0; i < array->values.size(); ++i) {
      joined.values.push_back(array->values[i]);
      if (weighted) joined.weights.push_back(weight_at(*array, i));
    }
  }
  return make_solver<RangePair>([shift = length(arrays.first.values),
                                 solver = target(std::move(joined))](
                                    std::span<const RangePair> queries, std::span<Int128> answers) {
    std::vector<Range> spans;
    for (const auto& [first, second] : queries) {
      const std::int64_t lo = second.lo + shift, hi = second.hi + shift;
      spans.insert(spans.end(), {{first.lo, hi}, {first.lo, lo}, {first.hi, hi}, {first.hi, lo}});
    }
    std::vector<Int128> inside(spans.size());
    solver->solve(spans, inside);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      answers[i] = (inside[4 * i] - inside[4 * i + 1]) - (inside[4 * i + 2] - inside[4 * i + 3]);
    }
  });
}

Builder through_one_range(const OneRangeBuilder& target) {
  return narrowing(Form::two_ranges, [target](const ArrayPair& arrays) {
    return build_on_one_range(arrays, target);
  });
}

Builder through_entries(const Builder& target) {
  return narrowing(Form::two_ranges, [target](ArrayPair arrays) {
    arrays.entries.clear();
    for (std::int64_t j = 0; j < length(arrays.second.values); ++j) {
      arrays.entries.push_back({{j, j + 1}});
    }
    arrays.entry_stops = std::exchange(arrays.second.stops, {});
    return target(std::move(arrays));
  });
}

}  // namespace

Builder through_listing(const Builder& two_ranges, const Builder& otherwise) {
  return [two_ranges, otherwise](ArrayPair arrays) -> std::unique_ptr<PairSolver> {
    IndexMap starts{0};
    for (const Entry& entry : arrays.entries) starts.push_back(starts.back() + entry.range.size());
    constexpr std::int64_t items_an_entry = 4;
    if (starts.back() > items_an_entry * length(arrays.entries))
      return otherwise(std::move(arrays));

    ArrayPair shape{{arrays.first.values}, {}};
    LongWeights weights;
    for (std::size_t i = 0; i < arrays.first.values.size(); ++i) {
      weights[0].push_back(weight_at(arrays.first, i));
    }
    for (const Entry& entry : arrays.entries) {
      for (std::int64_t j = entry.range.lo; j < entry.range.hi; ++j) {
        shape.second.values.push_back(arrays.second.values[j]);
        weights[1].push_back(Int128{entry.weight} * weight_at(arrays.second, j));
      }
    }
    auto listed = make_solver<RangePair>(
        [sum = split_into_limbs(std::move(shape), weights, Form::two_ranges, two_ranges)](
            std::span<const RangePair> queries, std::span<Int128> answers) mutable {
          sum.solve(queries, answers);
        });
    return with_mapped_ranges(std::move(listed), {}, std::move(starts));
  };
}

RangeSolvers build_range_solvers(Pairs pairs, WeightedArray array, const Builder& build) {
  check_instance(array);
  const auto target = std::make_shared<Combination<RangePair>>(
      split_into_limbs({array, array}, Form::two_ranges, build));
  const std::int64_t size = length(array.values);
  const bool fits = bit_length(total_magnitude(array)) <= 62;

  // The tables for one range wait for its first query.
  auto one_range = [pairs, fits, target, source = std::move(array),
                    solver = std::unique_ptr<Solver<Range>>()](std::span<const Range> queries,
                                                               std::span<Int128> answers) mutable {
    if (!solver) {
      if (fits) {
        solver = std::make_unique<OneRangeSolver<Int128>>(pairs, source, target);
      } else {
        solver = std::make_unique<OneRangeSolver<Wide>>(pairs, source, target);
      }
      source = {};
    }
    solver->solve(queries, answers);
  };
  auto two_ranges = [size, target](std::span<const RangePair> queries, std::span<Int128> answers) {
    check_queries(queries, {size, size});
    target->solve(queries, answers);
  };
  return {make_solver<Range>(std::move(one_range)), make_solver<RangePair>(std::move(two_ranges))};
}

}  // namespace pathcount::arrays

namespace pathcount::reductions {

template <Pairs Counted>
Factory<OneRange<Counted>> one_range_from_two(const Factory<TwoRanges<Counted>>& target) {
  return Factory<OneRange<Counted>>([build = arrays::Builder(target)](WeightedArray array) {
    // The target is asked about prefixes, so 0 is one of its stops.
    arrays::check_instance(array);
    if (!array.stops.empty()) array.stops.insert(array.stops.begin(), 0);
    return arrays::build_range_solvers(Counted, std::move(array), build).one_range;
  });
}

template <Pairs Counted>
Factory<TwoRanges<Counted>> two_ranges_from_one(const Factory<OneRange<Counted>>& target) {
  return Factory<TwoRanges<Counted>>(arrays::through_one_range(target));
}

template <Pairs Counted>
Factory<TwoRanges<Counted>> two_ranges_from_indexed(const Factory<Indexed<Counted>>& target) {
  return Factory<TwoRanges<Counted>>(arrays::through_entries(target));
}

template Factory<OneRange<Pairs::equal>> one_range_from_two(const Factory<EqualPairs>&);
template Factory<OneRange<Pairs::inversions>> one_range_from_two(const Factory<Inversions>&);
template Factory<EqualPairs> two_ranges_from_one(const Factory<OneRange<Pairs::equal>>&);
template Factory<Inversions> two_ranges_from_one(const Factory<OneRange<Pairs::inversions>>&);
template Factory<EqualPairs> two_ranges_from_indexed(const Factory<IndexedEqualPairs>&);
template Factory<Inversions> two_ranges_from_indexed(const Factory<IndexedInversions>&);

}  // namespace pathcount::reductions
