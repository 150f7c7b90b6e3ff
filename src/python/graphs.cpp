#include <pathcount/cycles.hpp>
#include <pathcount/measures.hpp>

#include "graph_jobs.hpp"

namespace pathcount::python {
namespace {

Graph make_graph(std::size_t vertex_count, const py::buffer& ends, const py::object& weights,
                 bool keep_parallel, bool directed, const Options& options) {
  const Items<Edge> edges(ends);
  std::optional<Items<std::int64_t>> values;
  if (!weights.is_none()) values.emplace(weights);
  return run_on(vertex_count + edges.span().size(), options, [&](const CountOptions& count) {
    const auto build = [&](auto how) {
      return directed ? Graph::directed(vertex_count, edges.span(), how, count.run)
                      : Graph(vertex_count, edges.span(), how, count.run);
    };
    if (values) return build(values->span());
    return build(keep_parallel ? ParallelEdges::keep : ParallelEdges::merge);
  });
}

template <class Count>
std::vector<Count> cycle_counts(const Graph& graph, int length, bool per_edge,
                                const Options& options) {
  return run_on(size_of(graph), options, [&](const CountOptions& count) {
    std::vector<Count> counts(per_edge ? graph.edge_count() : graph.vertex_count());
    const MemoryShare share(count.run.budget, counts.size() * sizeof(Count));
    (per_edge ? count_per_edge<Count>
              : count_per_vertex<Count>)(graph, length == 3 ? Cycle::triangle : Cycle::four_cycle,
                                         counts, count);
    return counts;
  });
}

py::object cycles(const Graph& graph, int length, bool per_edge, const Options& options) {
  if (graph.is_weighted())
    return to_integers(cycle_counts<Int128>(graph, length, per_edge, options));
  return to_integers(cycle_counts<std::int64_t>(graph, length, per_edge, options));
}

py::object total(const Graph& graph, int length, const Options& options) {
  return to_int(run_on(size_of(graph), options, [&](const CountOptions& count) {
    return length == 3 ? total_triangles<Int128>(graph, count)
                       : total_four_cycles<Int128>(graph, count);
  }));
}

py::object clustering(const Graph& graph, const Options& options) {
  const auto job = [&](const CountOptions& count) { return square_clustering(graph, count); };
  return to_view(run_on(size_of(graph), options, job), "d");
}

py::object statistics_row(const Graph& graph, const Options& options) {
  const auto job = [&](const CountOptions& count) { return statistics(graph, count); };
  const Statistics found = run_on(size_of(graph), options, job);
  return py::make_tuple(graph.distinct_edge_count(), to_int(found.triangles),
                        to_int(found.four_cycles), to_int(found.three_paths),
                        found.robins_alexander);
}

py::object top_scores(const Graph& graph, int score, std::size_t wanted, bool per_vertex,
                      const Options& options) {
  const auto job = [&](const CountOptions& count) {
    return (per_vertex ? top_link_scores_per_vertex : top_link_scores)(
        graph, static_cast<LinkScore>(score), wanted, count.run);
  };
  return to_view(run_on(size_of(graph), options, job), "B");
}

py::object scores(const Graph& graph, int score, const py::buffer& ends, const Options& options) {
  const Items<Edge> pairs(ends);
  const auto job = [&](const CountOptions& count) {
    return link_scores(graph, static_cast<LinkScore>(score), pairs.span(), count.run);
  };
  return to_view(run_on(size_of(graph) + pairs.span().size(), options, job), "d");
}

}  // namespace

void bind_graphs(py::module_& module) {
  module.attr("max_vertices") = Graph::max_vertices;
  py::class_<Graph>(module, "Graph", py::module_local())
      .def(py::init(&make_graph))
      .def("cycles", cycles)
      .def("total", total)
      .def("square_clustering", clustering)
      .def("statistics", statistics_row)
      .def("top_link_scores", top_scores)
      .def("link_scores", scores);
}

}  // namespace pathcount::python
