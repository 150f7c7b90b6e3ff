#include <optional>
#include <pathcount/cycles.hpp>
#include <pathcount/measures.hpp>
#include <pathcount/walk_index.hpp>

#include "bindings.hpp"

namespace pathcount::python {
namespace {

/// No job on a graph with fewer vertices and edges than this is long enough to interrupt.
constexpr std::size_t tiny_graph = 2000;

CountOptions count_options(const Options& options, const std::stop_source& stop) {
  const std::string& name = std::get<0>(options);
  if (name != "auto" && name != "matrix" && name != "sparse") {
    throw InputError("method must be 'auto', 'matrix' or 'sparse', not '" + name + "'");
  }
  return {.method = name == "auto"     ? Method::automatic
                    : name == "matrix" ? Method::matrix
                                       : Method::sparse,
          .run = run_options(options, stop)};
}

/// Returns job(count options).
template <class Job>
auto run_on(std::size_t size, const Options& options, const Job& job) {
  const std::stop_source stop;
  const CountOptions count = count_options(options, stop);
  std::optional<decltype(job(count))> result;
  run_job(stop, size < tiny_graph, [&] { result = job(count); });
  return std::move(result).value();
}

std::size_t size_of(const Graph& graph) {
  return graph.vertex_count() + graph.edge_count();
}

/// `numbers` is a dict, or None if each label equals its number.
Vertex number_of(py::handle label, const py::object& numbers) {
  if (numbers.is_none()) return py::int_(py::reinterpret_borrow<py::object>(label));
  PyObject* number = PyDict_GetItemWithError(numbers.ptr(), label.ptr());
  if (number != nullptr) return static_cast<Vertex>(PyLong_AsLong(number));
  if (PyErr_Occurred() != nullptr) throw py::error_already_set();
  throw InputError("an edge leads to a node that the graph lacks");
}

/// The edges of networkx's G.adjacency() in the order of G.edges(). This loop is most of the cost
/// of a call on a networkx graph.
py::object number_adjacency(const py::iterable& adjacency, const py::object& numbers,
                            bool directed) {
  std::vector<Edge> edges;
  Vertex u = 0;
  for (const py::handle entry : adjacency) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const py::object neighbours = py::reinterpret_borrow<py::sequence>(entry)[1];
    for (const py::handle label : neighbours) {
      const Vertex v = number_of(label, numbers);
      if (directed || u <= v) edges.push_back({u, v});
    }
    ++u;
  }
  return to_view(edges, "I");
}

Graph make_graph(std::size_t vertex_count, const py::buffer& ends, const py::object& weights,
                 bool keep_parallel, const Options& options) {
  const Items<Edge> edges(ends);
  std::optional<Items<std::int64_t>> values;
  if (!weights.is_none()) values.emplace(weights);
  return run_on(vertex_count + edges.span().size(), options, [&](const CountOptions& count) {
    if (values) return Graph(vertex_count, edges.span(), values->span(), count.run);
    return Graph(vertex_count, edges.span(),
                 keep_parallel ? ParallelEdges::keep : ParallelEdges::merge, count.run);
  });
}

template <class Count>
std::vector<Count> cycle_counts(const Graph& graph, int length, bool per_edge,
                                const Options& options) {
  return run_on(size_of(graph), options, [&](const CountOptions& count) {
    std::vector<Count> counts(per_edge ? graph.edge_count() : graph.vertex_count());
    (per_edge ? count_per_edge<Count>
              : count_per_vertex<Count>)(graph, length == 3 ? Cycle::triangle : Cycle::four_cycle,
                                         counts, count);
    return counts;
  });
}

py::object cycles(const Graph& graph, int length, bool per_edge, const Options& options) {
  if (graph.is_weighted())
    return to_integers(cycle_counts<Int128>(graph, length, per_edge, options));
  return to_view(cycle_counts<std::int64_t>(graph, length, per_edge, options), "q");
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
  return py::make_tuple(graph.vertex_count(), graph.distinct_edge_count(), to_int(found.triangles),
                        to_int(found.four_cycles), to_int(found.three_paths),
                        found.robins_alexander);
}

py::object top_l3(const Graph& graph, std::size_t wanted, const Options& options) {
  const auto job = [&](const CountOptions& count) {
    return top_l3_scores(graph, wanted, count.run);
  };
  return to_view(run_on(size_of(graph), options, job), "B");
}

py::object l3(const Graph& graph, const py::buffer& ends, const Options& options) {
  const Items<Edge> pairs(ends);
  const auto job = [&](const CountOptions& count) {
    return l3_scores(graph, pairs.span(), count.run);
  };
  return to_view(run_on(size_of(graph) + pairs.span().size(), options, job), "d");
}

class Walks {
 public:
  Walks(const Graph& graph, const Options& options, std::uint64_t expected_queries)
      : weighted_(graph.is_weighted()), index_([=](const std::stop_source& stop) {
          return WalkIndex(graph, count_options(options, stop), expected_queries);
        }) {}

  py::object count(int length, bool simple, Vertex u, Vertex v) {
    Int128 result = 0;
    index_.ask(true, [&](const WalkIndex& index) {
      result = index.count<Int128>(walk(length, simple), u, v);
    });
    return to_int(result);
  }

  py::object count_pairs(int length, bool simple, const py::buffer& ends) {
    const Items<Edge> pairs(ends);
    std::vector<Int128> wide;
    std::vector<std::int64_t> narrow;
    index_.ask(false, [&](const WalkIndex& index) {
      if (weighted_) {
        wide = index.count<Int128>(walk(length, simple), pairs.span());
      } else {
        narrow = index.count(walk(length, simple), pairs.span());
      }
    });
    return weighted_ ? to_integers(wide) : to_view(narrow, "q");
  }

 private:
  static Walk walk(int length, bool simple) {
    if (length == 2) return simple ? Walk::simple_two_paths : Walk::two_walks;
    if (length == 3) return simple ? Walk::simple_three_paths : Walk::three_walks;
    throw InputError("length must be 2 or 3, not " + std::to_string(length));
  }

  bool weighted_;
  Restarting<WalkIndex> index_;
};

}  // namespace

void bind_graphs(py::module_& module) {
  module.attr("max_vertices") = Graph::max_vertices;
  module.def("number_adjacency", number_adjacency);
  py::class_<Graph>(module, "Graph", py::module_local())
      .def(py::init(&make_graph))
      .def("cycles", cycles)
      .def("total", total)
      .def("square_clustering", clustering)
      .def("statistics", statistics_row)
      .def("top_l3_scores", top_l3)
      .def("l3_scores", l3);
  py::class_<Walks>(module, "WalkIndex", py::module_local())
      .def(py::init<const Graph&, const Options&, std::uint64_t>())
      .def("count", &Walks::count)
      .def("count_pairs", &Walks::count_pairs);
}

}  // namespace pathcount::python
