// KONECT: "% sym|asym|bip KIND", perhaps "% edges vertices vertices", and then rows from 1.
#include "io/graph/formats.hpp"
#include "io/table/pair_rows.hpp"

namespace pathcount::io {
namespace {

class KonectSink final : public PairSink {
 public:
  KonectSink(GraphBuilder& graph, bool declared) : graph_(graph), declared_(declared) {}

  void take_numbers(std::span<const Edge> rows) override {
    if (declared_) graph_.require_declared(rows);
    graph_.add(rows);
  }

  void take_labels(std::string_view u, std::string_view v, const Row& row) override {
    const Vertex first = declared_ ? graph_.declared_key(u, 0) : graph_.key(u, 0);
    const Vertex second = declared_ ? graph_.declared_key(v, 1) : graph_.key(v, 1);
    graph_.add({first, second}, row.size() > 2 ? graph_.weight(row[2]) : 1);
  }

 private:
  GraphBuilder& graph_;
  bool declared_;
};

/// Takes the next line if it is blank or a comment, and returns what follows any '%'.
std::optional<std::string_view> take_percent_line(TextReader& reader) {
  std::string_view rest = reader.lines(Wait::forever);
  const std::string_view line = trimmed(take_line(rest));
  if (reader.at_end() || !(line.empty() || line[0] == '%' || reader.is_comment(line))) {
    return std::nullopt;
  }
  reader.next_line();
  return line.starts_with('%') ? line.substr(1) : "";
}

/// Returns the number of edges if `line` is a size line.
std::optional<std::uint64_t> read_konect_size(GraphBuilder& graph, std::string_view line) {
  const std::array fields{take_word(line), take_word(line), take_word(line)};
  if (!std::all_of(fields.begin(), fields.end(), is_number)) return std::nullopt;
  const TextReader& reader = graph.reader();
  const std::uint64_t left = reader.natural(fields[1], "the number of vertices");
  const std::uint64_t right = reader.natural(fields[2], "the number of vertices");
  graph.declare(graph.is_bipartite() ? left : std::max(left, right), 0);
  if (graph.is_bipartite()) graph.declare(right, 1);
  return reader.natural(fields[0], "the number of edges");
}

}  // namespace

GraphFile read_konect(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  std::optional<std::uint64_t> declared_edges;
  while (auto line = take_percent_line(reader)) {
    if (declared_edges || (declared_edges = read_konect_size(graph, *line))) continue;
    const std::string_view structure = take_word(*line);
    if (!is_keyword(structure, {"sym", "asym", "bip"})) continue;
    if (is_keyword(structure, {"bip"})) graph.make_bipartite();
    if (is_keyword(take_word(*line), {"dynamic"})) {
      reader.fail("a dynamic KONECT file has rows that remove edges, so it is no single graph; ",
                  "--format edgelist reads every row as an edge");
    }
  }
  KonectSink sink(graph, declared_edges.has_value());
  for (PairRows rows(reader, {}, graph.is_weighted()); rows.read_some(sink, Wait::forever);) {
  }
  const std::size_t count = graph.edges().size();
  if (declared_edges && count < *declared_edges) {
    reader.fail("the file ends after ", count, " of the ", *declared_edges,
                " edges that it declares; --format edgelist reads those that it has");
  }
  if (declared_edges && count > *declared_edges) {
    reader.note_at(0, concat("it declares ", *declared_edges, " edges but has ", count));
  }
  return graph.finish();
}

}  // namespace pathcount::io
