// The adjacency lists of the baselines: the usual matrix-free methods, written for speed and
// sharing no code with the library. Each baseline builds only what it needs.
#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>

#include "../rivals.hpp"

namespace pathcount::bench {

using Index = std::uint32_t;
using Indices = std::vector<Index>;

/// It is left unset, so that the threads that fill it are the first to touch it.
template <class T>
using Array = std::unique_ptr<T[]>;  // NOLINT(*-avoid-c-arrays)

template <class T>
Array<T> unset_array(std::size_t size) {
  return Array<T>(new T[size]);
}

/// Calls work(begin, end) on ranges of about 8, since the first vertices take far the longest.
template <class Work>
void for_vertices(Index count, const Work& work) {
  tbb::parallel_for(
      tbb::blocked_range<Index>(0, count, 8),
      [&](const tbb::blocked_range<Index>& range) { work(range.begin(), range.end()); },
      tbb::simple_partitioner());
}

/// A stable counting sort on all threads. visit(begin, end, emit) calls emit(key, values...) for
/// what a range of items holds, and place(position, values...) stores it. Returns where each key
/// starts.
template <class Visit, class Place>
Indices group(Index keys, std::size_t items, const Visit& visit, const Place& place) {
  const std::size_t pieces = tbb::this_task_arena::max_concurrency();
  std::vector<Indices> cursors(pieces);
  const auto pass = [&](const auto& use) {
    tbb::parallel_for(std::size_t{0}, pieces, [&](std::size_t piece) {
      cursors[piece].resize(keys);
      visit(items * piece / pieces, items * (piece + 1) / pieces,
            [&use, cursor = cursors[piece].data()](Index key, auto... values) {
              use(cursor[key]++, values...);
            });
    });
  };
  pass([](auto... /*unused*/) {});
  Indices first(keys + 1);
  Index position = 0;
  for (Index key = 0; key < keys; ++key) {
    for (Indices& cursor : cursors) position += std::exchange(cursor[key], position);
    first[key + 1] = position;
  }
  pass(place);
  return first;
}

/// Each vertex's place in order of falling degree.
inline Indices names_by_degree(Vertex count, std::span<const Edge> edges) {
  Indices names(count);
  for (const auto [u, v] : edges) ++names[u], ++names[v];
  Indices with_more(*std::max_element(names.begin(), names.end()) + 1);
  for (const Index degree : names) ++with_more[degree];
  std::exclusive_scan(with_more.rbegin(), with_more.rend(), with_more.rbegin(), Index{0});
  for (Index& name : names) name = with_more[name]++;
  return names;
}

struct Lists {
  Array<Index> to;
  Indices first = {};

  [[nodiscard]] Index vertex_count() const { return static_cast<Index>(first.size() - 1); }
  [[nodiscard]] Index degree(Index v) const { return first[v + 1] - first[v]; }
  [[nodiscard]] std::span<const Index> of(Index v) const {
    return {to.get() + first[v], degree(v)};
  }
};

/// Both arcs of each edge, in no order. note(arc, end) is told of ends 2i and 2i + 1 for edge i.
template <class Note>
Lists unsorted_lists(const Indices& names, std::span<const Edge> edges, const Note& note) {
  Lists lists{unset_array<Index>(2 * edges.size())};
  const auto visit = [&](std::size_t begin, std::size_t end, const auto& emit) {
    for (std::size_t i = begin; i < end; ++i) {
      const Index u = names[edges[i].u], v = names[edges[i].v];
      emit(u, v, 2 * i);
      emit(v, u, 2 * i + 1);
    }
  };
  lists.first = group(names.size(), edges.size(), visit, [&](Index arc, Index to, std::size_t end) {
    lists.to[arc] = to;
    note(arc, end);
  });
  return lists;
}

inline constexpr auto no_note = [](std::size_t /*arc*/, std::size_t /*origin*/) {};

}  // namespace pathcount::bench
