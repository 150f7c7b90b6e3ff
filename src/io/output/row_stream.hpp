// Rows on their way to a file: spelled on several threads, written in order, in bounded memory.
#pragma once

#include <functional>
#include <pathcount/run_options.hpp>

#include "io/output/output_file.hpp"
#include "io/output/text_buffer.hpp"

namespace pathcount::io {

class RowStream {
 public:
  /// put(out, first, last) spells those rows, and may run on several threads at once.
  using PutRows = std::function<void(TextBuffer&, std::size_t, std::size_t)>;

  RowStream(const std::string& path, RunOptions run);

  /// What is put here comes before any later rows.
  [[nodiscard]] TextBuffer& text() { return text_; }
  void put_rows(std::size_t rows, const PutRows& put);
  /// If part of the batch has gone out, so does the rest: a reader is never left with half a row.
  void end_batch();
  void flush();

  [[nodiscard]] OutputFile& file() { return file_; }
  [[nodiscard]] const RunOptions& run() const { return run_; }

 private:
  void put_pieces(std::size_t first, std::size_t last, std::size_t rows_per_piece,
                  const PutRows& put);

  RunOptions run_;
  OutputFile file_;
  TextBuffer text_;
  /// The bytes that have left `text_` since the last flush.
  std::size_t overflowed_ = 0;
};

}  // namespace pathcount::io
