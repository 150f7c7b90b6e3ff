// Each worker spells the next piece into a buffer of its own, waits until the pieces before it are
// out, and writes it while it is still in cache. A piece that outgrows the buffer takes its turn
// early, so long labels cost no memory.
#include "io/output/row_stream.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "base/run.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t text_capacity = std::size_t{1} << 16;
constexpr std::size_t piece_capacity = std::size_t{448} << 10;
/// The first rows of a batch show how many make a piece.
constexpr std::size_t sampled_rows = 256;
/// Writing takes one at a time, so more would only wait.
constexpr std::size_t most_spellers = 16;

/// Lets numbered pieces go in order.
class Turns {
 public:
  /// Returns false if the job was abandoned.
  bool wait_for(std::size_t piece) {
    std::size_t now = next_;
    for (; now < piece; now = next_) next_.wait(now);
    return now == piece;
  }
  void pass_on(std::size_t piece) {
    next_.compare_exchange_strong(piece, piece + 1);
    next_.notify_all();
  }
  void abandon() {
    next_ = SIZE_MAX;
    next_.notify_all();
  }

 private:
  std::atomic<std::size_t> next_ = 0;
};

}  // namespace

RowStream::RowStream(const std::string& path, RunOptions run)
    : run_(std::move(run)), file_(path), text_(text_capacity, [this](std::string_view bytes) {
        file_.write(bytes);
        overflowed_ += bytes.size();
      }) {}

void RowStream::flush() {
  text_.flush();
  overflowed_ = 0;
}

void RowStream::end_batch() {
  if (overflowed_ != 0) flush();
}

void RowStream::put_rows(std::size_t rows, const PutRows& put) {
  check_stop(run_);
  const std::size_t before = overflowed_ + text_.size();
  put(text_, 0, std::min(rows, sampled_rows));
  if (rows <= sampled_rows) return;
  const std::size_t row_bytes = (overflowed_ + text_.size() - before) / sampled_rows + 1;
  // Half a buffer, as later rows may be longer.
  const std::size_t rows_per_piece = piece_capacity / 2 / row_bytes + 1;
  if (rows <= rows_per_piece) return put(text_, sampled_rows, rows);
  flush();
  run_job(run_, [&] { put_pieces(sampled_rows, rows, rows_per_piece, put); });
}

void RowStream::put_pieces(std::size_t first, std::size_t last, std::size_t rows_per_piece,
                           const PutRows& put) {
  const std::size_t pieces = (last - first + rows_per_piece - 1) / rows_per_piece;
  const std::size_t workers = std::min({pieces, std::size_t{thread_count()}, most_spellers,
                                        std::max<std::size_t>(2, spare_memory() / piece_capacity)});
  Progress progress(run_, last - first);
  Turns turns;
  run_workers(workers, pieces, [&](std::size_t /*worker*/, TaskQueue& queue) {
    std::optional<std::size_t> piece;
    TextBuffer out(piece_capacity, [&](std::string_view bytes) {
      if (turns.wait_for(*piece)) file_.write(bytes);
    });
    try {
      while ((piece = queue.take())) {
        const std::size_t start = first + *piece * rows_per_piece;
        const std::size_t end = std::min(last, start + rows_per_piece);
        put(out, start, end);
        out.flush();
        turns.pass_on(*piece);
        progress.advance(end - start);
      }
    } catch (...) {
      turns.abandon();
      throw;
    }
  });
}

}  // namespace pathcount::io
