// The text at hand is cut into pieces, which the threads scan while one of them reads and unpacks
// what follows. They only look labels up. New ones are gathered for each piece and added afterwards
// in the file's order, so that their numbers do not depend on the threads.
#include "io/table/pair_rows.hpp"

#include "base/parallel.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 16;

/// Where each piece of `lines` starts, and then their end.
std::vector<std::size_t> piece_starts(std::string_view lines) {
  std::vector<std::size_t> starts{0};
  while (starts.back() < lines.size()) {
    starts.push_back(lines.find('\n', std::min(starts.back() + piece_bytes, lines.size() - 1)) + 1);
  }
  return starts;
}

}  // namespace

PairRows::PairRows(TextReader& reader, TableLayout layout, bool whole_rows)
    : reader_(reader), layout_(std::move(layout)), whole_rows_(whole_rows) {
  if (whole_rows) scanner_.read_weights();
  reader.read_for(thread_count());
}

void PairRows::read_all(KeySink& sink) {
  key_sink_ = &sink;
  scanner_.look_up_in(sink.texts(0), sink.texts(1));
  while (read_some(sink, Wait::forever)) {
  }
}

void PairRows::scan(std::string_view lines, ScannedRows& rows) const {
  constexpr std::size_t shortest_row = std::string_view("0 1\n").size();
  scanner_.scan(lines, std::min(lines.size(), piece_bytes) / shortest_row + 1, rows);
}

bool PairRows::read_some(PairSink& sink, Wait wait) {
  const std::string_view lines = reader_.content_lines(wait);
  if (lines.empty()) return false;
  const std::uint64_t origin = reader_.consumed();
  const std::vector<std::size_t> starts = piece_starts(lines);
  const std::size_t count = starts.size() - 1;
  pieces_.resize(std::max(pieces_.size(), count));
  const std::size_t reads = count > 1 ? 1 : 0;
  parallel_for(reads + count, 1, [&](std::size_t task, std::size_t /*end*/) {
    if (task < reads) return reader_.read_ahead();
    const std::size_t piece = task - reads;
    scan(lines.substr(starts[piece], starts[piece + 1] - starts[piece]), pieces_[piece]);
  });

  const auto done = [&] { return reader_.consumed() - origin; };
  for (std::size_t piece = 0; piece < count; ++piece) {
    // A piece may start inside a row that spans lines.
    if (done() == starts[piece]) give_scanned(sink, pieces_[piece]);
    while (done() < starts[piece + 1]) {
      // A row may have to wait for its closing quote, but not once others have come.
      const bool first = done() == 0;
      if (!row_.read_one(reader_, layout_.dialect, first ? wait : Wait::no)) return !first;
      if (!row_.empty()) give_row(sink);
      if (done() >= starts[piece + 1]) break;
      scan(reader_.held_lines().substr(0, starts[piece + 1] - done()), pieces_[piece]);
      give_scanned(sink, pieces_[piece]);
    }
  }
  return true;
}

void PairRows::give_scanned(PairSink& sink, ScannedRows& rows) {
  if (rows.count == 0) return;
  if (!rows.fresh_ends.empty()) give_keys_to_fresh_labels(rows);
  const std::span<const Edge> keys(rows.keys.data(), rows.count);
  if (whole_rows_) {
    key_sink_->take_weighted(keys, {rows.weights.data(), rows.count});
  } else {
    sink.take_numbers(keys);
  }
  reader_.consume(rows.bytes, rows.count);
}

void PairRows::give_keys_to_fresh_labels(ScannedRows& rows) {
  constexpr std::size_t look_ahead = 16;
  std::array<std::vector<Vertex>, 2> keys;
  for (std::size_t side = 0; side < 2; ++side) {
    const TextPool& fresh = rows.fresh[side];
    const TextPool& known = key_sink_->texts(side);
    keys[side].resize(fresh.size());
    for (std::size_t i = 0; i < fresh.size(); ++i) {
      if (i + look_ahead < fresh.size()) known.prefetch(fresh[i + look_ahead]);
      keys[side][i] = key_sink_->key(fresh[i], side);
    }
  }
  for (const std::uint32_t place : rows.fresh_ends) {
    Vertex& end = rows.end_at(place);
    end = keys[scanner_.side_of_end(place % 2)][end];
  }
}

void PairRows::give_row(PairSink& sink) const {
  std::array<std::string_view, 2> labels;
  for (std::size_t end = 0; end < 2; ++end) {
    labels[end] = label_in(row_[layout_.ends[end]], reader_, layout_.dialect);
    if (!labels[end].empty()) continue;
    reader_.fail("a row needs two labels, but ", in_quotes(row_.text()), " has none in column ",
                 layout_.ends[end] + 1, " (see ", reader_.flag("delimiter"), ", ",
                 reader_.flag("columns"), " and ", reader_.flag("skip"), ")");
  }
  if (labels[0] == layout_.certain_names[0] && labels[1] == layout_.certain_names[1]) {
    return reader_.note_at(reader_.line_number(),
                           "passed over the header again, as in joined files");
  }
  sink.take_labels(labels[0], labels[1], row_);
}

}  // namespace pathcount::io
