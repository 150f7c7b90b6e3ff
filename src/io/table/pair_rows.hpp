// The rows of a table of label pairs, with a fast path for plain integers.
#pragma once

#include <pathcount/graph.hpp>
#include <span>

#include "base/buffer.hpp"
#include "io/table/table_layout.hpp"

namespace pathcount::io {

class PairSink {
 public:
  PairSink() = default;
  PairSink(const PairSink&) = delete;
  PairSink& operator=(const PairSink&) = delete;
  virtual ~PairSink() = default;

  /// Rows of two plain integers, one on each line after the reader's last.
  virtual void take_numbers(std::span<const Edge> rows) = 0;
  /// The reader's last row.
  virtual void take_labels(std::string_view u, std::string_view v, const Row& row) = 0;
};

class PairRows {
 public:
  /// With `whole_rows`, every row goes to take_labels.
  PairRows(TextReader& reader, const TableLayout& layout, bool whole_rows);

  /// Gives `sink` the rows at hand, and returns whether any came in time.
  bool read_some(PairSink& sink, Wait wait);

 private:
  void read_plain_rows_in_parallel(PairSink& sink, std::string_view lines);
  /// Returns whether it took all of `lines`.
  bool read_plain_rows(PairSink& sink, std::string_view lines);
  void give_row(PairSink& sink) const;
  [[nodiscard]] std::string_view label(std::size_t end) const;

  TextReader& reader_;
  Dialect dialect_;
  std::array<std::size_t, 2> ends_;
  std::array<std::string, 2> header_;
  bool has_fast_path_;
  Row row_;
  Buffer<Edge> scratch_;
};

}  // namespace pathcount::io
