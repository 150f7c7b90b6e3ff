// Most large files are lines of two plain integers. Those are parsed eight digits at a time, in
// pieces shared among the threads. A piece stops at the first line of any other shape, which the
// general splitter then takes, so the fast path never decides anything.
#include "io/table/pair_rows.hpp"

#include <bit>
#include <cstring>

#include "base/parallel.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t piece_bytes = std::size_t{1} << 16;
constexpr std::size_t shortest_row = std::string_view("0 1\n").size();

/// Reads a plain_number at `at` and moves past it. Returns the limit or more if there is none.
inline std::uint64_t scan_number(const char*& at) {
  std::uint64_t word = 0;
  std::memcpy(&word, at, sizeof word);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  word ^= 0x3030303030303030;
  // The top bit of each byte above 9. A carry can only spoil bytes after the first such.
  const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0 || (*at == '0' && digits > 1)) return plain_number_limit;
  at += digits;
  word <<= 64 - 8 * digits;
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
  word = (word * 10000 + (word >> 32)) & 0xFFFFFFFF;
  for (; digits == 8 && is_digit(*at) && word < plain_number_limit; ++at) {
    word = 10 * word + (*at - '0');
  }
  return word;
}

struct PlainRun {
  std::size_t rows = 0;
  std::size_t bytes = 0;
};

/// Parses the plain rows that start `lines`, to at most `most` of them.
PlainRun scan_plain_rows(std::string_view lines, Dialect dialect, std::span<Edge> out) {
  const char delimiter = dialect.delimiter;
  const char other = delimiter == ' ' ? '\t' : dialect.or_spaces ? ' ' : delimiter;
  const char* const end = lines.data() + lines.size();
  const char* start = lines.data();
  std::size_t rows = 0;
  while (start != end && rows < out.size()) {
    const char* at = start;
    const std::uint64_t u = scan_number(at);
    const char gap = *at++;
    if (u >= plain_number_limit || (gap != delimiter && gap != other)) break;
    while (*at == ' ') ++at;
    const std::uint64_t v = scan_number(at);
    if (v >= plain_number_limit) break;
    if (*at == gap) {
      // A quote in a later field could hide the line's end.
      while (*at != '\n' && *at != '"' && *at != '\0') ++at;
    }
    if (*at != '\n') break;
    out[rows++] = {static_cast<Vertex>(u), static_cast<Vertex>(v)};
    start = at + 1;
  }
  return {rows, static_cast<std::size_t>(start - lines.data())};
}

}  // namespace

PairRows::PairRows(TextReader& reader, const TableLayout& layout, bool whole_rows)
    : reader_(reader),
      dialect_(layout.dialect),
      ends_(layout.ends),
      header_(layout.certain_names),
      has_fast_path_(!whole_rows && ends_[0] == 0 && ends_[1] == 1 &&
                     !is_digit(dialect_.delimiter)) {}

bool PairRows::read_some(PairSink& sink, Wait wait) {
  const std::string_view lines = reader_.content_lines(wait);
  if (lines.empty()) return false;
  const std::size_t line_before = reader_.line_number();
  const auto rest = [&] { return reader_.held_lines(); };
  if (has_fast_path_) {
    // A sample or a long line can leave far more than one read at hand.
    const std::size_t room = lines.size() / shortest_row + 1;
    if (scratch_.size() < room) scratch_ = Buffer<Edge>(room + room / 2);
    if (lines.size() > 2 * piece_bytes) read_plain_rows_in_parallel(sink, lines);
  }
  while (!rest().empty()) {
    if (has_fast_path_ && is_digit(rest()[0]) && read_plain_rows(sink, rest())) break;
    // A row may have to wait for its closing quote, but not once others have come.
    const bool first = reader_.line_number() == line_before;
    const std::size_t held = rest().size();
    if (!row_.read_one(reader_, dialect_, first ? wait : Wait::no)) return !first;
    if (!row_.empty()) give_row(sink);
    if (rest().size() >= held) break;
  }
  return true;
}

bool PairRows::read_plain_rows(PairSink& sink, std::string_view lines) {
  const PlainRun run = scan_plain_rows(lines, dialect_, scratch_);
  if (run.rows != 0) sink.take_numbers({scratch_.data(), run.rows});
  reader_.consume(run.bytes, run.rows);
  return run.bytes == lines.size();
}

void PairRows::read_plain_rows_in_parallel(PairSink& sink, std::string_view lines) {
  std::vector<std::size_t> starts{0};
  while (starts.back() < lines.size()) {
    starts.push_back(lines.find('\n', std::min(starts.back() + piece_bytes, lines.size() - 1)) + 1);
  }
  const auto room = [&](std::size_t piece) {
    return std::span(scratch_.data() + starts[piece] / shortest_row,
                     scratch_.data() + starts[piece + 1] / shortest_row);
  };
  std::vector<PlainRun> runs(starts.size() - 1);
  parallel_for(runs.size(), 1, [&](std::size_t piece, std::size_t /*end*/) {
    runs[piece] = scan_plain_rows(lines.substr(starts[piece], starts[piece + 1] - starts[piece]),
                                  dialect_, room(piece));
  });
  for (std::size_t piece = 0; piece < runs.size(); ++piece) {
    const PlainRun run = runs[piece];
    if (run.rows != 0) sink.take_numbers(room(piece).first(run.rows));
    reader_.consume(run.bytes, run.rows);
    if (starts[piece] + run.bytes != starts[piece + 1]) return;
  }
}

std::string_view PairRows::label(std::size_t end) const {
  std::string_view field = row_[ends_[end]];
  if (!reader_.options().comments || field.find('#') == not_found) return field;
  // "1 # why" has one label, and "1,2 # why" has two.
  std::string_view rest = field;
  const std::string_view first = take_word(rest);
  if (field == "#" && dialect_.delimiter == ' ') return {};
  return is_number(first) && take_word(rest) == "#" ? first : field;
}

void PairRows::give_row(PairSink& sink) const {
  const std::array labels{label(0), label(1)};
  for (std::size_t end = 0; end < 2; ++end) {
    if (!labels[end].empty()) continue;
    reader_.fail("a row needs two labels, but ", in_quotes(row_.text()), " has none in column ",
                 ends_[end] + 1, " (see ", reader_.flag("delimiter"), ", ", reader_.flag("columns"),
                 " and ", reader_.flag("skip"), ")");
  }
  if (labels[0] == header_[0] && labels[1] == header_[1]) {
    return reader_.note_at(reader_.line_number(),
                           "passed over the header again, as in joined files");
  }
  sink.take_labels(labels[0], labels[1], row_);
}

}  // namespace pathcount::io
