// A graph, prepared once for any number of counts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <pathcount/run_options.hpp>
#include <span>

namespace pathcount {

/// Vertices are numbered from 0.
using Vertex = std::uint32_t;

/// An edge, or a pair of vertices to ask about. In a directed graph it leads from u to v, and in
/// any other the order of the ends does not matter.
struct Edge {
  Vertex u;
  Vertex v;

  friend bool operator==(Edge, Edge) = default;
};

/// What becomes of an edge that is given more than once. An edge and its reverse are the same edge
/// unless the graph is directed.
enum class ParallelEdges {
  merge,  ///< It is one edge.
  keep,   ///< Each copy counts: the graph is a multigraph.
};

namespace detail {
struct GraphData;
}

/// Loops take part in no walk or cycle. A Graph never changes: copies share their storage, and any
/// number of threads may use one at once.
class Graph {
 public:
  static constexpr std::size_t max_vertices = 2'000'000'000;
  static constexpr std::size_t max_edges = 2'000'000'000;

  /// Takes O(n + m) time and keeps no reference to `edges`.
  /// Throws InputError if an end is not below `vertex_count` or a limit above is passed.
  Graph(std::size_t vertex_count, std::span<const Edge> edges,
        ParallelEdges parallel_edges = ParallelEdges::merge, const RunOptions& run = {});

  /// A weighted graph: each walk or cycle counts as the product of its edges' weights. The weights
  /// of parallel edges are added. Throws as above, InputError unless there is one weight an edge,
  /// and OverflowError if such a sum does not fit 64 bits.
  Graph(std::size_t vertex_count, std::span<const Edge> edges,
        std::span<const std::int64_t> weights, const RunOptions& run = {});

  /// The same two for a directed graph, whose walks and cycles follow each edge from u to v.
  [[nodiscard]] static Graph directed(std::size_t vertex_count, std::span<const Edge> edges,
                                      ParallelEdges parallel_edges = ParallelEdges::merge,
                                      const RunOptions& run = {});
  [[nodiscard]] static Graph directed(std::size_t vertex_count, std::span<const Edge> edges,
                                      std::span<const std::int64_t> weights,
                                      const RunOptions& run = {});

  /// As the first constructor with repeats merged, but a little quicker and a quarter smaller, for
  /// when nothing is wanted by edge. Per-edge results and is_first_of_its_pair throw InputError.
  [[nodiscard]] static Graph without_edge_numbers(std::size_t vertex_count,
                                                  std::span<const Edge> edges,
                                                  const RunOptions& run = {});

  // Each of these takes constant time, but for has_loop, which takes logarithmic time. Those with
  // an argument throw InputError if it is out of range.

  [[nodiscard]] std::size_t vertex_count() const;
  /// The edges given, loops and repeats included. Per-edge results have this many entries.
  [[nodiscard]] std::size_t edge_count() const;
  /// The pairs of distinct vertices that some edge joins: ordered pairs, if it is directed.
  [[nodiscard]] std::size_t distinct_edge_count() const;
  [[nodiscard]] std::size_t loop_count() const;
  /// Whether edge number `edge` is no loop and no earlier edge joins the same vertices.
  [[nodiscard]] bool is_first_of_its_pair(std::size_t edge) const;
  /// The number of other vertices joined to `vertex`, whatever the weights. If the graph is
  /// directed, those that it leads to plus those that lead to it.
  [[nodiscard]] std::size_t degree(Vertex vertex) const;
  [[nodiscard]] bool has_loop(Vertex vertex) const;
  /// Whether it was given weights, or has kept parallel edges. If not, its counts of cycles and
  /// walks all fit std::int64_t.
  [[nodiscard]] bool is_weighted() const;
  [[nodiscard]] bool is_directed() const;

 private:
  friend struct detail::GraphData;
  explicit Graph(std::shared_ptr<const detail::GraphData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::GraphData> data_;
};

/// How walks and cycles are counted. Every method gives the same answers.
enum class Method {
  automatic,  ///< Whatever the planner expects to be fastest.
  matrix,     ///< The tables of the high/medium/low degree partition, built by matrix products.
  sparse,     ///< Adjacency lists alone, with no products.
};

struct CountOptions {
  Method method = Method::automatic;

  /// Forces the partition: a vertex is high if its degree exceeds this. For walks, small values
  /// make large tables and quick queries. For cycles under Method::automatic, exactly the high
  /// vertices go through matrix products. If what a forced value needs does not fit the memory
  /// budget, MemoryLimitError is thrown. Method::sparse has no partition and ignores it.
  std::optional<std::uint32_t> high_degree = {};

  /// Likewise for 2-walks and triangles: a middle vertex goes through the matrix product if its
  /// degree exceeds this.
  std::optional<std::uint32_t> middle_degree = {};

  RunOptions run = {};
};

}  // namespace pathcount
