#include "io/table/sample_rows.hpp"

namespace pathcount::io {
namespace {

/// The fields before any comment or dictionary of attributes.
std::size_t plain_width(const SampleRow& row) {
  const auto ends_fields = [](const std::string& cell) {
    return cell == "#" || cell.starts_with('{');
  };
  return std::find_if(row.cells.begin() + 1, row.cells.end(), ends_fields) - row.cells.begin();
}

/// Whether the rows are as wide as they are many, and either all 0 and 1 or symmetric.
bool looks_like_matrix(std::span<const SampleRow> data) {
  const auto is_bit = [](std::string_view cell) {
    const ParsedInteger parsed = parse_integer(cell);
    return parsed.fault == nullptr && (parsed.value == 0 || parsed.value == 1);
  };
  bool bits = true, symmetric = true;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].cells.size() < data.size()) return false;
    bits = bits && std::all_of(data[i].cells.begin() + 1, data[i].cells.end(), is_bit);
    for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && data[i][j] == data[j][i];
  }
  return data.size() >= 4 && (bits || symmetric);
}

}  // namespace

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
    rows.push_back({{row.fields().begin(), row.fields().end()},
                    in_quotes(first_line),
                    line,
                    at,
                    lines,
                    starts_with_row_name(first_line)});
  }
  return rows;
}

void refuse_other_tables(const TextReader& reader, std::span<const SampleRow> data,
                         std::array<std::size_t, 2> ends) {
  if (looks_like_matrix(data)) {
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

bool doubt_first_row(const TextReader& reader, std::span<const SampleRow> data) {
  const SampleRow& first = data[0];
  if (data.size() < 3 || std::any_of(first.cells.begin(), first.cells.end(), is_number))
    return false;
  for (std::size_t column = 0; column < std::min<std::size_t>(first.cells.size(), 100); ++column) {
    const auto numeric = [&](const SampleRow& row) { return is_number(row[column]); };
    if (first[column].empty() || !std::all_of(data.begin() + 1, data.end(), numeric)) continue;
    reader.warn_at(first.line, concat(first.text, " is read as an edge, but may be a header (",
                                      reader.flag("header"), " yes or no)"));
    return true;
  }
  return false;
}

bool has_unnamed_row_numbers(const TextReader& reader, const SampleRow& header,
                             std::span<const SampleRow> data) {
  bool quoted = true, rising = true;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (plain_width(data[i]) != header.cells.size() + 1 || !plain_number(data[i][0])) return false;
    quoted = quoted && data[i].has_row_name;
    rising = rising && (i == 0 || plain_number(data[i - 1][0]) < plain_number(data[i][0]));
  }
  if (data.empty() || header.cells.size() < 2) return false;
  if (quoted) return true;
  if (!rising || data.size() < 2) return false;
  reader.fail_at(header.line,
                 concat("the rows have a field more than the header ", header.text,
                        ", and the first may only number them: give the ends' places, as in ",
                        reader.flag("columns"), " 2,3"));
}

void doubt_extra_fields(const TextReader& reader, std::size_t names,
                        std::span<const SampleRow> data) {
  for (const SampleRow& row : data) {
    if (plain_width(row) <= names) continue;
    return reader.warn_at(
        row.line, concat("this row has ", plain_width(row), " fields and the header has ", names,
                         "; a field with the delimiter in it needs quotes"));
  }
}

void doubt_widths(const TextReader& reader, std::span<const SampleRow> data) {
  for (const SampleRow& row : data) {
    if (plain_width(row) == plain_width(data[0]) ||
        std::min(plain_width(row), plain_width(data[0])) < 2)
      continue;
    return reader.warn_at(
        row.line,
        concat(
            "this row has ", plain_width(row), " fields and ", data[0].text, " has ",
            plain_width(data[0]),
            "; only two are read as ends, so labels with spaces need quotes or another delimiter (",
            reader.flag("delimiter"), ")"));
  }
}

}  // namespace pathcount::io
