// Formats that list the neighbours of one vertex after another: adjacency lists and SIF.
#include "io/graph/formats.hpp"
#include "io/text/rows.hpp"

namespace pathcount::io {
namespace {

/// Calls visit(fields) for each row of the rest of the text, however long it is.
template <class Visit>
void for_each_list(TextReader& reader, Dialect dialect, const Visit& visit) {
  reader.allow_long_lines();
  bool is_header = reader.options().header.value_or(false);
  while (const auto line = reader.next_content_line()) {
    FieldCursor fields(*line, dialect);
    if (!std::exchange(is_header, false)) visit(fields);
    if (fields.fault() != FieldCursor::Fault::none) {
      reader.fail("a quote opens here and is not closed");
    }
  }
}

/// Empty after the last. Spreadsheets pad short rows with empty cells.
std::string_view next_filled(FieldCursor& fields) {
  while (const auto field = fields.next()) {
    if (!field->empty()) return *field;
  }
  return {};
}

}  // namespace

Dialect dialect_of_lists(const TextReader& reader, std::string_view sample) {
  // The delimiter is the one that the most rows have. Spaces may also be parts of labels.
  constexpr std::string_view delimiters = "\t;,|";
  std::array<std::size_t, delimiters.size()> rows_with{};
  std::size_t only_spaces = 0;
  while (!sample.empty()) {
    const std::string_view line = trimmed(take_line(sample));
    if (reader.is_comment(line)) continue;
    for (std::size_t i = 0; i < delimiters.size(); ++i) {
      rows_with[i] += line.find(delimiters[i]) != not_found;
    }
    only_spaces += line.find_first_of(delimiters) == not_found && line.find(' ') != not_found;
  }
  const auto* const most = std::max_element(rows_with.begin(), rows_with.end());
  if (*most <= only_spaces) return {};
  return {delimiters[most - rows_with.begin()]};
}

Dialect take_dialect_of_lists(TextReader& reader) {
  const std::optional<Dialect> stated = stated_dialect(reader);
  return stated ? *stated : dialect_of_lists(reader, reader.sample(Wait::forever));
}

GraphFile read_adjacency_list(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  std::string first;
  for_each_list(reader, take_dialect_of_lists(reader), [&](FieldCursor& fields) {
    first = next_filled(fields);
    if (first.empty()) return;
    // Lists are also written "1: 2 3", "1: 2, 3" and "1 -> 2 3".
    std::string_view head = first;
    std::string_view next;
    if (const std::size_t colon = head.find(':');
        colon != not_found && colon != 0 &&
        (colon + 1 == head.size() ||
         (is_blank(head[colon + 1]) && is_number(head.substr(0, colon))))) {
      next = trimmed(head.substr(colon + 1));
      head = head.substr(0, colon);
    }
    if (next.empty()) next = next_filled(fields);
    if (next == ":" || next == "->") next = next_filled(fields);
    const Vertex u = next.empty() ? graph.add_vertex(head, 0) : graph.key(head, 0);
    for (; !next.empty(); next = next_filled(fields)) {
      if (next.starts_with('{')) {
        reader.fail("networkx's multi-line lists are not supported: save it with write_edgelist");
      }
      graph.add({u, graph.key(next, 1)});
    }
  });
  graph.drop_mirror_images();
  return graph.finish();
}

GraphFile read_sif(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  const std::optional<Dialect> stated = stated_dialect(reader);
  // By its definition, one tab anywhere makes tabs the only delimiter.
  bool has_tabs = false;
  for (std::string_view rest = reader.sample(Wait::forever); !rest.empty() && !has_tabs;) {
    has_tabs = trimmed(take_line(rest)).find('\t') != not_found;
  }
  for_each_list(reader, stated.value_or(Dialect{has_tabs ? '\t' : ' '}), [&](FieldCursor& fields) {
    const std::string source(next_filled(fields));
    if (source.empty()) return;
    if (next_filled(fields).empty()) {
      graph.add_vertex(source, 0);
      return;
    }
    const Vertex u = graph.key(source, 0);
    std::string_view target = next_filled(fields);
    if (target.empty()) {
      reader.fail("a SIF row is \"source relation target...\", and this one has no target; if the ",
                  "file is an edge list, pass --format edgelist");
    }
    for (; !target.empty(); target = next_filled(fields)) graph.add({u, graph.key(target, 1)});
  });
  return graph.finish();
}

}  // namespace pathcount::io
