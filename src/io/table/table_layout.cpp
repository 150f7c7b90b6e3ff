#include "io/table/table_layout.hpp"

#include "io/limits.hpp"
#include "io/table/column_names.hpp"
#include "io/table/header_row.hpp"

namespace pathcount::io {
namespace {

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

    if (const HeaderRow header = find_header(reader_, rows_, known_);
        header.evidence != Evidence::none) {
      take_header(header.index, header.evidence);
      return layout_;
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
      const bool only_titles = known_ != nullptr && reader_.is_pipe() &&
                               rows_.size() <= limits::title_rows && sample.size() < (1 << 16) &&
                               std::none_of(rows_.begin(), rows_.end(),
                                            [&](const auto& r) { return has_a_label(r, *known_); });
      if (!only_titles || !reader_.extend(Wait::briefly)) return;
    }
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
      layout_.ends = plain_ends(reader_, data);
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
    // In "# Columns: source target", the words do not stand over their columns.
    if (header[0].ends_with(':')) return false;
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
