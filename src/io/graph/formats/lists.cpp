// Formats that list the neighbours of one vertex after another: adjacency lists, SIF and LGL.
#include <set>

#include "io/graph/edge_list/doubts.hpp"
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
    if (dialect.delimiter == ' ' && line->find(no_break_space) != not_found &&
        line->find_first_of(" \t\"") == not_found) {
      reader.fail(in_quotes(*line), " has no-break spaces, which part no labels");
    }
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

GraphFile finish_lists(GraphBuilder& graph) {
  GraphFile file = graph.finish();
  if (!graph.reader().options().note) return file;
  for (const LabelSide& side : detail::LabelData::of(file.labels).sides) {
    doubt_labels(graph.reader(), side);
  }
  return file;
}

/// Returns whether there is one. One that the options state is left to for_each_list.
bool take_sif_header(TextReader& reader, Dialect dialect) {
  if (reader.options().header) return *reader.options().header;
  Row row;
  row.assign(reader.content_lines(Wait::forever), dialect);
  if (!is_keyword(column_key(row[1]), {"interaction", "interactiontype", "relation", "type"}) ||
      !is_keyword(column_key(row[0]), {"source", "from", "node1", "nodea", "participanta"})) {
    return false;
  }
  reader.next_line();
  reader.note_at(reader.line_number(), "the row is taken as a header (--header no reads it)");
  return true;
}

}  // namespace

Dialect dialect_of_lists(const TextReader& reader, std::string_view sample) {
  // The delimiter is the one that the most rows have. Spaces may also be parts of labels.
  constexpr std::string_view delimiters = "\t;,|";
  std::array<std::size_t, delimiters.size()> rows_with{};
  std::size_t only_spaces = 0;
  for (std::size_t rows = 0; rows < 100 && !sample.empty();) {
    const std::string_view line = trimmed(take_line(sample));
    if (reader.is_comment(line)) continue;
    ++rows;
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

std::optional<bool> lists_name_only_heads(const TextReader& reader, std::string_view sample) {
  const Dialect dialect = dialect_of_lists(reader, sample);
  TextPool heads;
  TextPool neighbours;
  std::set<std::size_t> widths;
  bool only_numbers = true;
  for (Row row; !sample.empty();) {
    const std::string_view line = trimmed(take_line(sample));
    if (line.empty() || reader.is_comment(line)) continue;
    row.assign(line, dialect);
    if (row.empty()) continue;
    const std::string_view head = row[0].substr(0, row[0].size() - row[0].ends_with(':'));
    if (const std::size_t before = heads.size(); heads.intern(head) != before) return std::nullopt;
    widths.insert(row.size());
    if (heads.size() > 100 && widths.size() == 1) return std::nullopt;
    only_numbers &= plain_number(head).has_value();
    for (const std::string_view field : row.fields().subspan(1)) {
      neighbours.intern(field);
      only_numbers &= plain_number(field).has_value();
    }
  }
  // An edge list may have optional columns, but not many, and they do not name vertices.
  if (widths.size() < 3) return std::nullopt;
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    if (heads.find(neighbours[i])) continue;
    if (only_numbers && widths.size() > 3 && *widths.rbegin() > 5) return false;
    return std::nullopt;
  }
  return true;
}

bool looks_like_sif(const TextReader& reader, std::string_view sample) {
  std::size_t relations = 0;
  while (!sample.empty()) {
    std::string_view line = trimmed(take_line(sample));
    if (reader.is_comment(line)) continue;
    take_word(line);
    const std::string_view relation = take_word(line);
    if (relation.empty()) continue;
    const std::string_view target = take_word(line);
    if (!is_keyword(relation, {"pp", "pd"}) || target.empty()) return false;
    ++relations;
  }
  return relations > 1;
}

bool looks_like_lgl(std::string_view sample) {
  if (!sample.starts_with("# ")) return false;
  // It could be an edge list under comments, unless a row is too short or names a comment.
  TextPool heads;
  TextPool neighbours;
  bool has_short_row = false;
  for (std::string_view head; !sample.empty();) {
    std::string_view line = take_line(sample);
    const std::string_view first = take_word(line);
    const std::string_view second = take_word(line);
    if (first.empty()) continue;
    if (!take_word(line).empty()) return false;
    if (first == "#") {
      if (second.empty()) return false;
      heads.intern(head = second);
    } else {
      if (first == head || !(second.empty() || is_number(second))) return false;
      has_short_row |= second.empty();
      if (!is_number(first)) neighbours.intern(first);
    }
  }
  if (heads.size() < 2) return false;
  for (std::size_t i = 0; i < heads.size(); ++i) {
    if (neighbours.find(heads[i])) return true;
  }
  return has_short_row;
}

GraphFile read_lgl(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  std::optional<Vertex> head;
  while (auto line = reader.next_line()) {
    const std::string_view first = take_word(*line);
    if (first.empty()) continue;
    const std::string_view second = take_word(*line);
    if (first == "#" && !second.empty() && trimmed(*line).empty()) {
      head = graph.add_vertex(second, 0);
    } else if (first != "#" && head && trimmed(*line).empty()) {
      graph.add({*head, graph.key(first, 1)}, second.empty() ? 1 : graph.decimal_weight(second));
    } else if (head || !reader.is_comment(first)) {
      reader.fail(
          "LGL has \"# vertex\", and then \"neighbour [weight]\" on each line (see --format)");
    }
  }
  return graph.finish();
}

GraphFile read_adjacency_list(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  std::string first;
  std::size_t rows = 0;
  bool has_loop = false;
  std::string possible_title;
  for_each_list(reader, take_dialect_of_lists(reader), [&](FieldCursor& fields) {
    first = next_filled(fields);
    if (first.empty()) return;
    ++rows;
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
    if (rows == 1 && next.empty() && !is_number(head)) possible_title = head;
    const Vertex u = next.empty() ? graph.add_vertex(head, 0) : graph.key(head, 0);
    for (; !next.empty(); next = next_filled(fields)) {
      if (next.starts_with('{')) {
        reader.fail("networkx's multi-line lists are not supported: save it with write_edgelist");
      }
      graph.add({u, graph.key(next, 1)});
      if (next == possible_title) possible_title.clear();
      has_loop |= next == head && !graph.is_bipartite();
    }
  });
  if (!possible_title.empty()) {
    reader.note_at(0, concat("the first row, ", in_quotes(possible_title),
                             ", is read as a vertex with no edges; --skip passes over a title"));
  }
  graph.drop_mirror_images();
  GraphFile file = finish_lists(graph);
  if (has_loop && rows < file.labels.size()) {
    reader.warn_at(0,
                   "a row lists its own label, and some labels have no row: if these are users and "
                   "their items, pass --bipartite");
  }
  return file;
}

GraphFile read_sif(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  const std::optional<Dialect> stated = stated_dialect(reader);
  // By its definition, one tab anywhere makes tabs the only delimiter.
  bool has_tabs = false;
  for (std::string_view rest = reader.sample(Wait::forever); !rest.empty() && !has_tabs;) {
    has_tabs = trimmed(take_line(rest)).find('\t') != not_found;
  }
  const Dialect dialect = stated.value_or(Dialect{has_tabs ? '\t' : ' '});
  // Under a header, further columns describe the edge.
  const bool has_header = take_sif_header(reader, dialect);
  for_each_list(reader, dialect, [&](FieldCursor& fields) {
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
    const bool has_names = !is_number(source) && !is_number(target);
    graph.add({u, graph.key(target, 1)});
    while (!has_header && !(target = next_filled(fields)).empty()) {
      if (is_number(target) && (has_names || !plain_number(target))) {
        reader.fail(in_quotes(target), " may be a score and not a further target: to read three ",
                    "columns, pass --columns 1,3");
      }
      graph.add({u, graph.key(target, 1)});
    }
  });
  return finish_lists(graph);
}

}  // namespace pathcount::io
