#include "io/table/header_row.hpp"

#include "io/limits.hpp"

namespace pathcount::io {

HeaderRow find_header(const TextReader& reader, TableTop& top) {
  const std::optional<bool> stated = reader.options().header;
  const bool columns_are_named = !find_columns(reader, {});
  std::size_t index = 0;
  for (; index <= limits::title_rows; ++index) {
    const SampleRow* const row = top.top_row(index);
    if (row == nullptr || stated == false) break;
    if (columns_are_named) {
      if (find_columns(reader, row->cells)) return {index, Evidence::stated};
    } else if (stated == true) {
      if (!top.is_title(index)) return {index, Evidence::stated};
    } else if (const Evidence evidence = top.evidence(index); evidence != Evidence::none) {
      return {index, evidence};
    }
    if (top.is_data(index)) break;
  }
  return {index, Evidence::none};
}

bool numbers_the_columns(const SampleRow& row, std::size_t first) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (i < first ? !row[i].empty() : plain_number(row[i]) != i - first) return false;
  }
  return row.cells.size() > first;
}

bool has_unnamed_row_numbers(const TextReader& reader, const SampleRow& header,
                             std::span<const SampleRow> data) {
  bool quoted = true, rising = true;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const SampleRow& row = data[i];
    if (row.plain_width() != header.cells.size() + 1 || !plain_number(row[0])) return false;
    quoted = quoted && row.start.starts_with('"');
    rising = rising && (i == 0 || plain_number(data[i - 1][0]) < plain_number(row[0]));
  }
  if (data.empty()) return false;
  // One name may also head rows of several values, which a program quotes all alike.
  if (header.cells.size() == 1) return quoted && !data[0].start.ends_with('"');
  if (quoted) return true;
  if (!rising || data.size() < 2) return false;
  reader.fail_at(header.line,
                 concat("the rows have a field more than the header ", header.text(),
                        ", and the first may only number them: give the ends' places, as in ",
                        reader.flag("columns"), " 2,3"));
}

void note_titles(const TextReader& reader, std::span<const SampleRow> above) {
  if (above.empty()) return;
  reader.note_at(above[0].line, concat("passed over the title ", above[0].text()));
}

}  // namespace pathcount::io
