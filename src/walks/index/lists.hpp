// Neighbour lists as the query engine reads them.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/checked.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::walks {

using graph::Arc;
using graph::Rank;

/// Part of one neighbour list.
struct Arcs {
  Arc begin;
  Arc end;

  [[nodiscard]] std::uint32_t size() const { return end - begin; }
};

/// A pair to count between. `lesser` has the larger rank, so its degree is at most that of `hub`.
struct RankPair {
  Rank lesser;
  Rank hub;
};

/// Counts are taken modulo 2^32, 2^64 or 2^128. The first serves unweighted graphs and no others:
/// there a 3-walk between given ends is known from its middle arc, so no count reaches 2^32.
template <class Ring>
inline constexpr bool has_weights = sizeof(Ring) > 4;

template <class Ring>
[[nodiscard]] Int128 count_of(Ring residue) {
  if constexpr (sizeof(Ring) == 8) return static_cast<std::int64_t>(residue);
  return static_cast<Int128>(residue);
}

/// A view of a graph, perhaps under other weights than its own.
struct Lists {
  explicit Lists(const Graph& graph) : Lists(detail::GraphData::of(graph)) {}
  explicit Lists(const detail::GraphData& data)
      : vertex_count(data.adjacency.vertex_count),
        starts(data.adjacency.starts.data()),
        targets(data.adjacency.targets.data()),
        weights(data.adjacency.weights.data()),
        edge_starts(data.edge_starts.data()) {}

  [[nodiscard]] Arc arc_count() const { return starts[vertex_count]; }
  [[nodiscard]] std::uint32_t degree(Rank u) const { return starts[u + 1] - starts[u]; }
  [[nodiscard]] std::uint32_t max_degree() const { return vertex_count == 0 ? 0 : degree(0); }
  [[nodiscard]] Arcs arcs(Rank u) const { return {starts[u], starts[u + 1]}; }

  /// The arcs to smaller ranks. Even a hub has at most sqrt(2m) of them.
  [[nodiscard]] Arcs upward_arcs(Rank u) const {
    return {starts[u], starts[u + 1] - (edge_starts[u + 1] - edge_starts[u])};
  }

  /// The first of `arcs` whose target is at least `rank`. Its steps have no branch to mispredict.
  [[nodiscard]] Arc position(Arcs arcs, Rank rank) const {
    if (arcs.size() == 0) return arcs.begin;
    Arc at = arcs.begin;
    for (std::uint32_t size = arcs.size(); size > 1; size -= size / 2) {
      at += targets[at + size / 2 - 1] < rank ? size / 2 : 0;
    }
    return at + (targets[at] < rank ? 1 : 0);
  }
  [[nodiscard]] Arcs before(Arcs arcs, Rank rank) const {
    return {arcs.begin, position(arcs, rank)};
  }
  [[nodiscard]] Arcs from(Arcs arcs, Rank rank) const { return {position(arcs, rank), arcs.end}; }

  template <class Ring>
  [[nodiscard]] Ring weight(Arc arc) const {
    if constexpr (has_weights<Ring>) return static_cast<Ring>(weights[arc]);
    return 1;
  }

  /// The weight of the one of `arcs` that leads to `v`, or 0.
  template <class Ring>
  [[nodiscard]] Ring weight_to(Arcs arcs, Rank v) const {
    const Arc at = position(arcs, v);
    return at != arcs.end && targets[at] == v ? weight<Ring>(at) : 0;
  }

  /// Calls visit(target, weight) for each of `arcs`.
  template <class Ring, class Visit>
  void for_each(Arcs arcs, const Visit& visit) const {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) visit(targets[arc], weight<Ring>(arc));
  }

  /// The same for the neighbours of `u` that rank before `end`.
  template <class Ring, class Visit>
  void for_each_before(Rank u, Rank end, const Visit& visit) const {
    for (Arc arc = starts[u], stop = starts[u + 1]; arc < stop && targets[arc] < end; ++arc) {
      visit(targets[arc], weight<Ring>(arc));
    }
  }

  /// The sum over `arcs` of weight x term(target).
  template <class Ring, class Term>
  [[nodiscard]] Ring sum(Arcs arcs, const Term& term) const {
    Ring total = 0;
    for_each<Ring>(arcs, [&](Rank target, Ring factor) { total += factor * term(target); });
    return total;
  }

  /// The 2-walks from `u` to itself.
  template <class Ring>
  [[nodiscard]] Ring returns(Rank u) const {
    if constexpr (!has_weights<Ring>) return degree(u);
    Ring total = 0;
    for_each<Ring>(arcs(u), [&](Rank /*target*/, Ring factor) { total += factor * factor; });
    return total;
  }

  Rank vertex_count;
  const Arc* starts;
  const Rank* targets;
  const std::int64_t* weights;  ///< null if all are 1
  const std::uint32_t* edge_starts;
};

}  // namespace pathcount::walks
