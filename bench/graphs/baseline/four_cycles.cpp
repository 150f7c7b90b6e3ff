// Wedge counting in degree order. A cycle is found from its first vertex, the top, as two wedges
// with one far end. Lists are sorted and read from the back, as far as the top.
#include <tbb/combinable.h>
#include <tbb/enumerable_thread_specific.h>

#include "lists.hpp"

namespace pathcount::bench {
namespace {

/// Transposing sorts the lists. note(arc, old_arc) is told what became of each arc.
template <class Note>
Lists sorted(const Lists& loose, const Note& note) {
  Lists lists{unset_array<Index>(loose.first.back())};
  const auto visit = [&](std::size_t arc, std::size_t end, const auto& emit) {
    auto from =
        static_cast<Index>(std::ranges::upper_bound(loose.first, arc) - loose.first.begin());
    for (--from; arc < end; ++from) {
      const std::size_t stop = std::min<std::size_t>(end, loose.first[from + 1]);
      for (; arc < stop; ++arc) emit(loose.to[arc], from, arc);
    }
  };
  lists.first = group(loose.vertex_count(), loose.first.back(), visit,
                      [&](Index arc, Index to, std::size_t old_arc) {
                        lists.to[arc] = to;
                        note(arc, old_arc);
                      });
  return lists;
}

std::span<const Index> middles_of(const Lists& lists, Index top) {
  const std::span<const Index> all = lists.of(top);
  return {std::upper_bound(all.begin(), all.end(), top), all.end()};
}

/// The wedges from one top to each far end.
class Wedges {
 public:
  explicit Wedges(const Lists& lists)
      : lists_(&lists),
        to_far_(lists.vertex_count()),
        fars_(unset_array<Index>(lists.vertex_count())),
        tails_(unset_array<Index>(lists.degree(0))) {}

  /// Counts them, calls use(wedges by far end, the first arc taken from each middle), and returns
  /// the cycles.
  template <class Use>
  std::int64_t from(Index top, const Use& use) {
    const std::span<const Index> middles = middles_of(*lists_, top);
    if (middles.size() < 2) return 0;
    std::size_t most_wedges = 0;
    for (const Index middle : middles) most_wedges += lists_->degree(middle);
    // Where there are many, it is quicker to wipe every count than to remember which were used.
    const bool many = 16 * most_wedges > to_far_.size() - top;
    Index* last = fars_.get();
    const std::int64_t cycles = many ? count(top, middles, [](Index /*far*/) {})
                                     : count(top, middles, [&](Index far) { *last++ = far; });
    if (cycles > 0) use(to_far_.data(), tails_.get());
    if (many) std::fill(to_far_.begin() + top, to_far_.end(), 0);
    std::for_each(fars_.get(), last, [&](Index far) { to_far_[far] = 0; });
    return cycles;
  }

 private:
  template <class Remember>
  std::int64_t count(Index top, std::span<const Index> middles, const Remember& remember) {
    const Index* __restrict to = lists_->to.get();
    Index* __restrict to_far = to_far_.data();
    Index* tail = tails_.get();
    std::int64_t cycles = 0;
    for (const Index middle : middles) {
      std::size_t arc = lists_->first[middle + 1];
      for (Index far = 0; (far = to[arc - 1]) > top; --arc) {
        cycles += to_far[far]++;
        remember(far);
      }
      *tail++ = static_cast<Index>(arc);
    }
    return cycles;
  }

  const Lists* lists_;
  Indices to_far_;
  Array<Index> fars_, tails_;
};

void add_to_arcs(const Lists& lists, Index top, const Index* __restrict to_far, const Index* tail,
                 Index* __restrict sums) {
  const Index* __restrict to = lists.to.get();
  for (const Index& middle : middles_of(lists, top)) {
    Index through_middle = 0;
    for (std::size_t arc = *tail++, end = lists.first[middle + 1]; arc < end; ++arc) {
      const Index cycles = to_far[to[arc]] - 1;
      through_middle += cycles;
      sums[arc] += cycles;
    }
    sums[&middle - to] += through_middle;
  }
}

}  // namespace

Answers baseline_total_four_cycles(const Input& input) {
  const Indices names = names_by_degree(input.vertex_count, input.edges);
  const Lists lists = sorted(unsorted_lists(names, input.edges, no_note), no_note);
  tbb::combinable<Wedges> wedges([&] { return Wedges(lists); });
  tbb::combinable<std::int64_t> totals;
  for_vertices(input.vertex_count, [&](Index begin, Index end) {
    Wedges& own = wedges.local();
    std::int64_t total = 0;
    for (Index top = begin; top < end; ++top) total += own.from(top, [](auto... /*unused*/) {});
    totals.local() += total;
  });
  return {totals.combine(std::plus())};
}

Answers baseline_edge_four_cycles(const Input& input) {
  const std::size_t arcs = 2 * input.edges.size();
  const auto arc_of_end = unset_array<Index>(arcs), new_arc = unset_array<Index>(arcs);
  const Lists lists =
      sorted(unsorted_lists(names_by_degree(input.vertex_count, input.edges), input.edges,
                            [&](Index arc, std::size_t end) { arc_of_end[end] = arc; }),
             [&](Index arc, std::size_t old_arc) { new_arc[old_arc] = arc; });
  tbb::combinable<Wedges> wedges([&] { return Wedges(lists); });
  tbb::enumerable_thread_specific<Indices> sums(arcs);
  for_vertices(input.vertex_count, [&](Index begin, Index end) {
    Wedges& own = wedges.local();
    Index* own_sums = sums.local().data();
    for (Index top = begin; top < end; ++top) {
      own.from(top, [&](const Index* to_far, const Index* tails) {
        add_to_arcs(lists, top, to_far, tails, own_sums);
      });
    }
  });
  Answers answers(input.edges.size());
  for (const Indices& by_arc : sums) {
    tbb::parallel_for(std::size_t{0}, answers.size(), [&](std::size_t i) {
      answers[i] += by_arc[new_arc[arc_of_end[2 * i]]] + by_arc[new_arc[arc_of_end[2 * i + 1]]];
    });
  }
  return answers;
}

}  // namespace pathcount::bench
