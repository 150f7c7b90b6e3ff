// 3-walks from the tables of the high/medium/low partition (Lau and Ritossa, ITCS 2021).
//
// A walk is u a b v, where u has the smaller degree. Each case splits the walks by the classes of a
// and b. None reads the list of a high vertex, and two lists are nested only if both are low, so a
// query takes at most about Partition::high_degree steps.
#include "walks/index/hub_tables.hpp"
#include "walks/index/light_wedges.hpp"

namespace pathcount::walks {
namespace {

template <class Ring>
class ThreeWalkTables final : public Counter {
 public:
  ThreeWalkTables(const Lists& lists, const Plan& plan, std::size_t mark_bytes, Progress& progress)
      : lists_(lists),
        high_end_(plan.partition.high_end),
        first_low_(plan.partition.middle_end),
        scanner_(lists, mark_bytes),
        hubs_(lists, plan, progress) {
    if (plan.keeps_light_wedges) light_.emplace(lists, plan, progress);
  }

  double count(std::span<const RankPair> pairs, bool simple, Int128* counts) const override {
    // A query's time is mostly cache misses. Sorted by case, with no branch, the pairs can have
    // their lists and then their entries fetched while earlier ones are answered.
    std::array<std::uint16_t, chunk> order;
    std::size_t high_pairs = 0, back = pairs.size();
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const bool is_high = pairs[i].lesser < high_end_;
      order[high_pairs] = order[back - 1] = i;
      high_pairs += is_high ? 1 : 0;
      back -= is_high ? 0 : 1;
    }
    for (std::size_t i = 0; i < high_pairs; ++i) {
      const auto [u, v] = pairs[order[i]];
      counts[order[i]] = count_of(hubs_.three_walks(u, v));
    }
    double scanning_ns = 0;
    for (std::size_t i = high_pairs; i < pairs.size(); ++i) {
      if (i + 4 < pairs.size()) prefetch_lists(pairs[order[i + 4]]);
      if (i + 1 < pairs.size()) prefetch_entries(pairs[order[i + 1]]);
      const auto [u, v] = pairs[order[i]];
      counts[order[i]] = count_of(v < high_end_ ? light_to_high(u, v)
                                  : light_      ? light_to_light(u, v)
                                                : scanner_.three_walks({u, v}, scanning_ns));
    }
    for (std::size_t i = 0; simple && i < pairs.size(); ++i) {
      counts[i] = count_of(simple_paths(pairs[i], static_cast<Ring>(counts[i])));
    }
    return scanning_ns;
  }

 private:
  [[nodiscard]] Ring simple_paths(RankPair pair, Ring walks) const {
    const auto [u, v] = pair;
    if (u == v) return 0;
    const Ring weight = edge(u, v);
    return weight == 0 ? walks : walks - backtracking_walks(weight, returns(u), returns(v));
  }

  // Inlined by force: GCC drops a call that does nothing but prefetch.
  [[gnu::always_inline]] void prefetch_lists(RankPair pair) const {
    const auto [u, v] = pair;
    __builtin_prefetch(lists_.targets + lists_.starts[u]);
    __builtin_prefetch(lists_.targets + lists_.starts[u + 1]);
    if (v >= high_end_) {
      __builtin_prefetch(lists_.targets + lists_.starts[v]);
    } else if (u < first_low_) {
      __builtin_prefetch(&hubs_.three_walks(u, v));
    }
  }

  [[gnu::always_inline]] void prefetch_entries(RankPair pair) const {
    const auto [u, v] = pair;
    const Rank *a = lists_.targets + lists_.starts[u], *end = a + lists_.degree(u);
    if (v < high_end_) {
      for (; a != end && *a < first_low_; ++a) __builtin_prefetch(&hubs_.two_walks(*a, v));
      for (; a != end && light_; ++a) __builtin_prefetch(light_->from(*a).home(v));
    } else if (light_) {
      const auto from_u = light_->from(u), from_v = light_->from(v);
      for (; a != end && *a < high_end_ && v < first_low_; ++a) {
        __builtin_prefetch(&hubs_.two_walks(v, *a));
      }
      for (; a != end; ++a) __builtin_prefetch(from_v.home(*a));
      for (Arc b = lists_.starts[v]; b < lists_.starts[v + 1] && lists_.targets[b] < high_end_;
           ++b) {
        __builtin_prefetch(from_u.home(lists_.targets[b]));
      }
    }
  }

  template <class Term>
  [[nodiscard]] Ring sum(Arcs arcs, const Term& term) const {
    return lists_.sum<Ring>(arcs, term);
  }

  [[nodiscard]] Arcs high_arcs(Rank u) const { return lists_.before(lists_.arcs(u), high_end_); }

  /// Searches the list of `u`, unless a bit has the answer.
  [[nodiscard]] Ring edge(Rank u, Rank v) const {
    if (u < high_end_ && v < high_end_) {
      const bool adjacent = hubs_.are_adjacent(v, u);
      if (!has_weights<Ring> || !adjacent) return adjacent;
    }
    return lists_.weight_to<Ring>(lists_.arcs(u), v);
  }

  [[nodiscard]] Ring returns(Rank u) const {
    return u < high_end_ ? hubs_.returns[u] : walks::returns<Ring>(lists_, u);
  }

  /// The 2-walks from low `a` to high `v` through a light vertex.
  [[nodiscard]] Ring through_light(Rank a, Rank v) const {
    if (light_) return light_->from(a)(v);
    return sum(lists_.from(lists_.arcs(a), high_end_), [&](Rank b) { return edge(b, v); });
  }

  /// The 2-walks from low `a` to high `v` through a high vertex.
  [[nodiscard]] Ring through_high_from_low(Rank a, Rank v) const {
    return sum(high_arcs(a), [&](Rank b) { return edge(b, v); });
  }

  [[nodiscard]] Ring light_to_high(Rank u, Rank v) const {
    const Arcs all = lists_.arcs(u), low = lists_.from(all, first_low_);
    const Ring a_not_low =
        sum({all.begin, low.begin}, [&](Rank a) { return hubs_.two_walks(a, v); });
    const Ring a_low_b_light = sum(low, [&](Rank a) { return through_light(a, v); });
    const Ring a_low_b_high = u < first_low_
                                  ? hubs_.three_walks(u, v)
                                  : sum(low, [&](Rank a) { return through_high_from_low(a, v); });
    return a_not_low + a_low_b_light + a_low_b_high;
  }

  [[nodiscard]] Ring light_to_light(Rank u, Rank v) const {
    const auto from_u = light_->from(u), from_v = light_->from(v);
    const Arcs high = high_arcs(u), high_of_v = high_arcs(v);
    const Ring both_light = sum({high.end, lists_.arcs(u).end}, from_v);
    const Ring a_light_b_high = sum(high_of_v, from_u);
    const Ring a_high =
        v < first_low_ ? sum(high, [&](Rank a) { return hubs_.two_walks(v, a); })
                       : sum(high, [&](Rank a) {
                           return from_v(a) + sum(high_of_v, [&](Rank b) { return edge(b, a); });
                         });
    return both_light + a_light_b_high + a_high;
  }

  Lists lists_;
  Rank high_end_;
  Rank first_low_;
  Scanner<Ring> scanner_;
  HubTables<Ring> hubs_;
  std::optional<LightWedges<Ring>> light_;
};

}  // namespace

std::unique_ptr<Counter> make_three_walk_tables(const Lists& lists, const Plan& plan,
                                                std::size_t width, std::size_t mark_bytes,
                                                Progress& progress) {
  return make_in_ring<ThreeWalkTables>(width, lists, plan, mark_bytes, progress);
}

}  // namespace pathcount::walks
