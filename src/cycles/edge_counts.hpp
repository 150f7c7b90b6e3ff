#pragma once

#include <pathcount/cycles.hpp>
#include <variant>

#include "cycles/schedule.hpp"

namespace pathcount::cycles {

/// The cycles through each distinct edge, by its number. Only weighted graphs pay for wide counts.
using EdgeCounts = std::variant<Buffer<std::uint32_t>, Buffer<Int128>>;

/// Runs on the threads at hand.
[[nodiscard]] EdgeCounts count_by_edge(const Graph& graph, Cycle cycle, const CountOptions& options,
                                       const Limits& limits = {});

}  // namespace pathcount::cycles
