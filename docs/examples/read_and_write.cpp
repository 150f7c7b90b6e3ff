#include <pathcount/cycles.hpp>
#include <pathcount/graph_input.hpp>
#include <pathcount/output.hpp>

int main() {
  // read_graph("links.csv.gz") reads a file.
  const auto file = pathcount::read_graph(pathcount::Input::from_bytes("From;To\na;b\nb;c\nc;a\n"));
  const pathcount::Graph graph(file.labels.size(), file.edges);

  pathcount::ResultWriter out("-", {.format = pathcount::OutputFormat::csv, .header = false});
  out.write_vertices(file.labels, {}, "triangles", pathcount::vertex_triangles(graph));
  out.finish();
  // prints a,1
  // prints b,1
  // prints c,1
}
