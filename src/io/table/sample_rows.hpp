// The first rows of a table of label pairs, and the signs in them that it is something else.
#pragma once

#include <array>

#include "io/text/rows.hpp"

namespace pathcount::io {

struct SampleRow {
  std::vector<std::string> cells;
  std::string text;
  std::size_t line = 0;
  /// The bytes and lines of the sample through this row.
  std::size_t bytes_through = 0;
  std::size_t lines_through = 0;
  bool has_row_name = false;

  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  [[nodiscard]] std::size_t width() const {
    return std::count_if(cells.begin(), cells.end(), [](const auto& c) { return !c.empty(); });
  }
};

/// The rows with content that start `sample`, which is what `reader` would give next.
[[nodiscard]] std::vector<SampleRow> split_sample(const TextReader& reader, std::string_view sample,
                                                  Dialect dialect);

/// Fails for tables that would be misread as edges between the columns `ends`.
void refuse_other_tables(const TextReader& reader, std::span<const SampleRow> data,
                         std::array<std::size_t, 2> ends);

/// Warns of a first row that is kept although it has text over a column of numbers, and says if it
/// did.
bool doubt_first_row(const TextReader& reader, std::span<const SampleRow> data);

/// Whether the first column only numbers the rows of `data`, and `header` has no cell for it, as R
/// and pandas write tables. Fails if it may as well be the last column that has no name.
[[nodiscard]] bool has_unnamed_row_numbers(const TextReader& reader, const SampleRow& header,
                                           std::span<const SampleRow> data);

/// Warns of a row with more fields than its header has `names`: a delimiter inside a field.
void doubt_extra_fields(const TextReader& reader, std::size_t names,
                        std::span<const SampleRow> data);

/// Warns of space-separated rows of unequal width: labels with spaces, or adjacency lists.
void doubt_widths(const TextReader& reader, std::span<const SampleRow> data);

}  // namespace pathcount::io
