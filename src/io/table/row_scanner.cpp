#include "io/table/row_scanner.hpp"

#include <bit>
#include <cstring>

namespace pathcount::io {
namespace {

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

/// The first byte from `at` on that is `one`, `other`, a line end or a lower control character.
inline const char* next_stop(const char* at, char one, char other) {
  using Bytes [[gnu::vector_size(16)]] = unsigned char;
  static_assert(sizeof(Bytes) <= TextReader::padding);
  for (;; at += sizeof(Bytes)) {
    Bytes bytes;
    std::memcpy(&bytes, at, sizeof bytes);
    const auto stops = (bytes == static_cast<unsigned char>(one)) |
                       (bytes == static_cast<unsigned char>(other)) | (bytes <= '\r');
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(stops);
    if ((low | high) == 0) continue;
    const std::uint64_t half = low != 0 ? low : high;
    const int bit =
        std::endian::native == std::endian::big ? std::countl_zero(half) : std::countr_zero(half);
    return at + (low != 0 ? 0 : 8) + bit / 8;
  }
}

/// Splits one line just as FieldCursor does, or finds it unusual.
class QuickCursor {
 public:
  QuickCursor(const char* line, Dialect dialect) : at_(line), dialect_(dialect) {}

  /// Empty after the last field.
  [[gnu::always_inline]] std::string_view next() {
    const char delimiter = dialect_.delimiter;
    while (*at_ == ' ' || (*at_ == '\t' && delimiter == ' ')) ++at_;
    std::string_view field;
    if (*at_ == '"') {
      field = {at_ + 1, next_stop(at_ + 1, '"', '"')};
      at_ += field.size() + 1;
      if (*at_ != '"') return give_up();
      ++at_;
    } else {
      field = {at_, next_stop(at_, delimiter, dialect_.or_spaces ? ' ' : delimiter)};
      at_ += field.size();
      // Only a space, or a byte of a no-break space, can be left to trim.
      const auto may_pad = [](char c) { return static_cast<signed char>(c) <= ' '; };
      if (!field.empty() && (may_pad(field.front()) || may_pad(field.back())))
        field = trimmed(field);
    }
    if (*at_ == '\n') return field;
    if (*at_ != delimiter && (*at_ != '\t' || delimiter != ' ')) return give_up();
    if (dialect_.doubled && *++at_ != delimiter) return give_up();
    ++at_;
    return field;
  }

  /// The end of the line, or null if the row is unusual.
  const char* finish() {
    // A quote in a later field could hide the line's end.
    while (*at_ != '\n') {
      const char* stop = next_stop(at_, '"', '"');
      while (*stop == '\t') stop = next_stop(stop + 1, '"', '"');
      if (*stop == '\n') return stop;
      while (at_ <= stop && *at_ != '\n' && is_usual_) next();
      if (!is_usual_) break;
    }
    return is_usual_ ? at_ : nullptr;
  }

 private:
  std::string_view give_up() {
    is_usual_ = false;
    at_ = "\n               ";
    return {};
  }

  const char* at_;
  Dialect dialect_;
  bool is_usual_ = true;
};

}  // namespace

void RowScanner::scan(std::string_view lines, std::size_t most, ScannedRows& rows) const {
  if (rows.keys.size() < most) {
    rows.keys = Buffer<Edge>(most);
    if (weighted_) rows.weights = Buffer<std::int64_t>(most);
  }
  rows.count = rows.bytes = 0;
  for (TextPool& pool : rows.fresh) pool.clear();
  rows.fresh_ends.clear();
  const Dialect dialect = layout_.dialect;
  if (is_digit(dialect.delimiter) || layout_.direction) return;
  if (!weighted_ && layout_.ends == TableLayout().ends && !dialect.doubled)
    scan_numbers(lines, rows);
  if (pools_[0] != nullptr && dialect.terminator == '\0' && rows.bytes != lines.size()) {
    scan_labels(lines, rows);
  }
}

// Most large files are lines of two plain integers, which are parsed eight digits at a time.
void RowScanner::scan_numbers(std::string_view lines, ScannedRows& rows) const {
  const char delimiter = layout_.dialect.delimiter;
  const char other = delimiter == ' ' ? '\t' : layout_.dialect.or_spaces ? ' ' : delimiter;
  const char* const end = lines.data() + lines.size();
  const char* start = lines.data();
  Edge* out = rows.keys.data();
  while (start != end) {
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
    *out++ = {static_cast<Vertex>(u), static_cast<Vertex>(v)};
    start = at + 1;
  }
  rows.count = out - rows.keys.data();
  rows.bytes = start - lines.data();
}

void RowScanner::scan_labels(std::string_view lines, ScannedRows& rows) const {
  // Labels wait in groups, so that the cache misses of their lookups overlap.
  constexpr std::size_t group = 64;
  std::array<std::array<std::string_view, group>, 2> labels;
  std::array<std::array<std::uint32_t, group>, 2> indices;
  const Dialect dialect = layout_.dialect;
  const std::array ends = layout_.ends;
  const std::size_t weight_column = weighted_ ? layout_.weight : ends[0];
  const std::size_t last_column = std::max({ends[0], ends[1], weight_column});

  // Returns the next line, or null if this one is unusual.
  const auto scan_row = [&](const char* line, std::size_t slot) -> const char* {
    QuickCursor cursor(line, dialect);
    std::string_view u, v, weight;
    for (std::size_t column = 0; column <= last_column; ++column) {
      const std::string_view field = cursor.next();
      if (column == ends[0]) u = field;
      if (column == ends[1]) v = field;
      if (column == weight_column) weight = field;
    }
    const char* const line_end = cursor.finish();
    if (line_end == nullptr || u.empty() || v.empty()) return nullptr;
    const std::string_view text(line, line_end);
    if (!is_letter(*line) && !is_digit(*line) && reader_.is_comment(trimmed(text))) return nullptr;
    const auto has_comment = [&](std::string_view label) {
      return !is_letter(label[0]) && label_in(label, reader_, dialect).size() != label.size();
    };
    if (has_comment(u) || has_comment(v)) return nullptr;
    if (u == layout_.certain_names[0] && v == layout_.certain_names[1]) return nullptr;
    if (weighted_) {
      const ParsedInteger parsed = parse_integer(weight_in(weight, text));
      if (parsed.fault != nullptr) return nullptr;
      rows.weights[rows.count + slot] = parsed.value;
    }
    labels[0][slot] = u;
    labels[1][slot] = v;
    return line_end + 1;
  };

  const auto key_of = [&](std::size_t slot, std::size_t end) -> Vertex {
    if (indices[end][slot] != TextPool::absent) return plain_number_limit + indices[end][slot];
    if (const auto number = plain_number(labels[end][slot])) return *number;
    rows.fresh_ends.push_back(static_cast<std::uint32_t>(2 * (rows.count + slot) + end));
    return rows.fresh[side_of_end(end)].intern(labels[end][slot]);
  };

  const char* const stop = lines.data() + lines.size();
  const char* line = lines.data() + rows.bytes;
  for (std::size_t size = group; size == group; rows.count += size) {
    for (size = 0; size < group && line != stop; ++size) {
      const char* const next = scan_row(line, size);
      if (next == nullptr) break;
      line = next;
    }
    for (std::size_t end = 0; end < 2; ++end) {
      pools_[end]->find_all({labels[end].data(), size}, {indices[end].data(), size});
    }
    for (std::size_t slot = 0; slot < size; ++slot) {
      rows.keys[rows.count + slot] = {key_of(slot, 0), key_of(slot, 1)};
    }
  }
  rows.bytes = line - lines.data();
}

std::string_view label_in(std::string_view field, const TextReader& reader, Dialect dialect) {
  if (!reader.options().comments || field.find('#') == not_found) return field;
  std::string_view rest = field;
  const std::string_view first = take_word(rest);
  if (field == "#" && dialect.delimiter == ' ') return {};
  return is_number(first) && take_word(rest) == "#" ? first : field;
}

std::string_view weight_in(std::string_view field, std::string_view row) {
  if (!field.starts_with('{')) return field;
  // Its values are such as 3 or np.int64(3).
  if (!cut_through(row, "'weight':") && !cut_through(row, "\"weight\":")) return "1";
  row = row.substr(0, row.find_first_of(",})"));
  if (trimmed(row).starts_with("np.")) cut_through(row, "(");
  return trimmed(row);
}

}  // namespace pathcount::io
