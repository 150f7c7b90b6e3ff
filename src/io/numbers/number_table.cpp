#include "io/numbers/number_table.hpp"

#include <numeric>

#include "io/limits.hpp"

namespace pathcount::io {
namespace {

/// Whether the row is mostly words, as a title or header is, and not a row with a bad value.
bool is_wordy(std::span<const std::string> row) {
  std::size_t words = 0;
  std::size_t others = 0;
  for (const std::string& cell : row) {
    if (cell.empty()) continue;
    const bool word = (is_letter(cell[0]) || (cell[0] & 0x80) != 0) && !is_number(cell) &&
                      !is_missing_value(cell);
    if (!word && words == 0) return false;
    ++(word ? words : others);
  }
  return words > others;
}

std::vector<std::size_t> columns_from_second(std::size_t count) {
  std::vector<std::size_t> columns(count);
  std::iota(columns.begin(), columns.end(), 1);
  return columns;
}

}  // namespace

Columns after_row_numbers(std::span<const std::string> names, std::size_t count) {
  if (names.size() != count + 1 || !names[0].empty() || is_number(names.back()))
    return std::nullopt;
  return columns_from_second(count);
}

NumberTable::NumberTable(TextReader& reader, const UsualColumns& usual_columns) : reader_(reader) {
  std::ignore = stated_dialect(reader);
  const std::optional<bool> stated = reader.options().header;
  const Columns by_number = find_columns(reader, {});
  by_number_ = by_number && !by_number->empty();
  if (by_number_) columns_ = by_number;

  std::vector<TextRow> above;
  // The first row that is bad data unless a header follows. Its writer may be awaiting an answer.
  std::optional<std::size_t> doubtful;
  while (above.size() <= limits::title_rows &&
         row_.read(reader, std::nullopt, doubtful ? Wait::briefly : Wait::forever)) {
    const TextRow row = current_row();
    const Columns named = stated == false ? std::nullopt : columns_named_in(row, usual_columns);
    if (named || (stated == true && by_number)) {
      if (!columns_ && named && !named->empty()) columns_ = named;
      above.push_back(row);
      take_header(above, stated || !by_number);
      if (!columns_) row_waits_ = row_.read(reader, std::nullopt, Wait::forever);
      return;
    }
    if (stated == false || is_data(row)) {
      row_waits_ = true;
      if (columns_) {
        dialect_ = row.dialect;
        row_.assign(row_.text(), row.dialect);
      }
      break;
    }
    if (is_wordy(row.names)) {
      doubtful.reset();
    } else if (!doubtful) {
      doubtful = above.size();
    }
    above.push_back(row);
  }
  if (!by_number && (row_waits_ || !above.empty())) {
    fail_to_find_columns(reader, above.empty() ? reader.line_number() : above.back().line,
                         above.empty() ? current_row().names : above.back().names);
  }
  if (above.empty()) return;
  if (doubtful || !row_waits_) fail_as_data(above[doubtful.value_or(0)]);
  take_header(above, false);
}

NumberTable::TextRow NumberTable::current_row() const {
  const std::string_view text = row_.text();
  TextRow row{{}, in_quotes(text), reader_.line_number(), dialect_of_numbers(text)};
  // Names may have spaces, and a picked column must stay in its place when a cell is empty.
  if (row.dialect.delimiter == ' ' && trimmed(text).find('\t') != not_found) row.dialect = {'\t'};
  if (reader_.options().delimiter) row.dialect = {*reader_.options().delimiter};
  Row by_tabs;
  const bool all_numbers = std::all_of(row_.fields().begin(), row_.fields().end(), is_number);
  const bool by_dialect = row.dialect.delimiter == '\t' && !all_numbers;
  if (by_dialect) by_tabs.assign(text, row.dialect);
  const auto fields = by_dialect ? by_tabs.fields() : row_.fields();
  row.names.assign(fields.begin(), fields.begin() + std::min<std::size_t>(fields.size(), 1000));
  return row;
}

bool NumberTable::is_data(const TextRow& row) const {
  if (!columns_) {
    return std::all_of(row.names.begin(), row.names.end(),
                       [](const std::string& cell) { return cell.empty() || is_number(cell); });
  }
  return columns_->front() < row.names.size() && is_number(row.names[columns_->front()]);
}

Columns NumberTable::columns_named_in(const TextRow& row, const UsualColumns& usual) const {
  if (!find_columns(reader_, {})) return find_columns(reader_, row.names);
  if (Columns named = usual(row.names)) return named;
  if (!is_numbered_header(row.names)) return std::nullopt;
  return columns_from_second(row.names.size() - 1);
}

void NumberTable::take_header(const std::vector<TextRow>& above, bool stated) {
  header_ = above.back();
  if (columns_ && header_.dialect.delimiter != ' ') dialect_ = header_.dialect;
  if (above.size() > 1) {
    reader_.note_at(above[0].line, concat("passed over the title ", above[0].text));
  }
  if (stated) return;
  std::string read;
  if (columns_ && !by_number_ && columns_->size() < header_.names.size()) {
    for (const std::size_t column : *columns_)
      read += concat(read.empty() ? ", to read columns " : ",", column + 1);
  }
  reader_.note_at(header_.line, concat(header_.text, " is taken as a header", read));
}

bool NumberTable::next(Wait wait) {
  if (!std::exchange(row_waits_, false) && !row_.read(reader_, dialect_, wait)) return false;
  if (has_row_name()) row_.drop_first();
  if (columns_ && !by_number_ && row_.size() > header_.names.size()) {
    reader_.fail("this row has ", row_.size(), " fields and the header has ", header_.names.size(),
                 " (", reader_.flag("columns"), " picks columns by number)");
  }
  return true;
}

bool NumberTable::has_row_name() const {
  return !by_number_ && !header_.names.empty() && row_.size() == header_.names.size() + 1 &&
         starts_with_row_name(row_.text()) && !row_.text().ends_with('"');
}

void NumberTable::fail_as_data(const TextRow& row) const {
  const auto bad = std::find_if(row.names.begin(), row.names.end(), [](const std::string& cell) {
    return !cell.empty() && !is_number(cell);
  });
  reader_.fail_at(row.line,
                  concat(bad == row.names.end() ? row.text : in_quotes(*bad), " is not a number (",
                         reader_.flag("skip"), " passes over a title; ", reader_.flag("columns"),
                         " picks columns)"));
}

void NumberTable::fail_to_pick(std::string_view what) const {
  reader_.fail_at(header_.line, concat("the header ", header_.text, " does not show where ", what,
                                       ": say so with ", reader_.flag("columns")));
}

}  // namespace pathcount::io
