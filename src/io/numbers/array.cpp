#include <pathcount/array_input.hpp>

#include "io/numbers/number_table.hpp"

namespace pathcount {
namespace io {
namespace {

Columns value_column(std::span<const std::string> names) {
  if (Columns second = after_row_numbers(names, 1)) return second;
  // A lone name may head rows of many values.
  if (names.size() == 1 && is_keyword(names[0], {"value", "values"}))
    return std::vector<std::size_t>();
  if (std::any_of(names.begin(), names.end(), is_number)) return std::nullopt;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (is_keyword(column_key(names[column]), {"value", "val"})) return {{column}};
  }
  return std::nullopt;
}

/// Whether the line is "1,234" or "-12,345,678".
bool has_thousands_commas(std::string_view line) {
  if (line.starts_with('-')) line.remove_prefix(1);
  const std::size_t lead = line.find(',');
  if (lead == 0 || lead > 3 || line[0] == '0' || line.size() % 4 != lead) return false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (i % 4 == lead ? line[i] != ',' : !is_digit(line[i])) return false;
  }
  return true;
}

class ArrayLines {
 public:
  explicit ArrayLines(TextReader& reader) : reader_(reader) {}

  void add_value(std::string_view field) {
    const std::int64_t value = reader_.integer(field, "the value");
    reader_.make_room(values_, 1);
    values_.push_back(value);
  }

  void add_line(std::string_view line) {
    const std::size_t before = values_.size();
    FieldCursor cursor = fields_of_numbers(reader_, line);
    bool after_gap = false;
    while (const auto field = cursor.next()) {
      if (after_gap && !field->empty()) reader_.fail("a cell between two values is empty");
      after_gap = field->empty() && values_.size() != before;
      if (!field->empty()) add_value(*field);
    }
    if (cursor.fault() != FieldCursor::Fault::none) reader_.fail("a quote is not closed");
    if (values_.size() == before) {
      // This is how pandas writes a missing value in a table of one column.
      if (line == "\"\"")
        reader_.warn_at(reader_.line_number(),
                        "an empty cell is passed over, so later values move up");
      return;
    }
    if (++lines_ == 1 && values_.size() == 1) lone_first_line_ = reader_.line_number();
    if (values_.size() == before + 1) return;
    if (!has_thousands_commas(trimmed(line))) {
      has_plain_lists_ = true;
    } else if (doubtful_line_ == 0) {
      doubtful_line_ = reader_.line_number();
      doubtful_text_ = in_quotes(line);
    }
  }

  std::vector<std::int64_t> finish(bool has_lone_name) {
    if (has_lone_name && lines_ > 1 && values_.size() > lines_) {
      reader_.warn_at(0, concat("the header has one name, but ", lines_, " rows are read as ",
                                values_.size(), " values (see ", reader_.flag("delimiter"), " and ",
                                reader_.flag("columns"), ")"));
    }
    if (doubtful_line_ != 0 && lines_ > 1 && !has_plain_lists_ && !reader_.options().delimiter) {
      reader_.fail_at(doubtful_line_,
                      concat(doubtful_text_, " may be one number or several: remove thousands ",
                             "separators, or pass ", reader_.flag("delimiter"), " comma"));
    }
    if (lone_first_line_ != 0 && values_.size() > 2 && !reader_.options().header &&
        std::cmp_equal(values_[0], values_.size() - 1)) {
      reader_.warn_at(
          lone_first_line_,
          concat(values_[0], " is read as a value, but looks like their number; if so, pass ",
                 reader_.flag("header"), " yes"));
    }
    return std::move(values_);
  }

 private:
  TextReader& reader_;
  std::vector<std::int64_t> values_;
  std::size_t lines_ = 0;
  std::size_t lone_first_line_ = 0;
  bool has_plain_lists_ = false;
  std::size_t doubtful_line_ = 0;
  std::string doubtful_text_;
};

}  // namespace
}  // namespace io

std::vector<std::int64_t> read_array(const Input& input, const ReadOptions& options) {
  io::TextReader reader(input, options);
  reader.allow_long_lines();
  io::NumberTable table(reader, io::value_column);
  if (!table.columns() && table.has_named_columns()) table.fail_to_pick("the values are");
  io::ArrayLines array(reader);
  const io::Columns columns =
      !table.columns() && table.has_row_name() ? std::vector<std::size_t>{0} : table.columns();
  if (columns) {
    std::size_t total_line = 0;
    while (table.next(io::Wait::forever)) {
      for (const std::size_t column : *columns) array.add_value(table.row()[column]);
      total_line =
          io::is_keyword(table.row()[0], {"total", "grand total"}) ? reader.line_number() : 0;
    }
    if (total_line != 0)
      reader.warn_at(total_line, "this looks like a row of totals, but is read as a value");
  } else if (table.next(io::Wait::forever)) {
    // A line may have more fields than a row keeps.
    array.add_line(table.row().text());
    while (const auto line = reader.next_content_line()) array.add_line(*line);
  }
  return array.finish(table.has_lone_name());
}

}  // namespace pathcount
