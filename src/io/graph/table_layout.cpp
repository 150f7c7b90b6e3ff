#include "io/graph/table_layout.hpp"

#include "io/graph/column_names.hpp"
#include "io/graph/sample_rows.hpp"
#include "io/limits.hpp"

namespace pathcount::io {
namespace {

bool is_name(std::string_view cell) {
  return !cell.empty() && !is_number(cell) && !is_missing_value(cell);
}

enum class Evidence { none, stated, certain_names, result_names, usual_names, only_text };

class LayoutFinder {
 public:
  LayoutFinder(TextReader& reader, bool weighted, const detail::LabelData* known)
      : reader_(reader), options_(reader.options()), weighted_(weighted), known_(known) {}

  TableLayout find() {
    const std::size_t picked = options_.columns.size();
    if (picked != 0 && picked != 2 && picked != 3) {
      reader_.fail_at(0, concat(reader_.flag("columns"),
                                " takes the columns of the two ends and, at most, of the weight"));
    }
    take_sample();
    if (rows_.empty()) return layout_;

    const std::size_t candidates = std::min(rows_.size(), limits::title_rows + 1);
    for (std::size_t row = 0; row < candidates && options_.header != false; ++row) {
      const Evidence evidence = header_evidence(row);
      if (evidence != Evidence::none) {
        take_header(row, evidence);
        return layout_;
      }
      if (is_surely_data(rows_[row]) || has_label_of_another(row)) break;
    }
    if (!options_.header && take_commented_header()) return layout_;
    if (!find_columns(reader_, {})) fail_to_find_columns(reader_, rows_[0].line, rows_[0].cells);
    pick_columns(nullptr, 0);
    check_data(0);
    layout_.may_have_header =
        !options_.header && known_ == nullptr && !doubt_first_row(reader_, rows_);
    return layout_;
  }

 private:
  void take_sample() {
    std::optional<Dialect> stated = stated_dialect(reader_);
    for (;;) {
      reader_.content_lines(Wait::forever);
      const std::size_t size = reader_.sample(known_ == nullptr ? Wait::forever : Wait::no).size();
      std::string_view sample = reader_.held_lines();
      if (size < sample.size()) sample = sample.substr(0, sample.find('\n', size) + 1);
      layout_.dialect = stated ? *stated : detect_dialect(reader_, sample);
      rows_ = split_sample(reader_, sample, layout_.dialect);
      if (sample.empty()) return;
      if (rows_.empty() && sample.find('"') == not_found) {
        reader_.consume(sample.size(), std::count(sample.begin(), sample.end(), '\n'));
        continue;
      }
      // What a pipe has sent may be only a title, or else a bad pair whose error is awaited.
      const bool only_titles =
          known_ != nullptr && reader_.is_pipe() && rows_.size() <= limits::title_rows &&
          sample.size() < (1 << 16) &&
          std::none_of(rows_.begin(), rows_.end(), [&](const auto& r) { return has_a_label(r); });
      if (!only_titles || !reader_.extend(Wait::briefly)) return;
    }
  }

  [[nodiscard]] bool has_a_label(const SampleRow& row) const {
    return is_number(row[0]) || std::any_of(row.cells.begin(), row.cells.end(), [&](const auto& c) {
             return known_->find(c, 0) || known_->find(c, 1);
           });
  }

  /// The columns of the ends where no name shows them.
  [[nodiscard]] std::array<std::size_t, 2> plain_ends(std::size_t first_data) const {
    if (const auto places = find_columns(reader_, {}); places && !places->empty()) {
      return {(*places)[0], (*places)[1]};
    }
    // A sheet may have empty columns at its left.
    std::size_t first = first_data < rows_.size() ? limits::columns : 0;
    for (std::size_t row = first_data; row < rows_.size(); ++row) {
      std::size_t column = 0;
      while (column < first && rows_[row][column].empty()) ++column;
      first = column;
    }
    return {first, first + 1};
  }

  [[nodiscard]] bool is_surely_data(const SampleRow& row) const {
    const auto [u, v] = plain_ends(0);
    if (known_ != nullptr && known_->find(row[u], 0) && known_->find(row[v], 1)) return true;
    return is_number(row[u]) && is_number(row[v]);
  }

  /// Whether the row shares an end with a later one of its own width, which no title does.
  [[nodiscard]] bool has_label_of_another(std::size_t index) const {
    const SampleRow& row = rows_[index];
    const auto ends = plain_ends(0);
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
    if (row.cells.size() > 2 && is_numbered_header(row.cells) && plain_ends(header + 1)[0] == 0) {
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
    const auto ends = plain_ends(header + 1);
    const bool text_below = any_below(
        header, ends, [](std::string_view label) { return !label.empty() && !is_number(label); });
    const bool numbers_below = !text_below && header + 1 < rows_.size();
    if (named && (titles_above || numbers_below) && !are_labels(header, named->columns)) {
      return Evidence::usual_names;
    }
    if (!titles_above) return Evidence::none;
    if (numbers_below && (known_ == nullptr || !has_a_label(row))) {
      // A row that lacks a value is broken, and no header.
      if (is_name(row[ends[0]]) || is_name(row[ends[1]])) return Evidence::only_text;
    }
    const auto weight = find_named_weight(row.cells);
    const bool names_weight =
        weight && *weight > ends[1] && any_below(header, {*weight, *weight}, is_number);
    return names_weight && !are_labels(header, ends) ? Evidence::usual_names : Evidence::none;
  }

  void pick_columns(const SampleRow* header, std::size_t first_data) {
    const std::span data = std::span(rows_).subspan(first_data);
    std::vector<std::string> names;
    if (header != nullptr) {
      const auto by_number = find_columns(reader_, {});
      if ((!by_number || by_number->empty()) && has_unnamed_row_numbers(reader_, *header, data)) {
        names.emplace_back();
      }
      names.insert(names.end(), header->cells.begin(), header->cells.end());
    }
    const std::vector<std::size_t> places = *find_columns(reader_, names);
    // Names with spaces, such as "From Node", do not stand over their columns.
    const auto narrower = [&](const SampleRow& row) { return row.cells.size() < names.size(); };
    if (layout_.dialect.delimiter == ' ' && !data.empty() &&
        std::all_of(data.begin(), data.end(), narrower)) {
      names.clear();
    }
    // A header that is known to be one may still be a line of sizes.
    if (names.size() > 1 && !is_number(names[0]) && places.empty())
      doubt_extra_fields(reader_, names.size(), data);
    if (!places.empty()) {
      layout_.ends = {places[0], places[1]};
    } else if (const auto named = find_named_ends(names)) {
      layout_.ends = named->columns;
      layout_.two_kinds = named->two_kinds;
    } else {
      layout_.ends = plain_ends(first_data);
      const std::size_t first = layout_.ends[0];
      if (names.size() > first + 2 && names[first].empty()) layout_.ends = {first + 1, first + 2};
      if (names.size() > first + 2 && is_index_name(names[first])) {
        reader_.fail_at(header->line,
                        concat("the header ", header->text, " does not show which columns",
                               " are the ends: name them with ", reader_.flag("columns")));
      }
    }
    layout_.weight =
        places.size() == 3
            ? places[2]
            : find_named_weight(names).value_or(std::max(layout_.ends[0], layout_.ends[1]) + 1);
    if (layout_.ends[0] == layout_.ends[1]) {
      reader_.fail_at(0, concat(reader_.flag("columns"), " names one column twice"));
    }
  }

  void check_data(std::size_t first_data) const {
    const std::span data = std::span(rows_).subspan(first_data);
    if (known_ == nullptr && options_.columns.empty())
      refuse_other_tables(reader_, data, layout_.ends);
    if (layout_.dialect.delimiter == ' ' && !options_.delimiter) doubt_widths(reader_, data);
  }

  /// As in "# time source target".
  bool take_commented_header() {
    Row comment;
    const std::string line = reader_.last_comment() + "\n";
    comment.assign(line, layout_.dialect);
    const SampleRow header{{comment.fields().begin(), comment.fields().end()},
                           in_quotes(reader_.last_comment())};
    if (header.cells.size() != rows_[0].cells.size() || !find_columns(reader_, header.cells))
      return false;
    if (options_.columns.empty() && !find_named_ends(header.cells)) return false;
    pick_columns(&header, 0);
    check_data(0);
    if (options_.columns.empty() && !has_plain_columns()) {
      reader_.note_at(0,
                      concat("the comment ", header.text, " is taken as a header", columns_text()));
    }
    return true;
  }

  [[nodiscard]] bool has_plain_columns() const {
    return layout_.ends == TableLayout().ends &&
           (!weighted_ || layout_.weight == TableLayout().weight);
  }

  [[nodiscard]] std::string columns_text() const {
    return concat(", with the ends in columns ", layout_.ends[0] + 1, " and ", layout_.ends[1] + 1,
                  weighted_ ? concat(" and the weight in column ", layout_.weight + 1) : "");
  }

  void take_header(std::size_t index, Evidence evidence) {
    const SampleRow& header = rows_[index];
    pick_columns(&header, index + 1);
    check_data(index + 1);
    if (index != 0) {
      reader_.note_at(rows_[0].line, concat("passed over the title ", rows_[0].text));
    }
    reader_.consume(header.bytes_through, header.lines_through);
    const auto [u, v] = layout_.ends;
    if (evidence == Evidence::certain_names && !is_number(header[u])) {
      layout_.certain_names = {std::string(header[u]), std::string(header[v])};
    }
    if (evidence == Evidence::stated && (!options_.columns.empty() || has_plain_columns())) return;
    std::string note = concat(header.text, " is taken as a header");
    if (header.cells.size() > 2 || !has_plain_columns()) note += columns_text();
    if (evidence == Evidence::stated) return reader_.note_at(header.line, note);
    note += concat(" (", reader_.flag("header"), " no reads it as a row)");
    const bool could_be_an_edge = evidence != Evidence::certain_names &&
                                  evidence != Evidence::result_names && known_ == nullptr &&
                                  index == 0 && !header[u].empty() && !header[v].empty() &&
                                  (!weighted_ || is_number(header[layout_.weight]));
    if (could_be_an_edge) {
      layout_.doubtful_header = {header.line,
                                 {std::string(header[u]), std::string(header[v])},
                                 std::string(header[layout_.weight]),
                                 evidence == Evidence::usual_names,
                                 note};
    } else {
      reader_.note_at(header.line, note);
    }
  }

  TextReader& reader_;
  const ReadOptions& options_;
  bool weighted_;
  const detail::LabelData* known_;
  std::vector<SampleRow> rows_;
  TableLayout layout_;
};

}  // namespace

TableLayout find_layout(TextReader& reader, bool weighted, const detail::LabelData* known) {
  return LayoutFinder(reader, weighted, known).find();
}

}  // namespace pathcount::io
