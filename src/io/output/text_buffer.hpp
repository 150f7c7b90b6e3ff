// Text on its way out, and how numbers are spelled.
#pragma once

#include <bit>
#include <cstring>
#include <functional>
#include <pathcount/integer.hpp>
#include <string_view>

#include "base/buffer.hpp"

namespace pathcount::io {

/// It never grows. Whenever it is full, its text goes to `drain`.
class TextBuffer {
 public:
  /// Holds any number that is spelled in place.
  static constexpr std::size_t least_capacity = 32;

  TextBuffer(std::size_t capacity, std::function<void(std::string_view)> drain)
      : bytes_(capacity), end_(bytes_.begin()), limit_(bytes_.end()), drain_(std::move(drain)) {}

  [[nodiscard]] std::size_t size() const { return end_ - bytes_.data(); }
  void clear() { end_ = bytes_.data(); }
  void flush();

  void put(char c) {
    make_room(1);
    *end_++ = c;
  }
  void put(std::string_view text) {
    if (text.size() > room()) return put_in_parts(text);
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
  [[nodiscard]] std::size_t room() const { return limit_ - end_; }
  void make_room(std::size_t bytes) {
    if (room() < bytes) flush();
  }
  void put_in_parts(std::string_view text);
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
  char* end_;
  char* limit_;
  std::function<void(std::string_view)> drain_;
};

}  // namespace pathcount::io
