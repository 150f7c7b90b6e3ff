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

std::shared_ptr<const GraphData> make_data(const graph::Source& source, const RunOptions& run) {
  require_at_most(source.vertex_count, Graph::max_vertices, "vertices");
  require_at_most(source.edges.size(), Graph::max_edges, "edges");
  check_stop(run);
  auto data = std::make_shared<GraphData>();
  run_job(run, [&] {
    *data = graph::build(source);
    data->built_in = current_budget();
  });
  return data;
}

graph::Source weighted(graph::Source source, std::span<const std::int64_t> weights) {
  if (weights.size() != source.edges.size()) {
    throw InputError(
        concat("there are ", weights.size(), " weights for ", source.edges.size(), " edges"));
  }
  source.weights = weights;
  source.parallel_edges = ParallelEdges::keep;
  return source;
}

}  // namespace

Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges, ParallelEdges parallel_edges,
             const RunOptions& run)
    : Graph(make_data({vertex_count, edges, false, parallel_edges}, run)) {}

Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges,
             std::span<const std::int64_t> weights, const RunOptions& run)
    : Graph(make_data(weighted({vertex_count, edges, false}, weights), run)) {}

Graph Graph::directed(std::size_t vertex_count, std::span<const Edge> edges,
                      ParallelEdges parallel_edges, const RunOptions& run) {
  return Graph(make_data({vertex_count, edges, true, parallel_edges}, run));
}

Graph Graph::directed(std::size_t vertex_count, std::span<const Edge> edges,
                      std::span<const std::int64_t> weights, const RunOptions& run) {
  return Graph(make_data(weighted({vertex_count, edges, true}, weights), run));
}

Graph Graph::without_edge_numbers(std::size_t vertex_count, std::span<const Edge> edges,
                                  const RunOptions& run) {
  graph::Source source{vertex_count, edges, false};
  source.maps_edges = false;
  return Graph(make_data(source, run));
}

std::size_t Graph::vertex_count() const {
  return data_->vertex_count;
}

std::size_t Graph::edge_count() const {
  return data_->input_count;
}

std::size_t Graph::distinct_edge_count() const {
  return data_->edge_count();
}

std::size_t Graph::loop_count() const {
  return data_->loops.size();
}

bool Graph::is_first_of_its_pair(std::size_t edge) const {
  require_below(edge, edge_count(), "edge");
  data_->require_edge_map();
  return data_->edge_of_input[edge] < GraphData::repeat_bit;
}

std::size_t Graph::degree(Vertex vertex) const {
  require_below(vertex, vertex_count(), "vertex");
  return data_->degree(data_->ranks[vertex]);
}

bool Graph::has_loop(Vertex vertex) const {
  require_below(vertex, vertex_count(), "vertex");
  return std::binary_search(data_->loops.begin(), data_->loops.end(), vertex);
}

bool Graph::is_weighted() const {
  return data_->is_weighted();
}

bool Graph::is_directed() const {
  return data_->directed;
}

}  // namespace pathcount
