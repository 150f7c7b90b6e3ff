#include <algorithm>
#include <pathcount/orbits.hpp>

#include "graph_jobs.hpp"

namespace pathcount::python {
namespace {

constexpr std::size_t vertex_columns = vertex_orbit_names.size();

/// A few rows at a time, as only a hub's count of stars is wide.
void fill_wide_vertex_rows(const Orbits& orbits, std::size_t vertex_count, Integers& table) {
  constexpr std::size_t batch = std::size_t{1} << 15;
  std::vector<Int128> rows;
  table.narrow.clear();
  for (std::size_t first = 0; first < vertex_count; first += batch) {
    rows.resize(std::min(batch, vertex_count - first) * vertex_columns);
    orbits.fill_vertex_rows<Int128>(rows, first);
    table.append(rows);
  }
}

py::object orbit_table(const Graph& graph, bool per_edge, const Options& options) {
  const std::size_t columns = per_edge ? edge_orbit_names.size() : vertex_columns;
  const std::size_t size = columns * (per_edge ? graph.edge_count() : graph.vertex_count());
  const auto job = [&](const CountOptions& count) {
    const Orbits orbits(graph, count);
    const MemoryShare share(count.run.budget, size * sizeof(std::int64_t));
    Integers table{std::vector<std::int64_t>(size)};
    if (per_edge) {
      orbits.fill_edge_rows<std::int64_t>(table.narrow);
      return table;
    }
    try {
      orbits.fill_vertex_rows<std::int64_t>(table.narrow);
    } catch (const OverflowError&) {
      fill_wide_vertex_rows(orbits, graph.vertex_count(), table);
    }
    return table;
  };
  return to_integers(run_on(size_of(graph), options, job), columns);
}

py::dict graphlet_totals(const Graph& graph, const Options& options) {
  const auto job = [&](const CountOptions& count) { return Orbits(graph, count).totals(); };
  const GraphletTotals totals = run_on(size_of(graph), options, job);
  py::dict named;
  for (std::size_t i = 0; i < totals.size(); ++i)
    named[py::str(graphlet_names[i])] = to_int(totals[i]);
  return named;
}

py::tuple to_tuple(std::span<const std::string_view> names) {
  py::list list;
  for (const std::string_view name : names) list.append(name);
  return list;
}

}  // namespace

void bind_orbits(py::module_& module) {
  module.attr("vertex_orbit_names") = to_tuple(vertex_orbit_names);
  module.attr("edge_orbit_names") = to_tuple(edge_orbit_names);
  module.def("orbit_table", orbit_table);
  module.def("graphlet_totals", graphlet_totals);
}

}  // namespace pathcount::python
