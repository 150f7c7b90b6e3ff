#include <algorithm>
#include <pathcount/errors.hpp>
#include <pathcount/integer.hpp>

#include "base/checked.hpp"

namespace pathcount {

std::string to_string(Int128 value) {
  if (value == static_cast<std::int64_t>(value)) {
    return std::to_string(static_cast<std::int64_t>(value));
  }
  std::string text;
  for (UInt128 rest = magnitude(value); rest != 0; rest /= 10) {
    text += static_cast<char>('0' + static_cast<int>(rest % 10));
  }
  if (value < 0) text += '-';
  std::reverse(text.begin(), text.end());
  return text;
}

void throw_overflow(int bits) {
  throw OverflowError("a result does not fit in " + std::to_string(bits) + " bits");
}

}  // namespace pathcount
