// KONECT: "% sym|asym|bip KIND", perhaps "% edges vertices vertices", and then rows from 1.
#include "io/graph/formats.hpp"
#include "io/table/pair_rows.hpp"

namespace pathcount::io {
namespace {

class KonectSink final : public PairSink {
 public:
  /// With `repeats`, the third column says how many times the edge occurs.
  KonectSink(GraphBuilder& graph, bool declared, bool repeats)
      : graph_(graph), declared_(declared), repeats_(repeats) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }

  void take_numbers(std::span<const Edge> rows) override {
    if (declared_) graph_.require_declared(rows);
    graph_.add(rows);
    rows_ += rows.size();
  }

  void take_labels(std::string_view u, std::string_view v, const Row& row) override {
    const Vertex first = declared_ ? graph_.declared_key(u, 0) : graph_.key(u, 0);
    const Vertex second = declared_ ? graph_.declared_key(v, 1) : graph_.key(v, 1);
    const std::string_view value = row.size() > 2 ? row[2] : "1";
    std::uint64_t copies = repeats_ ? graph_.reader().natural(value, "the multiplicity") : 1;
    if (copies > 1) graph_.make_room(copies);
    for (; copies > 0; --copies) graph_.add({first, second}, graph_.decimal_weight(value));
    ++rows_;
  }

 private:
  GraphBuilder& graph_;
  bool declared_;
  bool repeats_;
  std::size_t rows_ = 0;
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
  Row fields;
  fields.assign(line, dialect_of_numbers(line));
  if (!is_number(fields[0]) || !is_number(fields[1]) || !is_number(fields[2])) return std::nullopt;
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
  bool has_multiplicities = false;
  while (auto line = take_percent_line(reader)) {
    if (declared_edges || (declared_edges = read_konect_size(graph, *line))) continue;
    const std::string_view structure = take_word(*line);
    if (!is_keyword(structure, {"sym", "asym", "bip"})) continue;
    if (is_keyword(structure, {"bip"})) graph.make_bipartite();
    graph.state_direction(is_keyword(structure, {"asym"}) ? Direction::one_way
                                                          : Direction::both_ways);
    const std::string_view kind = take_word(*line);
    has_multiplicities = is_keyword(kind, {"positive"});
    if (is_keyword(kind, {"dynamic"})) {
      reader.fail("a dynamic KONECT file has rows that remove edges, so it is no single graph; ",
                  "--format edgelist reads every row as an edge");
    }
  }
  const bool repeats = has_multiplicities && graph.repeats_count() && !graph.is_weighted();
  KonectSink sink(graph, declared_edges.has_value(), repeats);
  std::string_view lines = reader.content_lines(Wait::forever);
  std::string_view first_row = take_line(lines);
  TableLayout layout;
  layout.dialect = dialect_of_numbers(take_word(first_row));
  PairRows rows(reader, layout, graph.is_weighted() || repeats);
  while (rows.read_some(sink, Wait::forever)) {
  }
  const std::size_t count = sink.rows();
  if (declared_edges && count < *declared_edges) {
    reader.fail("the file ends after ", count, " of the ", *declared_edges,
                " edges that it declares; --format edgelist reads those that it has");
  }
  if (declared_edges && count > *declared_edges) {
    reader.warn_at(0, concat("it declares ", *declared_edges, " edges but has ", count));
  }
  return graph.finish();
}

}  // namespace pathcount::io
