// The top of any table: which row is its header, and which column each name stands over. Edge
// lists, pairs, arrays, ranges and points differ only in what their names and data look like.
#pragma once

#include "io/table/sample_rows.hpp"

namespace pathcount::io {

/// Why a row is a header.
enum class Evidence {
  none,
  stated,         ///< by the options
  certain_names,  ///< which label nothing
  result_names,   ///< those of this library's results
  usual_names,    ///< which may also be labels
  only_text,      ///< over rows of numbers
};

/// The first rows of one kind of table.
class TableTop {
 public:
  TableTop() = default;
  TableTop(const TableTop&) = delete;
  TableTop& operator=(const TableTop&) = delete;
  virtual ~TableTop() = default;

  /// Null if there is none. Rows are asked for in order, so a pipe need only send what is needed.
  virtual const SampleRow* top_row(std::size_t index) = 0;
  /// What the row shows by itself and those near it.
  [[nodiscard]] virtual Evidence evidence(std::size_t index) const = 0;
  /// Whether no header can follow it.
  [[nodiscard]] virtual bool is_data(std::size_t index) const = 0;
  /// Whether it is too narrow to be the header that the options promise.
  [[nodiscard]] virtual bool is_title(std::size_t index) const = 0;
};

struct HeaderRow {
  /// With no evidence, the row at which the search ended.
  std::size_t index = 0;
  Evidence evidence = Evidence::none;
};

[[nodiscard]] HeaderRow find_header(const TextReader& reader, TableTop& top);

/// Whether the row counts the columns from 0, as pandas heads a table that has no names. It leaves
/// the cells before `first` empty.
[[nodiscard]] bool numbers_the_columns(const SampleRow& row, std::size_t first);

/// Whether the first column only numbers the rows of `data`, and `header` has no cell for it, as R
/// and pandas write tables. Fails if it may as well be the last column that has no name.
[[nodiscard]] bool has_unnamed_row_numbers(const TextReader& reader, const SampleRow& header,
                                           std::span<const SampleRow> data);

/// Tells of the rows `above` a header, if there are any.
void note_titles(const TextReader& reader, std::span<const SampleRow> above);

}  // namespace pathcount::io
