// A table of integers, perhaps under a title and a header: what arrays and ranges have in common.
#pragma once

#include <functional>

#include "io/text/rows.hpp"

namespace pathcount::io {

using Columns = std::optional<std::vector<std::size_t>>;

/// All columns but the first, if that has no name and `count` others do: pandas and R leave the
/// column of row numbers like that.
[[nodiscard]] Columns after_row_numbers(std::span<const std::string> names, std::size_t count);

class NumberTable {
 public:
  /// The columns that a header's usual names pick, if it has such names. They may pick none.
  using UsualColumns = std::function<Columns(std::span<const std::string>)>;

  /// Takes the title and header, and waits for the first row unless names have shown the header.
  NumberTable(TextReader& reader, const UsualColumns& usual_columns);

  /// Takes the next row, and returns whether one came in time.
  bool next(Wait wait);
  [[nodiscard]] const Row& row() const { return row_; }

  /// Those that the options or the header picked. If none did, every field counts.
  [[nodiscard]] const Columns& columns() const { return columns_; }
  /// Whether the first row has a cell under each name of a header of several.
  [[nodiscard]] bool has_named_columns() const {
    return row_waits_ && header_.names.size() > 1 &&
           header_.names.size() == row_.size() - (has_row_name() ? 1 : 0);
  }
  /// Whether the row starts with its own number, over which the header has no cell. next() drops
  /// it.
  [[nodiscard]] bool has_row_name() const;
  [[nodiscard]] bool has_lone_name() const { return header_.names.size() == 1; }
  [[noreturn]] void fail_to_pick(std::string_view what) const;

 private:
  struct TextRow {
    std::vector<std::string> names;
    std::string text;
    std::size_t line = 0;
    Dialect dialect;
  };

  [[nodiscard]] TextRow current_row() const;
  [[nodiscard]] bool is_data(const TextRow& row) const;
  [[nodiscard]] Columns columns_named_in(const TextRow& row, const UsualColumns& usual) const;
  void take_header(const std::vector<TextRow>& above, bool stated);
  [[noreturn]] void fail_as_data(const TextRow& row) const;

  TextReader& reader_;
  Row row_;
  bool row_waits_ = false;
  TextRow header_;
  Columns columns_;
  bool by_number_ = false;  ///< whether the options gave the columns' places
  std::optional<Dialect> dialect_;
};

}  // namespace pathcount::io
