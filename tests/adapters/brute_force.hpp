// A small multigraph that counts by trying every vertex.
#pragma once

#include <array>

#include "testing.hpp"

namespace pathcount::testing {

struct SmallGraph {
  static constexpr int size = 9;

  void add(int u, int v, bool keep_parallel = false) {
    if (u != v) weight[u][v] = weight[v][u] = keep_parallel ? weight[u][v] + 1 : 1;
  }

  void add_arc(int u, int v) { weight[u][v] = u != v; }

  [[nodiscard]] std::int64_t two_paths(int u, int v) const {
    std::int64_t count = 0;
    for (int a = 0; a < size && u != v; ++a) count += weight[u][a] * weight[a][v];
    return count;
  }

  [[nodiscard]] std::int64_t three_paths(int u, int v) const {
    std::int64_t count = 0;
    for (int a = 0; a < size && u != v; ++a) {
      for (int b = 0; b < size; ++b) {
        if (a != v && b != u) count += weight[u][a] * weight[a][b] * weight[b][v];
      }
    }
    return count;
  }

  /// The cycles of `length` edges through u.
  [[nodiscard]] std::int64_t cycles_at(int u, int length) const {
    std::int64_t count = 0;
    for (int v = 0; v < size; ++v) {
      count += weight[u][v] * (length == 3 ? two_paths(u, v) : three_paths(u, v));
    }
    return count / 2;
  }

  [[nodiscard]] std::int64_t cycles(int length) const {
    std::int64_t count = 0;
    for (int u = 0; u < size; ++u) count += cycles_at(u, length);
    return count / length;
  }

  std::array<std::array<std::int64_t, size>, size> weight{};
};

}  // namespace pathcount::testing
