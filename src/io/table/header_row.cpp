#include "io/table/header_row.hpp"

#include "io/limits.hpp"
#include "io/table/column_names.hpp"

namespace pathcount::io {
namespace {

bool is_name(std::string_view cell) {
  return !cell.empty() && !is_number(cell) && !is_missing_value(cell);
}

class HeaderFinder {
 public:
  HeaderFinder(const TextReader& reader, std::span<const SampleRow> rows,
               const detail::LabelData* known)
      : reader_(reader), options_(reader.options()), rows_(rows), known_(known) {}

  [[nodiscard]] HeaderRow find() const {
    const std::size_t candidates = std::min(rows_.size(), limits::title_rows + 1);
    for (std::size_t row = 0; row < candidates && options_.header != false; ++row) {
      const Evidence evidence = header_evidence(row);
      if (evidence != Evidence::none) return {row, evidence};
      if (is_surely_data(rows_[row]) || has_label_of_another(row)) break;
    }
    return {};
  }

 private:
  [[nodiscard]] bool is_surely_data(const SampleRow& row) const {
    const auto [u, v] = plain_ends(reader_, rows_);
    if (known_ != nullptr && known_->find(row[u], 0) && known_->find(row[v], 1)) return true;
    return is_number(row[u]) && is_number(row[v]);
  }

  /// Whether the row shares an end with a later one of its own width, which no title does.
  [[nodiscard]] bool has_label_of_another(std::size_t index) const {
    const SampleRow& row = rows_[index];
    const auto ends = plain_ends(reader_, rows_);
    if (!find_columns(reader_, {}) || row.width() != rows_.back().width()) return false;
    return any_below(index, ends, [&](std::string_view label) {
      return !label.empty() && (label == row[ends[0]] || label == row[ends[1]]);
    });
  }

  /// Whether `test` holds for the cell in either of the columns `ends` of a row below `header`.
  template <class Test>
  [[nodiscard]] bool any_below(std::size_t header, std::array<std::size_t, 2> ends,
                               const Test& test) const {
    return std::any_of(rows_.begin() + header + 1, rows_.end(), [&](const SampleRow& row) {
      return test(row[ends[0]]) || test(row[ends[1]]);
    });
  }

  /// Whether the cells are of a kind with those below: "u v" over "w x", "v1 v2" over "v3 v4".
  [[nodiscard]] bool are_labels(std::size_t header, std::array<std::size_t, 2> ends) const {
    const std::string_view u = rows_[header][ends[0]];
    const std::string_view v = rows_[header][ends[1]];
    if (known_ != nullptr) return known_->find(u, 0) || known_->find(v, 1);
    if (header + 1 == rows_.size()) return u.size() <= 2;
    const std::string_view stem = u.substr(0, u.size() - 1);
    return any_below(header, ends, [&](std::string_view label) {
      if (label == u || label == v) return true;
      if (u.size() == 1) return label.size() == 1 && is_letter(label[0]);
      return v.starts_with(stem) && label.starts_with(stem) &&
             (label.size() == u.size() || is_number(label.substr(stem.size())));
    });
  }

  /// Whether the rows above `header` are of another shape than the table.
  [[nodiscard]] bool has_only_titles_above(std::size_t header) const {
    const std::size_t width = rows_[std::min(header + 1, rows_.size() - 1)].width();
    for (std::size_t row = 0; row < header; ++row) {
      const bool gap_below = rows_[header].line > rows_[row].line + header - row;
      if (rows_[row].width() == width && !gap_below) return false;
    }
    return true;
  }

  [[nodiscard]] Evidence header_evidence(std::size_t header) const {
    const SampleRow& row = rows_[header];
    if (!find_columns(reader_, {})) {
      return find_columns(reader_, row.cells) ? Evidence::stated : Evidence::none;
    }
    const bool titles_above = has_only_titles_above(header);
    if (options_.header == true) {
      const bool title = row.width() == 1 && header + 1 < rows_.size();
      return title ? Evidence::none : Evidence::stated;
    }
    if (row.cells.size() > 2 && is_numbered_header(row.cells) &&
        plain_ends(reader_, rows_.subspan(header + 1))[0] == 0) {
      return Evidence::certain_names;
    }
    // The header of this library's own results, even if "u" and "v" are vertices too.
    if (header == 0 && row[0] == "u" && row[1] == "v" && find_named_weight(row.cells) == 2) {
      return Evidence::result_names;
    }
    if (is_surely_data(row)) return Evidence::none;

    const auto named = find_named_ends(row.cells);
    if (named && named->certain) {
      const bool near_top = header <= 3 && !are_labels(header, named->columns);
      if (titles_above || near_top) return Evidence::certain_names;
    }
    const auto ends = plain_ends(reader_, rows_.subspan(header + 1));
    const bool text_below = any_below(
        header, ends, [](std::string_view label) { return !label.empty() && !is_number(label); });
    const bool numbers_below = !text_below && header + 1 < rows_.size();
    if (named && (titles_above || numbers_below) && !are_labels(header, named->columns)) {
      return Evidence::usual_names;
    }
    if (!titles_above) return Evidence::none;
    if (numbers_below && (known_ == nullptr || !has_a_label(row, *known_))) {
      // A row that lacks a value is broken, and no header.
      if (is_name(row[ends[0]]) || is_name(row[ends[1]])) return Evidence::only_text;
    }
    const auto weight = find_named_weight(row.cells);
    const bool names_weight =
        weight && *weight > ends[1] && any_below(header, {*weight, *weight}, is_number);
    return names_weight && !are_labels(header, ends) ? Evidence::usual_names : Evidence::none;
  }

  const TextReader& reader_;
  const ReadOptions& options_;
  std::span<const SampleRow> rows_;
  const detail::LabelData* known_;
};

}  // namespace

HeaderRow find_header(const TextReader& reader, std::span<const SampleRow> rows,
                      const detail::LabelData* known) {
  return HeaderFinder(reader, rows, known).find();
}

std::array<std::size_t, 2> plain_ends(const TextReader& reader, std::span<const SampleRow> data) {
  if (const auto places = find_columns(reader, {}); places && !places->empty()) {
    return {(*places)[0], (*places)[1]};
  }
  // A sheet may have empty columns at its left.
  std::size_t first = data.empty() ? 0 : limits::columns;
  for (const SampleRow& row : data) {
    std::size_t column = 0;
    while (column < first && row[column].empty()) ++column;
    first = column;
  }
  return {first, first + 1};
}

bool has_a_label(const SampleRow& row, const detail::LabelData& known) {
  return is_number(row[0]) ||
         std::any_of(row.cells.begin(), row.cells.end(),
                     [&](const auto& cell) { return known.find(cell, 0) || known.find(cell, 1); });
}

}  // namespace pathcount::io
