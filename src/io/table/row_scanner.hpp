// The fast path through a table of label pairs. A scanner changes nothing but its result, so many
// threads may use one. It stops at the first row of any unusual shape, which the general splitter
// then takes, so it never decides anything and never fails.
#pragma once

#include <pathcount/graph.hpp>
#include <span>

#include "base/buffer.hpp"
#include "io/table/table_layout.hpp"

namespace pathcount::io {

/// Rows on consecutive lines. An end is a key, as in GraphBuilder.
struct alignas(64) ScannedRows {
  std::size_t count = 0;
  std::size_t bytes = 0;
  Buffer<Edge> keys;
  Buffer<std::int64_t> weights;
  /// For each side, the labels that were not known, in order of appearance.
  std::array<TextPool, 2> fresh;
  /// The ends, each as 2 * row + end, that hold a number in `fresh` instead of a key.
  std::vector<std::uint32_t> fresh_ends;

  Vertex& end_at(std::uint32_t place) {
    return place % 2 == 0 ? keys[place / 2].u : keys[place / 2].v;
  }
};

class RowScanner {
 public:
  /// Takes only rows that start with two plain integers.
  RowScanner(const TextReader& reader, const TableLayout& layout)
      : reader_(reader), layout_(layout) {}

  /// Lets it take any labels, which it looks up in the pool for their end.
  void look_up_in(const TextPool& first, const TextPool& second) { pools_ = {&first, &second}; }
  void read_weights() { weighted_ = true; }
  [[nodiscard]] std::size_t side_of_end(std::size_t end) const {
    return pools_[0] == pools_[1] ? 0 : end;
  }

  /// Scans whole lines of the reader, to at most `most` rows.
  void scan(std::string_view lines, std::size_t most, ScannedRows& rows) const;

 private:
  void scan_numbers(std::string_view lines, ScannedRows& rows) const;
  void scan_labels(std::string_view lines, ScannedRows& rows) const;

  const TextReader& reader_;
  const TableLayout& layout_;
  std::array<const TextPool*, 2> pools_ = {};
  bool weighted_ = false;
};

/// The label in a field: "1 # why" has one label, and "1,2 # why" has two.
[[nodiscard]] std::string_view label_in(std::string_view field, const TextReader& reader,
                                        Dialect dialect);

/// The weight in a field of `row`. It may start a Python dictionary, as networkx writes them.
[[nodiscard]] std::string_view weight_in(std::string_view field, std::string_view row);

}  // namespace pathcount::io
