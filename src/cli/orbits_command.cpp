#include <algorithm>
#include <numeric>
#include <pathcount/orbits.hpp>

#include "graph_commands.hpp"
#include "graph_job.hpp"
#include "result_array.hpp"

namespace pathcount::cli {
namespace {

/// All rows together could be many times the size of the graph.
constexpr std::size_t orbit_batch = std::size_t{1} << 15;

/// Up to this degree, the stars around a vertex fit 64 bits.
constexpr std::size_t largest_narrow_degree = 3'800'000;

template <class Count>
void write_vertex_orbits(Job& job, GraphJob& input, const Orbits& orbits) {
  constexpr std::size_t width = vertex_orbit_names.size();
  const std::size_t total = input.graph().vertex_count();
  ResultArray<Count> results(job, std::min(orbit_batch, total) * width);
  std::vector<Vertex> vertices;
  for (std::size_t first = 0; first == 0 || first < total; first += orbit_batch) {
    vertices.resize(std::min(orbit_batch, total - first));
    std::iota(vertices.begin(), vertices.end(), first);
    const std::span<Count> rows = results.span().first(vertices.size() * width);
    job.counting([&] { orbits.fill_vertex_rows(rows, first); });
    job.writing([&] {
      job.output().write_vertices(
          input.labels(), vertices,
          row_major_columns(vertex_orbit_names, std::span<const Count>(rows)));
    });
  }
  job.writing([&] { input.draw_edges(); });
}

void write_edge_orbits(Job& job, GraphJob& input, const Orbits& orbits) {
  constexpr std::size_t width = edge_orbit_names.size();
  const std::span<Edge> edges = input.edges();
  ResultArray<std::int64_t> results(job, std::min(orbit_batch, edges.size()) * width);
  const auto write = [&](std::span<const Edge> pairs) {
    const std::span<const std::int64_t> rows = results.span().first(pairs.size() * width);
    job.output().write_pairs(input.labels(), pairs, row_major_columns(edge_orbit_names, rows));
  };
  job.writing([&] {
    write({});
    job.output().write_rest_of_graph(input.labels(), {});
  });
  // Rows with no labels are matched to the input by position, so none may be left out.
  const bool all_rows = input.every_edge_has_a_row() || job.output().format() == OutputFormat::orca;
  for (std::size_t first = 0; first < edges.size(); first += orbit_batch) {
    const std::span<Edge> pairs = edges.subspan(first, std::min(orbit_batch, edges.size() - first));
    const std::span<std::int64_t> rows = results.span().first(pairs.size() * width);
    job.counting([&] { orbits.fill_edge_rows(rows, first); });
    job.writing([&] {
      std::size_t kept = all_rows ? pairs.size() : 0;
      for (std::size_t i = kept; i < pairs.size(); ++i) {
        if (!input.has_row(first + i)) continue;
        if (kept != i) std::copy_n(&rows[i * width], width, &rows[kept * width]);
        pairs[kept++] = pairs[i];
      }
      write(pairs.first(kept));
    });
  }
}

bool has_huge_hub(const Graph& graph) {
  for (Vertex vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    if (graph.degree(vertex) > largest_narrow_degree) return true;
  }
  return false;
}

void run_orbits(Job& job) {
  if (job.has("--weighted") || job.text("--parallel-edges") == "keep") {
    throw UsageError("orbits are not defined for weights or parallel edges: leave out " +
                     std::string(job.has("--weighted") ? "--weighted" : "--parallel-edges keep"));
  }
  const std::string per = job.text("--per");
  if (per == "total") job.require_plain_output();
  GraphJob input(job, per == "edge" ? GraphJob::Results::by_edge : GraphJob::Results::other);
  const Orbits orbits = job.counting([&] { return Orbits(input.graph(), input.count_options()); });
  if (per == "edge") return write_edge_orbits(job, input, orbits);
  if (per == "vertex") {
    return has_huge_hub(input.graph()) ? write_vertex_orbits<Int128>(job, input, orbits)
                                       : write_vertex_orbits<std::int64_t>(job, input, orbits);
  }
  const GraphletTotals totals = job.counting([&] { return orbits.totals(); });
  for (std::size_t i = 0; i < totals.size(); ++i) {
    job.output().write_property(graphlet_names[i], totals[i]);
  }
}

}  // namespace

Command orbits_command() {
  Command command{
      "orbits",
      "Count graphlets on up to 4 vertices, and the orbits of each vertex or edge in them",
      {graph_argument,
       {"--per", "What to count for", "", {"vertex", "edge", "total"}, "vertex"},
       {"--weighted", "Refused: graphlets have no weights"},
       {"--parallel-edges",
        "keep is refused: graphlets have none",
        "",
        {"merge", "keep"},
        "merge"}},
      "Prints \"vertex\" and 15 orbits, \"u v\" and 12, or \"graphlet total\". Graphlets are "
      "induced\n"
      "subgraphs, and orbits have ORCA's numbers. A paw is a triangle with a tail.\n\n"
      "Example: pathcount orbits proteins.tsv -o orbits.csv\n"
      "For \"orca node 4 IN OUT\": pathcount orbits IN --format orca --output-format orca -o OUT",
      run_orbits};
  add_method_arguments(command);
  add_graph_arguments(command);
  return command;
}

}  // namespace pathcount::cli
