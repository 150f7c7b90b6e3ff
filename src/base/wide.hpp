// An integer for sums whose terms may pass 128 bits although the total does not.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "base/checked.hpp"

namespace pathcount {

/// Holds any sum of 2^128 products of five 64-bit factors. Slow: use it only when a bound on the
/// operands does not prove a narrower type exact.
using Wide = boost::multiprecision::int512_t;

[[nodiscard]] inline Wide to_wide(Int128 value) {
  const UInt128 size = magnitude(value);
  const Wide result =
      Wide(static_cast<std::uint64_t>(size >> 64)) << 64 | static_cast<std::uint64_t>(size);
  return value < 0 ? Wide(-result) : result;
}

/// Throws OverflowError if `value` does not fit.
[[nodiscard]] inline Int128 to_int128(const Wide& value) {
  const bool negative = value < 0;
  const Wide size = negative ? Wide(-value) : value;
  if (size > to_wide(max_int128) + (negative ? 1 : 0)) throw_overflow(128);
  const auto half = [&](int shift) {
    return static_cast<std::uint64_t>(size >> shift & ~std::uint64_t{0});
  };
  const UInt128 bits = UInt128{half(64)} << 64 | half(0);
  return static_cast<Int128>(negative ? -bits : bits);
}

}  // namespace pathcount
