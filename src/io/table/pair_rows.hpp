// The rows of a table of label pairs, read on all threads and handed over in order.
#pragma once

#include "io/table/row_scanner.hpp"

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

/// A sink that gives keys to text labels, as GraphBuilder does, so that those can be looked up on
/// all threads. It gets such keys in take_numbers too.
class KeySink : public PairSink {
 public:
  [[nodiscard]] virtual const TextPool& texts(std::size_t end) const = 0;
  virtual Vertex key(std::string_view label, std::size_t end) = 0;
  /// In place of take_numbers, if weights are read.
  virtual void take_weighted(std::span<const Edge> rows, std::span<const std::int64_t> weights) = 0;
};

class PairRows {
 public:
  /// With `whole_rows`, every row goes to take_labels.
  PairRows(TextReader& reader, TableLayout layout, bool whole_rows);
  PairRows(const PairRows&) = delete;
  PairRows& operator=(const PairRows&) = delete;
  ~PairRows() = default;

  /// Gives `sink` the rows at hand, and returns whether any came in time.
  bool read_some(PairSink& sink, Wait wait);
  /// Gives it all the rest. With `whole_rows`, it gets their weights.
  void read_all(KeySink& sink);

 private:
  void scan(std::string_view lines, ScannedRows& rows) const;
  void give_scanned(PairSink& sink, ScannedRows& rows);
  void give_keys_to_fresh_labels(ScannedRows& rows);
  void give_row(PairSink& sink) const;

  TextReader& reader_;
  TableLayout layout_;
  bool whole_rows_;
  RowScanner scanner_{reader_, layout_};
  KeySink* key_sink_ = nullptr;
  std::vector<ScannedRows> pieces_;
  Row row_;
};

}  // namespace pathcount::io
