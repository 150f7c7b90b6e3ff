#include <algorithm>
#include <pathcount/walk_index.hpp>

#include "base/checked.hpp"
#include "base/run.hpp"
#include "graph/adjacency.hpp"

namespace pathcount {

class WalkIndex::State {
 public:
  Graph graph;
  CountOptions options;
  std::uint64_t expected_queries;
};

WalkIndex::WalkIndex(Graph graph, CountOptions options, std::uint64_t expected_queries)
    : state_(
          std::make_shared<State>(State{std::move(graph), std::move(options), expected_queries})) {}

template <CountType Count>
Count WalkIndex::count(Walk walk, Vertex u, Vertex v) const {
  const auto& lists = graph::adjacency(state_->graph);
  if (std::max(u, v) >= lists.vertex_count) throw InputError("no such vertex");
  const bool simple = walk == Walk::simple_two_paths || walk == Walk::simple_three_paths;
  if (simple && u == v) return 0;
  const graph::Rank from = graph::ranks(state_->graph)[u], to = graph::ranks(state_->graph)[v];
  const auto weight = [&](graph::Arc arc) -> Int128 {
    return lists.is_weighted() ? lists.weights[arc] : 1;
  };
  const auto two_walks = [&](graph::Rank a) {
    Int128 sum = 0;
    graph::Arc i = lists.starts[a], j = lists.starts[to];
    while (i < lists.starts[a + 1] && j < lists.starts[to + 1]) {
      const graph::Rank x = lists.targets[i], y = lists.targets[j];
      if (x == y && !(simple && x == from)) sum = checked_add(sum, weight(i) * weight(j));
      i += x <= y, j += y <= x;
    }
    return sum;
  };
  if (walk == Walk::two_walks || walk == Walk::simple_two_paths) {
    return checked_cast<Count>(two_walks(from));
  }
  Int128 sum = 0;
  for (graph::Arc i = lists.starts[from]; i < lists.starts[from + 1]; ++i) {
    if (simple && lists.targets[i] == to) continue;
    sum = checked_add(sum, checked_multiply(weight(i), two_walks(lists.targets[i])));
  }
  return checked_cast<Count>(sum);
}

template <CountType Count>
void WalkIndex::count(Walk walk, std::span<const Edge> pairs, std::span<Count> counts) const {
  if (pairs.size() != counts.size()) throw InputError("there must be one count for each pair");
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    counts[i] = count<Count>(walk, pairs[i].u, pairs[i].v);
  }
}

template std::int64_t WalkIndex::count(Walk, Vertex, Vertex) const;
template Int128 WalkIndex::count(Walk, Vertex, Vertex) const;
template void WalkIndex::count(Walk, std::span<const Edge>, std::span<std::int64_t>) const;
template void WalkIndex::count(Walk, std::span<const Edge>, std::span<Int128>) const;

}  // namespace pathcount
