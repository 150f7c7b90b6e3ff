// DIMACS and PACE: "p PROBLEM vertices edges", and then "e u v", "a u v weight" or plain "u v".
#include "io/graph/formats.hpp"

namespace pathcount::io {
namespace {

/// Returns the number of edges.
std::uint64_t read_problem_line(GraphBuilder& graph, std::string_view fields) {
  const TextReader& reader = graph.reader();
  const std::string_view problem = take_word(fields);
  if (is_keyword(problem, {"cnf"})) reader.fail("this is a CNF formula, not a graph");
  std::uint64_t vertices = reader.natural(take_word(fields), "the number of vertices");
  // One-sided crossing minimisation counts its two layers apart.
  if (is_keyword(problem, {"ocr"})) {
    vertices += reader.natural(take_word(fields), "the number of vertices");
  }
  graph.declare(vertices);
  return reader.natural(take_word(fields), "the number of edges");
}

}  // namespace

GraphFile read_dimacs(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  graph.refuse_bipartite("DIMACS");
  std::optional<std::uint64_t> declared;
  while (auto line = reader.next_content_line()) {
    std::string_view word = take_word(*line);
    // Comments, and lines that describe vertices or the generator.
    if (word.starts_with('c') || is_keyword(word, {"c", "n", "v", "d", "x"})) continue;
    if (is_keyword(word, {"p"})) {
      if (declared) reader.fail("there is a second problem line");
      declared = read_problem_line(graph, *line);
      continue;
    }
    if (!declared) reader.fail("a DIMACS file needs a line such as \"p edge 5 8\" before this one");
    if (is_keyword(word, {"e", "a"})) word = take_word(*line);
    const Vertex u = graph.declared_key(word);
    const Vertex v = graph.declared_key(take_word(*line));
    const std::string_view weight = take_word(*line);
    graph.add({u, v}, weight.empty() ? 1 : graph.weight(weight));
  }
  if (!declared) reader.fail("the file has no DIMACS problem line, such as \"p edge 5 8\"");

  // Published files differ on whether an edge, or its count, stands for both directions.
  const std::uint64_t count = graph.edges().size();
  const std::string mismatch = concat("it declares ", *declared, " edges but has ", count);
  if (count < *declared && 2 * count != *declared) reader.fail_at(0, mismatch);
  if (count != *declared) reader.note_at(0, mismatch);
  return graph.finish();
}

}  // namespace pathcount::io
