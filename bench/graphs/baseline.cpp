// The usual matrix-free methods, written for speed and sharing no code with the library.
#include <tbb/combinable.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>

#include "rivals.hpp"

namespace pathcount::bench {
namespace {

using Index = std::uint32_t;
using Indices = std::vector<Index>;

/// Sorted lists over vertices renamed by falling degree. Entry 2i or 2i + 1 of `arc_of_end` is the
/// position of edge i in the list of one of its ends.
struct SortedLists {
  Indices name, first, to, arc_of_end;

  SortedLists(Vertex count, std::span<const Edge> edges)
      : name(count), first(count + 1), to(2 * edges.size()), arc_of_end(to.size()) {
    Indices degrees(count), with_more(count + 1);
    for (const auto [u, v] : edges) ++degrees[u], ++degrees[v];
    for (const Index degree : degrees) ++with_more[degree];
    std::exclusive_scan(with_more.rbegin(), with_more.rend(), with_more.rbegin(), Index{0});
    for (Vertex v = 0; v < count; ++v) first[name[v] = with_more[degrees[v]]++] = degrees[v];
    std::exclusive_scan(first.begin(), first.end(), first.begin(), Index{0});

    std::vector<std::pair<Index, Index>> unsorted(to.size());
    Indices fill = first;
    Index end = 0;
    for (const auto [u, v] : edges) {
      unsorted[fill[name[u]]++] = {name[v], end++};
      unsorted[fill[name[v]]++] = {name[u], end++};
    }
    fill = first;
    for (Index from = 0; from < count; ++from) {
      for (const auto& [other, own_end] : std::span(unsorted).subspan(first[from], degree(from))) {
        to[arc_of_end[own_end] = fill[other]++] = from;
      }
    }
  }

  [[nodiscard]] Index degree(Index v) const { return first[v + 1] - first[v]; }
  [[nodiscard]] std::span<const Index> of(Index v) const {
    return {to.data() + first[v], degree(v)};
  }
};

class WedgeCounter {
 public:
  explicit WedgeCounter(const SortedLists& lists)
      : by_arc(lists.to.size()),
        lists_(&lists),
        paths_to_(lists.name.size()),
        reached_(lists.name.size() + 1),
        list_tails_(lists.name.size()) {}

  /// The cycles whose other three vertices come after `top`. Lists are read from the back.
  void count_below(Index top) {
    const Index* __restrict to = lists_->to.data();
    const Index* first = lists_->first.data();
    Index* __restrict paths_to = paths_to_.data();
    Index* __restrict reached = reached_.data();
    Index* __restrict sums = by_arc.data();
    const Index end = first[top + 1];
    const auto begin = static_cast<Index>(std::upper_bound(to + first[top], to + end, top) - to);
    for (Index arc = begin; arc < end; ++arc) {
      std::size_t at = first[to[arc] + 1];
      for (; to[at - 1] > top; --at) {
        *reached = to[at - 1];
        reached += paths_to[*reached]++ == 0 ? 1 : 0;
      }
      list_tails_[arc - begin] = static_cast<Index>(at);
    }
    for (Index arc = begin; arc < end; ++arc) {
      Index through_arc = 0;
      for (std::size_t at = list_tails_[arc - begin], stop = first[to[arc] + 1]; at < stop; ++at) {
        const Index cycles = paths_to[to[at]] - 1;
        through_arc += cycles;
        sums[at] += cycles;
      }
      sums[arc] += through_arc;
    }
    std::for_each(reached_.data(), +reached, [=](Index far) { paths_to[far] = 0; });
  }

  Indices by_arc;

 private:
  const SortedLists* lists_;
  Indices paths_to_, reached_, list_tails_;
};

}  // namespace

Answers baseline_four_cycles(Vertex vertex_count, std::span<const Edge> edges) {
  const SortedLists lists(vertex_count, edges);
  tbb::combinable<WedgeCounter> counters([&] { return WedgeCounter(lists); });
  const auto count_range = [&](const tbb::blocked_range<Index>& tops) {
    WedgeCounter& counter = counters.local();
    for (Index top = tops.begin(); top != tops.end(); ++top) counter.count_below(top);
  };
  tbb::parallel_for(tbb::blocked_range<Index>(0, vertex_count, 8), count_range,
                    tbb::simple_partitioner());
  Answers answers(edges.size());
  counters.combine_each([&](const WedgeCounter& counter) {
    for (std::size_t end = 0; end < lists.to.size(); ++end) {
      answers[end / 2] += counter.by_arc[lists.arc_of_end[end]];
    }
  });
  return answers;
}

Answers baseline_three_walks(Vertex vertex_count, std::span<const Edge> edges,
                             std::span<const Edge> pairs) {
  const SortedLists lists(vertex_count, edges);
  Indices wedges(vertex_count);
  for (Index v = 0; v < vertex_count; ++v) {
    for (const Index middle : lists.of(v)) wedges[v] += lists.degree(middle);
  }
  Answers answers(pairs.size());
  tbb::combinable<std::vector<unsigned char>> marks(
      [&] { return std::vector<unsigned char>(vertex_count); });
  tbb::parallel_for(std::size_t{0}, pairs.size(), [&](std::size_t i) {
    const auto [from, goal] = std::minmax({lists.name[pairs[i].u], lists.name[pairs[i].v]},
                                          [&](Index a, Index b) { return wedges[a] < wedges[b]; });
    unsigned char* beside_goal = marks.local().data();
    for (const Index last : lists.of(goal)) beside_goal[last] = 1;
    std::int64_t walks = 0;
    for (const Index middle : lists.of(from)) {
      for (const Index last : lists.of(middle)) walks += beside_goal[last];
    }
    for (const Index last : lists.of(goal)) beside_goal[last] = 0;
    answers[i] = walks;
  });
  return answers;
}

}  // namespace pathcount::bench
