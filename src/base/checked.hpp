// Arithmetic that throws instead of wrapping.
#pragma once

#include <pathcount/integer.hpp>

namespace pathcount {

__extension__ using UInt128 = unsigned __int128;

inline constexpr Int128 max_int128 = static_cast<Int128>(~UInt128{0} >> 1);

[[noreturn]] void throw_overflow(int bits);

template <class T>
[[nodiscard]] T checked_add(T a, T b) {
  T sum;
  if (__builtin_add_overflow(a, b, &sum)) throw_overflow(8 * sizeof(T));
  return sum;
}

template <class T>
[[nodiscard]] T checked_subtract(T a, T b) {
  T difference;
  if (__builtin_sub_overflow(a, b, &difference)) throw_overflow(8 * sizeof(T));
  return difference;
}

template <class T>
[[nodiscard]] T checked_multiply(T a, T b) {
  T product;
  if (__builtin_mul_overflow(a, b, &product)) throw_overflow(8 * sizeof(T));
  return product;
}

template <class To, class From>
[[nodiscard]] To checked_cast(From value) {
  To result;
  if (__builtin_add_overflow(value, From{0}, &result)) throw_overflow(8 * sizeof(To));
  return result;
}

[[nodiscard]] constexpr UInt128 magnitude(Int128 value) {
  return value < 0 ? -static_cast<UInt128>(value) : static_cast<UInt128>(value);
}

}  // namespace pathcount
