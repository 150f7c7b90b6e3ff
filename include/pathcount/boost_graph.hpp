// Counts on any Boost.Graph graph that lists its vertices and edges, in the graph's own terms.
//
// The direction of an edge is ignored. A loop is in no cycle and gets 0. Parallel edges, opposite
// arcs among them, are one edge and each gets its count, unless BoostOptions says to keep them.
//
// Each function has a form that takes a vertex index map, whose values must be distinct and below
// Graph::max_vertices (or it throws InputError), but may have gaps. Without one, descriptors that
// are integers serve as the index, and any others are hashed.
//
// Complexity and errors are those of the function of the same name on a Graph, plus a copy that
// takes time linear in the graph and its largest index. OverflowError is also thrown if a map's
// value type cannot hold a count exactly. A function that throws one of the library's errors has
// written nothing. The graph and maps are used from the calling thread only.
#pragma once

#include <boost/container_hash/hash.hpp>
#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>
#include <cmath>
#include <functional>
#include <limits>
#include <pathcount/cycles.hpp>
#include <pathcount/errors.hpp>
#include <pathcount/measures.hpp>
#include <pathcount/walk_index.hpp>
#include <unordered_map>
#include <utility>

namespace pathcount {

template <class G>
concept BoostGraph = requires(const G& g) {
  vertices(g).first;
  source(*edges(g).first, g);
};

struct BoostOptions {
  ParallelEdges parallel_edges = ParallelEdges::merge;
  CountOptions count = {};
};

namespace detail {

template <class G>
using VertexOf = typename boost::graph_traits<G>::vertex_descriptor;

/// Stands for the index map when none is given.
struct ByDescriptor {};

template <class Index, class G>
concept VertexIndexMap = std::same_as<Index, ByDescriptor> ||
    requires(const Index& index, VertexOf<G> vertex) {
  static_cast<std::size_t>(get(index, vertex));
};

template <class Index, class Descriptor>
std::size_t index_of(const Index& index, const Descriptor& vertex) {
  if constexpr (std::same_as<Index, ByDescriptor>) {
    return static_cast<std::size_t>(vertex);
  } else {
    return static_cast<std::size_t>(get(index, vertex));
  }
}

/// A function from a descriptor to its place in vertices(g).
template <class G, class Index>
auto number_vertices(const G& g, Index index) {
  static constexpr const char* unknown = "the graph has no such vertex";
  Vertex count = 0;
  if constexpr (std::same_as<Index, ByDescriptor> && !std::integral<VertexOf<G>>) {
    std::unordered_map<VertexOf<G>, Vertex, boost::hash<VertexOf<G>>> numbers;
    for (auto [it, end] = vertices(g); it != end; ++it) numbers.emplace(*it, count++);
    return [numbers = std::move(numbers)](const VertexOf<G>& vertex) {
      const auto found = numbers.find(vertex);
      if (found == numbers.end()) throw InputError(unknown);
      return found->second;
    };
  } else {
    static constexpr Vertex gap = std::numeric_limits<Vertex>::max();
    std::vector<Vertex> numbers;
    for (auto [it, end] = vertices(g); it != end; ++it) {
      const std::size_t i = index_of(index, *it);
      if (i >= Graph::max_vertices) throw InputError("a vertex index is negative or too large");
      if (i >= numbers.size()) numbers.resize(i + 1, gap);
      if (numbers[i] != gap) throw InputError("two vertices have the index " + std::to_string(i));
      numbers[i] = count++;
    }
    return [numbers = std::move(numbers), index](const VertexOf<G>& vertex) {
      const std::size_t i = index_of(index, vertex);
      if (i >= numbers.size() || numbers[i] == gap) throw InputError(unknown);
      return numbers[i];
    };
  }
}

template <class G, class Number>
Graph copy_graph(const G& g, const Number& number, const BoostOptions& options) {
  // num_vertices(g) would count the vertices that a filter hides.
  std::size_t vertex_count = 0;
  for (auto [it, end] = vertices(g); it != end; ++it) ++vertex_count;
  std::vector<Edge> list;
  for (auto [it, end] = edges(g); it != end; ++it) {
    list.push_back({number(source(*it, g)), number(target(*it, g))});
  }
  return {vertex_count, list, options.parallel_edges, options.count.run};
}

/// Whether Value holds `count`, which is not negative, exactly.
template <class Value, class Count>
bool holds(Count count) {
  if constexpr (std::floating_point<Value>) {
    const auto value = static_cast<Value>(count);
    return value < std::ldexp(Value{1}, 8 * sizeof(Count) - 1) &&
           static_cast<Count>(value) == count;
  } else {
    return static_cast<Count>(static_cast<Value>(count)) == count;
  }
}

template <class Iterator, class Map, class Count>
void put_all(Iterator key, Map& map, const std::vector<Count>& counts) {
  using Value = typename boost::property_traits<Map>::value_type;
  for (const Count count : counts) {
    if (!holds<Value>(count)) {
      throw OverflowError("the count " + pathcount::to_string(count) +
                          " does not fit the property map's value type");
    }
  }
  for (const Count count : counts) {
    put(map, *key, static_cast<Value>(count));
    ++key;
  }
}

template <class Iterator, class Map>
void put_edge_counts(const Graph& graph, Cycle cycle, Iterator first, Map& map,
                     const CountOptions& options) {
  // Edges number under 2^31, so the product of three multiplicities may need more than 64 bits.
  const auto run = [&]<class Count>(std::vector<Count> counts) {
    count_per_edge<Count>(graph, cycle, counts, options);
    put_all(first, map, counts);
  };
  if (graph.is_weighted()) return run(std::vector<Int128>(graph.edge_count()));
  run(std::vector<std::int64_t>(graph.edge_count()));
}

template <class Iterator, class Map>
void put_vertex_counts(const Graph& graph, Cycle cycle, Iterator first, Map& map,
                       const CountOptions& options) {
  std::vector<Int128> counts(graph.vertex_count());
  count_per_vertex<Int128>(graph, cycle, counts, options);
  put_all(first, map, counts);
}

}  // namespace detail

/// A copy for the rest of the library. Its vertices and edges are numbered in the order of
/// vertices(g) and edges(g).
template <BoostGraph G, detail::VertexIndexMap<G> Index>
[[nodiscard]] Graph to_graph(const G& g, Index index, const BoostOptions& options = {}) {
  return detail::copy_graph(g, detail::number_vertices(g, index), options);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void edge_four_cycles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_edge_counts(to_graph(g, index, options), Cycle::four_cycle, edges(g).first, counts,
                          options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void edge_triangles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_edge_counts(to_graph(g, index, options), Cycle::triangle, edges(g).first, counts,
                          options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void vertex_four_cycles(const G& g, CountMap counts, Index index,
                        const BoostOptions& options = {}) {
  detail::put_vertex_counts(to_graph(g, index, options), Cycle::four_cycle, vertices(g).first,
                            counts, options.count);
}

template <BoostGraph G, class CountMap, detail::VertexIndexMap<G> Index>
void vertex_triangles(const G& g, CountMap counts, Index index, const BoostOptions& options = {}) {
  detail::put_vertex_counts(to_graph(g, index, options), Cycle::triangle, vertices(g).first, counts,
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
  [[nodiscard]] std::vector<Count> count(
      Walk walk, std::span<const std::pair<Descriptor, Descriptor>> pairs) const {
    std::vector<Edge> numbered;
    numbered.reserve(pairs.size());
    for (const auto& [u, v] : pairs) numbered.push_back({number_(u), number_(v)});
    return index_.count<Count>(walk, numbered);
  }

 private:
  std::function<Vertex(const Descriptor&)> number_;
  WalkIndex index_;
};

}  // namespace pathcount
