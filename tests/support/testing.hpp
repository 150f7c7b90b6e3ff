// What every test file includes.
#pragma once

#include <doctest/doctest.h>

#include <cstdint>
#include <pathcount/integer.hpp>
#include <random>

template <>
struct doctest::StringMaker<pathcount::Int128> {
  static String convert(pathcount::Int128 value) { return pathcount::to_string(value).c_str(); }
};

namespace pathcount::testing {

/// Seeded random numbers.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// Uniform in [lo, hi], both ends included.
  std::int64_t between(std::int64_t lo, std::int64_t hi) {
    return std::uniform_int_distribution<std::int64_t>(lo, hi)(engine_);
  }
  /// Uniform in [0, count).
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>(between(0, static_cast<std::int64_t>(count) - 1));
  }
  bool chance(double probability) { return std::bernoulli_distribution(probability)(engine_); }
  std::mt19937_64& engine() { return engine_; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace pathcount::testing
