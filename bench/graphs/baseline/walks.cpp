// A pair's source is its end of higher degree. The pairs of one source share its row of A^2, or
// only its row of A if the other would cost more to make than it saves.
#include <tbb/enumerable_thread_specific.h>

#include "lists.hpp"

namespace pathcount::bench {
namespace {

struct Query {
  Index goal;
  Index number;
};

std::int64_t sum_beside(const Lists& lists, Index v, const Index* row) {
  std::int64_t sum = 0;
  for (const Index neighbour : lists.of(v)) sum += row[neighbour];
  return sum;
}

/// `row` is all zeros before and after.
void answer_from(const Lists& lists, const Indices& wedges, Index source,
                 std::span<const Query> queries, Index* __restrict row, Answers& answers) {
  const std::span<const Index> middles = lists.of(source);
  std::size_t steps_without_square = 0;
  for (const Query query : queries) steps_without_square += wedges[query.goal];
  if (steps_without_square < std::size_t{2} * wedges[source]) {
    for (const Index middle : middles) row[middle] = 1;
    for (const auto [goal, number] : queries) {
      std::int64_t walks = 0;
      for (const Index last : lists.of(goal)) walks += sum_beside(lists, last, row);
      answers[number] = walks;
    }
    for (const Index middle : middles) row[middle] = 0;
    return;
  }
  for (const Index middle : middles) {
    for (const Index far : lists.of(middle)) ++row[far];
  }
  for (const auto [goal, number] : queries) answers[number] = sum_beside(lists, goal, row);
  if (wedges[source] > lists.vertex_count() / 16) {
    std::fill_n(row, lists.vertex_count(), 0);
    return;
  }
  for (const Index middle : middles) {
    for (const Index far : lists.of(middle)) row[far] = 0;
  }
}

}  // namespace

Answers baseline_three_walks(const Input& input) {
  const Index count = input.vertex_count;
  const Indices names = names_by_degree(count, input.edges);
  const Lists lists = unsorted_lists(names, input.edges, no_note);
  Indices wedges(count);
  tbb::parallel_for(Index{0}, count, [&](Index v) {
    Index sum = 0;
    for (const Index middle : lists.of(v)) sum += lists.degree(middle);
    wedges[v] = sum;
  });

  const auto queries = unset_array<Query>(input.pairs.size());
  const auto visit = [&](std::size_t begin, std::size_t end, const auto& emit) {
    for (std::size_t i = begin; i < end; ++i) {
      const Index u = names[input.pairs[i].u], v = names[input.pairs[i].v];
      emit(std::min(u, v), Query{std::max(u, v), static_cast<Index>(i)});
    }
  };
  const Indices first =
      group(count, input.pairs.size(), visit, [&](Index at, Query query) { queries[at] = query; });

  Answers answers(input.pairs.size());
  tbb::enumerable_thread_specific<Indices> rows(count);
  for_vertices(count, [&](Index begin, Index end) {
    Index* row = rows.local().data();
    for (Index source = begin; source < end; ++source) {
      const std::span own(queries.get() + first[source], queries.get() + first[source + 1]);
      if (!own.empty()) answer_from(lists, wedges, source, own, row, answers);
    }
  });
  return answers;
}

}  // namespace pathcount::bench
