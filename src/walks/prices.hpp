// Every cost that the engine's planners assume, in nanoseconds of one core. They were fitted to
// real graphs, and `bench_prices walks` compares them with the machine at hand.
#pragma once

#include <array>
#include <cstdint>

#include "matrix/prices.hpp"

namespace pathcount::walks::prices {

namespace scan {
/// To start on a list, in a graph of under 2^18 arcs, under 2^20, or more.
inline constexpr std::array<double, 3> list{15, 30, 60};
inline constexpr double mark = 1.6;   ///< to set and clear
inline constexpr double step = 0.7;   ///< to test one arc against the marks
inline constexpr double probe = 2.5;  ///< for one step of a binary search
}  // namespace scan

namespace sweep {
inline constexpr double planning = 5000;
inline constexpr double grouping = 20;       ///< for each pair and each vertex
inline constexpr double planned_edge = 2;    ///< to count the wedges
inline constexpr double list = 12;           ///< to start on a list
inline constexpr double gather = 0.8;        ///< to read the count at one of its entries
inline constexpr double scatter = 2;         ///< to raise that count
inline constexpr double panel_row = 50;      ///< to start on a row of a panel
inline constexpr double lane_count = 0.8;    ///< to count an entry into a row of a panel
inline constexpr double cached_lanes = 1.2;  ///< to read its row, while the panel fits the cache
inline constexpr double distant_lanes = 3;
inline constexpr double cached_panel_rows = 12288;
}  // namespace sweep

namespace tables {
inline constexpr double planning = 10'000;
inline constexpr double sampled_arc = 200;
inline constexpr double fresh_byte = 0.6;  ///< to map, clear and free memory
inline constexpr double listed_arc = 25;
inline constexpr double listed_wedge = 1.5;
inline constexpr double counted_wedge = 5;
inline constexpr double sorted_wedge = 25;
inline constexpr double hashed_wedge = 10;
inline constexpr double row = 20;
inline constexpr double high_pair = 20;
inline constexpr double light_pair = 110;
inline constexpr double cached_entry = 2;
inline constexpr double distant_entry = 14;
inline constexpr double hashing = 4;
inline constexpr double cache_bytes = 1 << 20;
}  // namespace tables

namespace long_walks {
inline constexpr double list = 10;           ///< to go on from one vertex of a sparse vector
inline constexpr double arc = 0.8;           ///< and along one of its arcs
inline constexpr double stopped = 100;       ///< to keep, sort and finish walks that reached a hub
inline constexpr double panel_row = 15;      ///< to start on a row of a product
inline constexpr double cached_lanes = 1.5;  ///< to add a row to it, while the panel fits the cache
inline constexpr double distant_lanes = 3;
inline constexpr double weighted_lanes = 6;  ///< more with weights, and twice that in 128 bits
inline constexpr double cached_panel_rows = 8192;
}  // namespace long_walks

/// A list is searched, not read, if it is this many times as long as what is sought.
inline constexpr std::uint32_t searched_ratio = 64;

inline constexpr double single_query = 50;  ///< at least
inline constexpr double lease = 200'000;    ///< of single queries, between two visits to the router
using matrix::prices::task;

}  // namespace pathcount::walks::prices
