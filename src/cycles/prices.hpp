// Every cost that the cycle planners assume, in nanoseconds of one core. They were fitted to real
// and generated graphs, and `bench_prices cycles` compares them with the machine at hand.
#pragma once

#include <array>

namespace pathcount::cycles::prices {

/// One top at a time.
struct Wedges {
  double edge;
  double wedge;
};
inline constexpr Wedges four_cycles_by_edge{25, 1.6};
inline constexpr Wedges four_cycles_in_total{10, 0.5};
inline constexpr Wedges triangles_by_edge{15, 0.75};
inline constexpr Wedges triangles_in_total{8, 0.3};

/// 32 or 128 tops at once. A "block" price is paid for each 32.
namespace panel {
inline constexpr double edge = 5;
inline constexpr double middle = 20;
inline constexpr double visit = 50;  ///< of one middle in one tile
inline constexpr double visit_block = 10;
inline constexpr double vertex = 1.5;
inline constexpr double row_block = 3;
inline constexpr double spread = 1.5;
inline constexpr double spread_block = 1.3;
inline constexpr double push = 0.5;
inline constexpr double push_block = 1.8;
inline constexpr double pull = 0.8;
inline constexpr double pull_block = 0.3;
inline constexpr double pull_row = 15;
}  // namespace panel

/// 512 tops at once.
namespace band {
inline constexpr double edge = 2;     ///< to set its bit
inline constexpr double vertex = 35;  ///< to make its row, and to count the bits of its sum
inline constexpr double cached_arc = 0.7;
inline constexpr double distant_arc = 2.2;
inline constexpr double cached_rows = 16384;
inline constexpr double spread_edge = 8;  ///< to read its count from the planes
/// What multiplies the prices of vertices and arcs, by matrix::InstructionSet.
inline constexpr std::array<double, 5> by_instruction_set{6, 3, 3, 1.7, 1};
}  // namespace band

inline constexpr double fresh_byte = 0.2;  ///< that a thread touches for the first time
inline constexpr double task = 200'000;    ///< shorter ones are not worth sharing out

}  // namespace pathcount::cycles::prices
