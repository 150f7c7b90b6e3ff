// What the parts of bench_prices share.
#pragma once

#include <chrono>
#include <pathcount/graph.hpp>
#include <span>
#include <string_view>

namespace pathcount::bench {

template <class Work>
[[nodiscard]] double nanoseconds_of(const Work& work) {
  const auto begin = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - begin).count();
}

/// One row of a comparison.
void compare(std::string_view step, double measured_ns, double assumed_ns);

void print_cycle_prices(const Graph& graph, std::span<const Edge> edges);
void print_product_rates();
void print_measure_prices();
void print_strassen_crossovers();
void print_walk_prices(const Graph& graph, std::span<const Edge> edges);

}  // namespace pathcount::bench
