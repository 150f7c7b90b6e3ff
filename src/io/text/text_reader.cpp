#include "io/text/text_reader.hpp"

#include <cstring>

#include "io/limits.hpp"

namespace pathcount::io {
namespace {

constexpr std::size_t largest_read = std::size_t{1} << 20;
constexpr std::size_t sample_bytes = std::size_t{1} << 18;

}  // namespace

TextReader::TextReader(const Input& input, ReadOptions options)
    : options_(std::move(options)),
      budget_(std::max(memory_budget(options_.run), limits::free_bytes)),
      line_limit_(std::min(limits::row_bytes, std::max(budget_ / 4, limits::free_bytes))),
      raw_(std::make_shared<RawStream>(input)) {}

void TextReader::allow_long_lines() {
  line_limit_ = std::clamp(budget_ / 2, line_limit_, limits::list_bytes);
}

void TextReader::make_buffer_room(std::size_t bytes) {
  const std::size_t held = end_ - begin_;
  Buffer<char> larger;
  if (held + bytes > buffer_.size()) larger = Buffer<char>(2 * held + bytes);
  if (larger.empty() && begin_ == 0) return;
  char* const start = larger.empty() ? buffer_.data() : larger.data();
  if (held != 0) std::memmove(start, buffer_.data() + begin_, held);
  if (!larger.empty()) buffer_ = std::move(larger);
  lines_end_ -= begin_;
  end_ = held;
  begin_ = 0;
}

bool TextReader::fill(Wait wait) {
  if (ended_) return false;
  check_stop(options_.run);
  if (end_ - lines_end_ > line_limit_) {
    fail_at(line_at(end_),
            concat("the line is longer than ", format_bytes(static_cast<double>(line_limit_)),
                   line_limit_ == limits::row_bytes || line_limit_ == limits::list_bytes
                       ? ", the limit"
                       : ", the most that --memory allows"));
  }
  make_buffer_room(TextCleaner::room_for(read_size_) + 1 + padding);
  char* const piece = buffer_.data() + end_;
  std::size_t count = 0;
  try {
    if (!stream_) stream_ = recoded(unpacked(raw_, budget_), options_.encoding);
    // Unpacking and recoding give small pieces, which would be too small to share among threads.
    for (std::size_t got = 1; got != 0 && count + 16 <= read_size_; count += got) {
      got = stream_->read({piece + count, read_size_ - count}, count == 0 ? wait : Wait::no);
    }
  } catch (const BadBytes& fault) {
    fail_at(stream_ ? line_at(end_ + cleaner_.clean(piece, count, true)) : 0, fault.what());
  }
  ended_ = stream_->ended();
  if (count == 0 && !ended_) return false;
  if (2 * count > read_size_) read_size_ = std::min(2 * read_size_, largest_read);

  const std::string_view text(piece, cleaner_.clean(piece, count, ended_));
  if (const auto repair = cleaner_.first_repair()) {
    note_at(line_at(end_ + *repair),
            "the text is not UTF-8, so it is read as Windows-1252; --encoding names another");
  }
  if (const void* last = ::memrchr(text.data(), '\n', text.size())) {
    lines_end_ = static_cast<const char*>(last) + 1 - buffer_.data();
  }
  end_ += text.size();
  if (ended_ && lines_end_ < end_) {
    buffer_[end_++] = '\n';
    lines_end_ = end_;
  }
  std::memset(buffer_.data() + end_, 0, padding);
  report_progress();
  return true;
}

void TextReader::report_progress() {
  if (!options_.run.progress || raw_->size().value_or(0) == 0) return;
  options_.run.progress(
      std::min(1.0, static_cast<double>(raw_->position()) / static_cast<double>(*raw_->size())));
}

void TextReader::skip_top_lines(Wait wait) {
  while (line_number_ < options_.skip_lines && (begin_ < lines_end_ || fill(wait))) {
    std::string_view held = held_lines();
    if (!held.empty()) consume(take_line(held).size() + 1, 1);
  }
}

std::string_view TextReader::lines(Wait wait) {
  skip_top_lines(wait);
  if (line_number_ < options_.skip_lines) return {};
  while (begin_ == lines_end_ && fill(wait)) {
  }
  return held_lines();
}

bool TextReader::extend(Wait wait) {
  const std::size_t before = lines_end_ - begin_;
  while (lines_end_ - begin_ == before && fill(wait)) {
  }
  return lines_end_ - begin_ > before;
}

std::string_view TextReader::sample(Wait wait) {
  skip_top_lines(wait);
  while (end_ - begin_ < sample_bytes && fill(wait)) {
  }
  return {buffer_.data() + begin_, std::min(end_ - begin_, sample_bytes)};
}

std::optional<std::string_view> TextReader::next_line(Wait wait) {
  std::string_view held = lines(wait);
  if (held.empty()) return std::nullopt;
  const std::string_view line = take_line(held);
  consume(line.size() + 1, 1);
  refuse_binary(line);
  return line;
}

bool TextReader::is_comment(std::string_view line) const {
  // Text copied from a page may still have its code fence.
  return options_.comments &&
         ((line.starts_with('#') && !starts_with_cell_error(line)) || line.starts_with('%') ||
          line.starts_with("//") || line.starts_with("```"));
}

std::string_view TextReader::content_lines(Wait wait) {
  for (;;) {
    const std::string_view held = lines(wait);
    if (held.empty() || is_digit(held[0]) || is_letter(held[0])) return held;
    const std::size_t length = held.find('\n');
    const std::string_view line = trimmed(held.substr(0, length));
    if (!line.empty() && !is_comment(line)) return held;
    consume(length + 1, 1);
    if (const std::size_t start = line.find_first_not_of("#%/ "); start != not_found) {
      last_comment_ = line.substr(start, 4096);
    }
    if (doubtful_comment_line_ == 0 && line.size() > 1 && !is_blank(line[1])) {
      doubtful_comment_line_ = line_number_;
    }
  }
}

std::optional<std::string_view> TextReader::next_content_line(Wait wait) {
  if (content_lines(wait).empty()) return std::nullopt;
  return trimmed(*next_line(wait));
}

std::string_view TextReader::next_piece() {
  while (begin_ == end_ && fill(Wait::forever)) {
  }
  const std::string_view piece(buffer_.data() + begin_, end_ - begin_);
  consume(piece.size(), std::count(piece.begin(), piece.end(), '\n'));
  lines_end_ = end_;
  return piece;
}

std::size_t TextReader::line_at(std::size_t offset) const {
  return line_number_ + 1 + std::count(buffer_.data() + begin_, buffer_.data() + offset, '\n');
}

std::string TextReader::flag(std::string_view option) const {
  return concat(options_.flag_prefix, option);
}

std::string TextReader::place(std::size_t line) const {
  return line == 0 ? name() : concat(name(), ", line ", line);
}

void TextReader::fail_at(std::size_t line, std::string_view cause) const {
  throw InputError(concat(place(line), ": ", cause));
}

void TextReader::note_at(std::size_t line, std::string_view text) const {
  if (options_.note) options_.note(concat(place(line), ": ", text));
}

void TextReader::refuse_binary(std::string_view text) const {
  if (text.find('\0') != not_found) {
    fail("there is a zero byte: the file is binary, or needs --encoding, such as utf-16le");
  }
}

std::int64_t TextReader::integer(std::string_view field, std::string_view what) const {
  const ParsedInteger parsed = parse_integer(field);
  if (field.empty()) fail(what, " is missing");
  if (parsed.fault != nullptr) fail(what, " ", in_quotes(field), " ", parsed.fault);
  return parsed.value;
}

std::uint64_t TextReader::natural(std::string_view field, std::string_view what) const {
  const std::int64_t value = integer(field, what);
  if (value < 0) fail(what, " ", value, " is negative");
  return static_cast<std::uint64_t>(value);
}

void TextReader::require_memory(double bytes) const {
  if (bytes <= static_cast<double>(budget_)) return;
  throw MemoryLimitError(concat(place(line_number_), ": the input needs more than the ",
                                format_bytes(static_cast<double>(memory_budget(options_.run))),
                                " of memory allowed (--memory)"));
}

std::size_t TextReader::next_capacity(std::size_t needed, std::size_t bytes_each) const {
  require_memory(static_cast<double>(needed) * static_cast<double>(bytes_each));
  // A large file's size foretells the count. Room that stays untouched takes no memory.
  std::size_t wanted = 2 * needed;
  if (raw_->size() && raw_->position() >= 4 * largest_read) {
    const double share = static_cast<double>(raw_->position()) / static_cast<double>(*raw_->size());
    wanted = std::max(wanted, static_cast<std::size_t>(1.5 * static_cast<double>(needed) / share));
  }
  // The last copy must happen while the old and the new array still fit together.
  const std::size_t most = budget_ / bytes_each;
  return wanted > most / 2 ? most : wanted;
}

}  // namespace pathcount::io
