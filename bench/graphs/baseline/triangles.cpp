// Each edge points to its end of higher degree, as in the GAP Benchmark Suite, so a triangle is
// found once, from its last vertex. Lists are intersected by marks, not merged, and need no
// sorting.
#include <tbb/combinable.h>
#include <tbb/enumerable_thread_specific.h>

#include "lists.hpp"

namespace pathcount::bench {
namespace {

/// note(arc, i) is told where edge i went.
template <class Note>
Lists oriented_lists(const Input& input, const Note& note) {
  const std::span<const Edge> edges = input.edges;
  const Indices names = names_by_degree(input.vertex_count, edges);
  Lists lists{unset_array<Index>(edges.size())};
  const auto visit = [&](std::size_t begin, std::size_t end, const auto& emit) {
    for (std::size_t i = begin; i < end; ++i) {
      const Index u = names[edges[i].u], v = names[edges[i].v];
      emit(std::max(u, v), std::min(u, v), i);
    }
  };
  lists.first = group(names.size(), edges.size(), visit, [&](Index arc, Index to, std::size_t i) {
    lists.to[arc] = to;
    note(arc, i);
  });
  return lists;
}

/// The lowest bit of a cell is the mark, and the others count the triangles that close there.
void add_triangles(const Lists& lists, Index last, Index* __restrict cells,
                   Index* __restrict sums) {
  const Index* __restrict to = lists.to.get();
  const std::span<const Index> own = lists.of(last);
  if (own.size() < 2) return;
  for (const Index v : own) cells[v] = 1;
  for (const Index& middle : own) {
    Index through_middle = 0;
    for (std::size_t arc = lists.first[middle], end = lists.first[middle + 1]; arc < end; ++arc) {
      const Index closed = cells[to[arc]] & 1;
      cells[to[arc]] += 2 * closed;
      sums[arc] += closed;
      through_middle += closed;
    }
    sums[&middle - to] += through_middle;
  }
  for (const Index& v : own) sums[&v - to] += std::exchange(cells[v], 0) / 2;
}

}  // namespace

Answers baseline_total_triangles(const Input& input) {
  const Lists lists = oriented_lists(input, no_note);
  tbb::enumerable_thread_specific<std::vector<unsigned char>> marks(input.vertex_count);
  tbb::combinable<std::int64_t> totals;
  for_vertices(input.vertex_count, [&](Index begin, Index end) {
    unsigned char* marked = marks.local().data();
    std::int64_t total = 0;
    for (Index last = begin; last < end; ++last) {
      const std::span<const Index> own = lists.of(last);
      if (own.size() < 2) continue;
      for (const Index v : own) marked[v] = 1;
      for (const Index middle : own) {
        for (const Index v : lists.of(middle)) total += marked[v];
      }
      for (const Index v : own) marked[v] = 0;
    }
    totals.local() += total;
  });
  return {totals.combine(std::plus())};
}

Answers baseline_edge_triangles(const Input& input) {
  Answers answers(input.edges.size());
  const auto arc_of_edge = unset_array<Index>(answers.size());
  const Lists lists =
      oriented_lists(input, [&](Index arc, std::size_t i) { arc_of_edge[i] = arc; });
  tbb::enumerable_thread_specific<Indices> cells(input.vertex_count), sums(answers.size());
  for_vertices(input.vertex_count, [&](Index begin, Index end) {
    Index *own_cells = cells.local().data(), *own_sums = sums.local().data();
    for (Index last = begin; last < end; ++last) add_triangles(lists, last, own_cells, own_sums);
  });
  for (const Indices& by_arc : sums) {
    tbb::parallel_for(std::size_t{0}, answers.size(),
                      [&](std::size_t i) { answers[i] += by_arc[arc_of_edge[i]]; });
  }
  return answers;
}

}  // namespace pathcount::bench
