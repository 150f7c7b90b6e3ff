// Counts on any Boost.Graph graph that lists its vertices and edges, in the graph's own terms.
//
// A loop is in no cycle and gets 0. Unless BoostOptions says otherwise, the direction of an edge is
// ignored, and parallel edges, opposite arcs among them, are one edge and each gets its count.
//
// Each count has a form that takes a vertex index map, whose values must be distinct and below
// Graph::max_vertices (or it throws InputError), but may have gaps. Without one, descriptors that
// are integers serve as the index, and any others are hashed.
//
// Complexity and errors are those of the function of the same name on a Graph, plus a copy that
// takes time linear in the graph and its largest index. OverflowError is also thrown if a map's
// value type cannot hold a count exactly. A function that throws one of the library's errors has
// written nothing. The graph and maps are used from the calling thread only.
#pragma once

#include <functional>
#include <pathcount/detail/boost_adapter.hpp>
#include <pathcount/measures.hpp>
#include <pathcount/orbits.hpp>
#include <pathcount/paths.hpp>
#include <pathcount/walk_index.hpp>

namespace pathcount {

struct BoostOptions {
  ParallelEdges parallel_edges = ParallelEdges::merge;
  CountOptions count = {};
  /// Walks and cycles follow each edge from its source to its target. An undirected graph then has
  /// each edge both ways.
  bool directed = false;
};

/// A copy for the rest of the library. Its vertices and edges are numbered in the order of
/// vertices(g) and edges(g); any reversed edges follow those.
template <BoostGraph G, detail::VertexIndexMap<G> Index>
[[nodiscard]] Graph to_graph(const G& g, Index index, const BoostOptions& options = {}) {
  return detail::copy_graph(g, detail::number_vertices(g, index), options);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void edge_four_cycles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_edge_counts(to_graph(g, index, options), Cycle::four_cycle, edges(g), counts,
                          options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void edge_triangles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_edge_counts(to_graph(g, index, options), Cycle::triangle, edges(g), counts,
                          options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void vertex_four_cycles(const G& g, CountMap counts, Index index,
                        const BoostOptions& options = {}) {
  detail::put_vertex_counts(to_graph(g, index, options), Cycle::four_cycle, vertices(g), counts,
                            options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void vertex_triangles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_vertex_counts(to_graph(g, index, options), Cycle::triangle, vertices(g), counts,
                            options.count);
}

template <CountType Count = std::int64_t, BoostGraph G, detail::VertexIndexMap<G> Index>
[[nodiscard]] Count total_four_cycles(const G& g, Index index, const BoostOptions& options = {}) {
  return total_four_cycles<Count>(to_graph(g, index, options), options.count);
}

template <CountType Count = std::int64_t, BoostGraph G, detail::VertexIndexMap<G> Index>
[[nodiscard]] Count total_triangles(const G& g, Index index, const BoostOptions& options = {}) {
  return total_triangles<Count>(to_graph(g, index, options), options.count);
}

/// The map's value type must be floating-point.
template <BoostGraph G, class Map, detail::VertexIndexMap<G> Index>
void square_clustering(const G& g, Map coefficients, Index index,
                       const BoostOptions& options = {}) {
  using Value = typename boost::property_traits<Map>::value_type;
  static_assert(std::floating_point<Value>, "square clustering is a fraction");
  auto vertex = vertices(g).first;
  for (const double value : square_clustering(to_graph(g, index, options), options.count)) {
    put(coefficients, *vertex, static_cast<Value>(value));
    ++vertex;
  }
}

/// The map's value type is a std::array of 15 numbers, or a std::vector. A vertex of over 3.8
/// million neighbours needs them to be Int128.
template <BoostGraph G, class RowMap, detail::VertexIndexMap<G> Index>
void vertex_orbits(const G& g, RowMap rows, Index index, const BoostOptions& options = {}) {
  using Value = typename boost::property_traits<RowMap>::value_type::value_type;
  using Count = std::conditional_t<(sizeof(Value) > sizeof(std::int64_t)), Int128, std::int64_t>;
  detail::put_rows<vertex_orbit_names.size()>(
      vertices(g), rows, vertex_orbits<Count>(to_graph(g, index, options), options.count));
}

/// Likewise, with 12 numbers.
template <BoostGraph G, class RowMap, detail::VertexIndexMap<G> Index>
void edge_orbits(const G& g, RowMap rows, Index index, const BoostOptions& options = {}) {
  detail::put_rows<edge_orbit_names.size()>(
      edges(g), rows, edge_orbits(to_graph(g, index, options), options.count));
}

// The same, with no index map.

template <BoostGraph G>
[[nodiscard]] Graph to_graph(const G& g, const BoostOptions& options = {}) {
  return to_graph(g, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class CountMap>
void edge_four_cycles(const G& g, CountMap counts, const BoostOptions& options = {}) {
  edge_four_cycles(g, counts, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class CountMap>
void edge_triangles(const G& g, CountMap counts, const BoostOptions& options = {}) {
  edge_triangles(g, counts, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class CountMap>
void vertex_four_cycles(const G& g, CountMap counts, const BoostOptions& options = {}) {
  vertex_four_cycles(g, counts, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class CountMap>
void vertex_triangles(const G& g, CountMap counts, const BoostOptions& options = {}) {
  vertex_triangles(g, counts, detail::ByDescriptor{}, options);
}

template <CountType Count = std::int64_t, BoostGraph G>
[[nodiscard]] Count total_four_cycles(const G& g, const BoostOptions& options = {}) {
  return total_four_cycles<Count>(g, detail::ByDescriptor{}, options);
}

template <CountType Count = std::int64_t, BoostGraph G>
[[nodiscard]] Count total_triangles(const G& g, const BoostOptions& options = {}) {
  return total_triangles<Count>(g, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class Map>
void square_clustering(const G& g, Map coefficients, const BoostOptions& options = {}) {
  square_clustering(g, coefficients, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class RowMap>
void vertex_orbits(const G& g, RowMap rows, const BoostOptions& options = {}) {
  vertex_orbits(g, rows, detail::ByDescriptor{}, options);
}

template <BoostGraph G, class RowMap>
void edge_orbits(const G& g, RowMap rows, const BoostOptions& options = {}) {
  edge_orbits(g, rows, detail::ByDescriptor{}, options);
}

// Link scores and paths.

template <BoostGraph G>
struct BoostScoredPair {
  detail::VertexOf<G> u;
  detail::VertexOf<G> v;
  double score;
};

namespace detail {

template <class G>
std::vector<BoostScoredPair<G>> in_descriptors(const G& g, const std::vector<ScoredPair>& pairs) {
  const auto descriptors = descriptors_of(g);
  std::vector<BoostScoredPair<G>> result;
  result.reserve(pairs.size());
  for (const auto& [u, v, score] : pairs) result.push_back({descriptors[u], descriptors[v], score});
  return result;
}

}  // namespace detail

template <BoostGraph G>
[[nodiscard]] std::vector<double> link_scores(const G& g, LinkScore score, detail::PairsOf<G> pairs,
                                              const BoostOptions& options = {}) {
  const auto number = detail::number_vertices(g, detail::ByDescriptor{});
  return link_scores(detail::copy_graph(g, number, options), score,
                     detail::number_pairs(pairs, number), options.count.run);
}

/// Ties follow the order of vertices(g).
template <BoostGraph G>
[[nodiscard]] std::vector<BoostScoredPair<G>> top_link_scores(const G& g, LinkScore score,
                                                              std::size_t count,
                                                              const BoostOptions& options = {}) {
  return detail::in_descriptors(
      g, top_link_scores(to_graph(g, options), score, count, options.count.run));
}

template <BoostGraph G>
[[nodiscard]] std::vector<BoostScoredPair<G>> top_link_scores_per_vertex(
    const G& g, LinkScore score, std::size_t count, const BoostOptions& options = {}) {
  return detail::in_descriptors(
      g, top_link_scores_per_vertex(to_graph(g, options), score, count, options.count.run));
}

/// `visit` gets each path as a std::span of descriptors. `options` are for copying the graph.
template <BoostGraph G, std::predicate<std::span<const detail::VertexOf<G>>> Visit>
bool for_each_path(const G& g, detail::PairsOf<G> pairs, Visit visit,
                   const PathOptions& path_options = {}, const BoostOptions& options = {}) {
  const auto number = detail::number_vertices(g, detail::ByDescriptor{});
  const auto descriptors = detail::descriptors_of(g);
  std::vector<detail::VertexOf<G>> path;
  const auto translate = [&](std::span<const Vertex> numbers) -> bool {
    path.clear();
    for (const Vertex vertex : numbers) path.push_back(descriptors[vertex]);
    return visit(std::span(std::as_const(path)));
  };
  return for_each_path(detail::copy_graph(g, number, options), detail::number_pairs(pairs, number),
                       translate, path_options);
}

/// A WalkIndex that is asked in vertex descriptors, with the same costs, errors and thread safety.
/// It answers for the graph as it was when the index was made. An index map must stay valid.
template <BoostGraph G>
class BoostWalkIndex {
 public:
  using Descriptor = detail::VertexOf<G>;

  template <detail::VertexIndexMap<G> Index>
  BoostWalkIndex(const G& g, Index index, const BoostOptions& options = {})
      : number_(detail::number_vertices(g, index)),
        index_(detail::copy_graph(g, number_, options), options.count) {}

  explicit BoostWalkIndex(const G& g, const BoostOptions& options = {})
      : BoostWalkIndex(g, detail::ByDescriptor{}, options) {}

  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count(Walk walk, Descriptor u, Descriptor v) const {
    return index_.count<Count>(walk, number_(u), number_(v));
  }

  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count(Walk walk, detail::PairsOf<G> pairs) const {
    return index_.count<Count>(walk, detail::number_pairs(pairs, number_));
  }

  template <CountType Count = std::int64_t>
  [[nodiscard]] Count count_walks(unsigned length, Descriptor u, Descriptor v) const {
    return index_.count_walks<Count>(length, number_(u), number_(v));
  }

  template <CountType Count = std::int64_t>
  [[nodiscard]] std::vector<Count> count_walks(unsigned length, detail::PairsOf<G> pairs) const {
    return index_.count_walks<Count>(length, detail::number_pairs(pairs, number_));
  }

 private:
  std::function<Vertex(const Descriptor&)> number_;
  WalkIndex index_;
};

}  // namespace pathcount
