// Every rate and cost that the product planner assumes, for one core. `bench_prices products`
// compares them with the machine at hand.
#pragma once

#include <array>
#include <cstddef>

namespace pathcount::matrix::prices {

/// Multiply-adds a nanosecond, packing aside. On the left of a sparse product only nonzeros count.
struct VectorRates {
  double dense_float32;
  double dense_float64;
  double bits;
  double sparse_int16;
  double sparse_int32;
  double sparse_weighted_int32;
};

/// In the order of InstructionSet.
inline constexpr std::array<VectorRates, 5> vector_rates{{
    {7, 3.5, 14, 1.6, 1.4, 0.6},  // portable
    {7, 3.5, 52, 8, 4, 2.8},      // NEON
    {7, 3.5, 52, 8, 4, 2.8},      // SSE4
    {21, 8, 110, 13, 6, 4.5},     // AVX2
    {23, 10, 170, 17, 9, 6},      // AVX-512
}};

// The same, under any instruction set.
inline constexpr double dense_int64_rate = 1.6;
inline constexpr double dense_int128_rate = 0.45;
inline constexpr double sparse_int64_rate = 1;
inline constexpr double sparse_int128_rate = 0.2;

// Nanoseconds.
inline constexpr double call = 200;
inline constexpr double byte = 0.3;      ///< to convert, pack or add up, out of cache
inline constexpr double panel_row = 30;  ///< to start on a row of a sparse product, in each slab
inline constexpr double packed_bit = 3;  ///< to set one bit of an operand
inline constexpr double task = 50'000;   ///< the least that is worth handing to a thread

// The smallest sides at which a level of Strassen-Winograd gains.
inline constexpr std::size_t strassen_int128_side = 120;
inline constexpr std::size_t strassen_int64_side = 240;
inline constexpr std::size_t strassen_float_side = 4000;

}  // namespace pathcount::matrix::prices
