#include <algorithm>
#include <pathcount/graph.hpp>

#include "base/run.hpp"
#include "graph/build.hpp"

namespace pathcount {
namespace {

using detail::GraphData;

void require_at_most(std::size_t count, std::size_t limit, const char* things) {
  if (count > limit) {
    throw InputError(concat("a graph may have ", limit, " ", things, ", not ", count));
  }
}

void require_below(std::size_t index, std::size_t count, const char* thing) {
  if (index >= count) {
    throw InputError(concat("there is no ", thing, " ", index, ": the graph has ", count));
  }
}

std::shared_ptr<const GraphData> make_data(std::size_t vertex_count, std::span<const Edge> edges,
                                           std::span<const std::int64_t> weights,
                                           ParallelEdges parallel_edges, const RunOptions& run) {
  require_at_most(vertex_count, Graph::max_vertices, "vertices");
  require_at_most(edges.size(), Graph::max_edges, "edges");
  check_stop(run);
  auto data = std::make_shared<GraphData>();
  with_threads(run, [&] { *data = graph::build(vertex_count, edges, weights, parallel_edges); });
  return data;
}

}  // namespace

Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges, ParallelEdges parallel_edges,
             const RunOptions& run)
    : data_(make_data(vertex_count, edges, {}, parallel_edges, run)) {}

Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges,
             std::span<const std::int64_t> weights, const RunOptions& run) {
  if (weights.size() != edges.size()) {
    throw InputError(concat("there are ", weights.size(), " weights for ", edges.size(), " edges"));
  }
  data_ = make_data(vertex_count, edges, weights, ParallelEdges::keep, run);
}

std::size_t Graph::vertex_count() const {
  return data_->adjacency.vertex_count;
}

std::size_t Graph::edge_count() const {
  return data_->edge_of_input.size();
}

std::size_t Graph::distinct_edge_count() const {
  return data_->edge_count();
}

std::size_t Graph::loop_count() const {
  return data_->loops.size();
}

bool Graph::is_first_of_its_pair(std::size_t edge) const {
  require_below(edge, edge_count(), "edge");
  return data_->edge_of_input[edge] < GraphData::repeat_bit;
}

std::size_t Graph::degree(Vertex vertex) const {
  require_below(vertex, vertex_count(), "vertex");
  return data_->adjacency.degree(data_->ranks[vertex]);
}

bool Graph::has_loop(Vertex vertex) const {
  require_below(vertex, vertex_count(), "vertex");
  return std::binary_search(data_->loops.begin(), data_->loops.end(), vertex);
}

bool Graph::is_weighted() const {
  return data_->adjacency.is_weighted();
}

graph::Rank GraphData::first_rank_from(std::size_t edge) const {
  return static_cast<graph::Rank>(std::lower_bound(edge_starts.begin(), edge_starts.end(), edge) -
                                  edge_starts.begin());
}

const graph::Adjacency& graph::adjacency(const Graph& graph) {
  return GraphData::of(graph).adjacency;
}

std::span<const graph::Rank> graph::ranks(const Graph& graph) {
  return GraphData::of(graph).ranks;
}

std::size_t graph::spare_memory(const Graph& graph, const RunOptions& run) {
  const GraphData& data = GraphData::of(graph);
  const std::size_t held = data.adjacency.starts.bytes() + data.adjacency.targets.bytes() +
                           data.adjacency.weights.bytes() + data.ranks.bytes() +
                           data.edge_starts.bytes() + data.up_arcs.bytes() +
                           data.edge_of_input.bytes();
  const std::size_t budget = memory_budget(run);
  return budget - std::min(budget, held);
}

}  // namespace pathcount
