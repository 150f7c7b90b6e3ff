// Text under construction, and how numbers and labels are spelled in each output format.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <pathcount/output.hpp>

#include "base/buffer.hpp"
#include "io/labels/labels.hpp"

namespace pathcount::io {

class TextBuffer {
 public:
  [[nodiscard]] std::string_view view() const { return {bytes_.data(), end_}; }
  void clear() { end_ = bytes_.data(); }

  void put(char c) {
    make_room(1);
    *end_++ = c;
  }
  void put(std::string_view text) {
    make_room(text.size());
    end_ += text.copy(end_, text.size());
  }
  void put_number(std::int64_t value) {
    if (static_cast<std::uint64_t>(value) < 100'000'000) {
      put_small(static_cast<std::uint64_t>(value));
    } else {
      put_large(value);
    }
  }
  void put_number(Int128 value);
  void put_number(double value);

 private:
  void make_room(std::size_t bytes) {
    if (static_cast<std::size_t>(limit_ - end_) < bytes) grow(bytes);
  }
  void grow(std::size_t bytes);
  void put_large(std::int64_t value);

  /// Splits up to eight digits in halves, quarters and eighths within one word, with no branch on
  /// their number, which is hard to predict.
  void put_small(std::uint64_t value) {
    make_room(8);
    std::uint64_t word = value / 10000 | value % 10000 << 32;
    const std::uint64_t hundreds = (word * 5243 >> 19) & 0x0000007F0000007F;
    word = hundreds | (word - 100 * hundreds) << 16;
    const std::uint64_t tens = (word * 103 >> 10) & 0x000F000F000F000F;
    word = tens | (word - 10 * tens) << 8;
    const int zeros = std::countr_zero(word | std::uint64_t{1} << 56) / 8;
    word = (word | 0x3030303030303030) >> 8 * zeros;
    if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    char* const start = end_;
    end_ += 8 - zeros;
    std::memcpy(start, &word, sizeof word);
  }

  Buffer<char> bytes_;
  char* end_ = nullptr;
  char* limit_ = nullptr;
};

/// Escapes text for one format. JSON's and XML's quotes around it are the caller's.
class Escaper {
 public:
  Escaper(OutputFormat format, bool guard_formulas);

  void put(TextBuffer& out, std::string_view text) const { put(out, {}, text); }
  [[gnu::always_inline]] void put(TextBuffer& out, const detail::LabelData::Label& label) const {
    if (label.text) return put(out, label.prefix, *label.text);
    if (!label.prefix.empty()) out.put(label.prefix);
    out.put_number(std::int64_t{label.number});
  }

 private:
  void put(TextBuffer& out, std::string_view prefix, std::string_view text) const;
  void put_cell(TextBuffer& out, std::string_view prefix, std::string_view text, bool plain) const;

  OutputFormat format_;
  bool guard_formulas_;
  std::array<bool, 256> special_{};
};

}  // namespace pathcount::io
