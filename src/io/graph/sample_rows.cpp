#include "io/graph/sample_rows.hpp"

namespace pathcount::io {

std::vector<SampleRow> split_sample(const TextReader& reader, std::string_view sample,
                                    Dialect dialect) {
  constexpr std::size_t most_rows = 200;
  std::vector<SampleRow> rows;
  Row row;
  for (std::size_t at = 0, lines = 0; at < sample.size() && rows.size() < most_rows;) {
    std::string_view rest = sample.substr(at);
    FieldCursor cursor(rest, dialect);
    const std::string_view first_line = trimmed(take_line(rest));
    const bool comment = reader.is_comment(first_line);
    if (!comment) row.assign(cursor);
    if (cursor.fault() != FieldCursor::Fault::none) break;
    const std::size_t line = reader.line_number() + lines + 1;
    at += cursor.length();
    lines += cursor.line_count();
    if (comment || row.empty()) continue;
    rows.push_back(
        {{row.fields().begin(), row.fields().end()}, in_quotes(first_line), line, at, lines});
  }
  return rows;
}

void refuse_other_tables(const TextReader& reader, std::span<const SampleRow> data,
                         std::array<std::size_t, 2> ends) {
  const auto is_bit = [](std::string_view cell) {
    const ParsedInteger parsed = parse_integer(cell);
    return parsed.fault == nullptr && (parsed.value == 0 || parsed.value == 1);
  };
  const auto is_matrix_row = [&](const SampleRow& row) {
    return row.cells.size() >= data.size() &&
           std::all_of(row.cells.begin() + 1, row.cells.end(), is_bit);
  };
  if (data.size() >= 4 && std::all_of(data.begin(), data.end(), is_matrix_row)) {
    reader.fail_at(data[0].line, concat("this looks like an adjacency matrix: save it as Matrix "
                                        "Market, or confirm an edge list with ",
                                        reader.flag("columns"), " 1,2"));
  }
  // Arrows, and the relations of Cytoscape's SIF files.
  const auto has_relation = [&](const SampleRow& row) {
    return !row[ends[1] + 1].empty() &&
           is_keyword(row[ends[1]],
                      {"-", "--", "->", "-->", "<->", "=>", "→", "pp", "pd", "interacts",
                       "interacts with", "interacts_with", "interacts-with"});
  };
  if (!data.empty() && std::all_of(data.begin(), data.end(), has_relation)) {
    reader.fail_at(
        data[0].line,
        concat(in_quotes(data[0][ends[1]]), " looks like a relation, not a vertex: pass ",
               reader.flag("columns"), " ", ends[0] + 1, ",", ends[1] + 2));
  }
}

void doubt_first_row(const TextReader& reader, std::span<const SampleRow> data) {
  const SampleRow& first = data[0];
  if (data.size() < 3 || std::any_of(first.cells.begin(), first.cells.end(), is_number)) return;
  for (std::size_t column = 0; column < std::min<std::size_t>(first.cells.size(), 100); ++column) {
    const auto numeric = [&](const SampleRow& row) { return is_number(row[column]); };
    if (first[column].empty() || !std::all_of(data.begin() + 1, data.end(), numeric)) continue;
    return reader.note_at(first.line,
                          concat(first.text, " is read as an edge, but may be a header (",
                                 reader.flag("header"), " yes or no)"));
  }
}

void doubt_widths(const TextReader& reader, std::span<const SampleRow> data) {
  const auto width = [](const SampleRow& row) {
    const auto ends_fields = [](const std::string& cell) {
      return cell == "#" || cell.starts_with('{');
    };
    return std::find_if(row.cells.begin() + 1, row.cells.end(), ends_fields) - row.cells.begin();
  };
  for (const SampleRow& row : data) {
    if (width(row) == width(data[0]) || std::min(width(row), width(data[0])) < 2) continue;
    return reader.note_at(
        row.line,
        concat(
            "this row has ", width(row), " fields and ", data[0].text, " has ", width(data[0]),
            "; only two are read as ends, so labels with spaces need quotes or another delimiter (",
            reader.flag("delimiter"), ")"));
  }
}

}  // namespace pathcount::io
