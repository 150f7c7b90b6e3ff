// What the bindings for graphs share.
#pragma once

#include <optional>
#include <pathcount/graph.hpp>

#include "bindings.hpp"

namespace pathcount::python {

/// No job on a graph with fewer vertices and edges than this is long enough to interrupt.
inline constexpr std::size_t tiny_graph = 2000;

inline CountOptions count_options(const Options& options, const std::stop_source& stop) {
  const std::string& name = std::get<0>(options);
  if (name != "auto" && name != "matrix" && name != "sparse") {
    throw InputError("method must be 'auto', 'matrix' or 'sparse', not '" + name + "'");
  }
  return {.method = name == "auto"     ? Method::automatic
                    : name == "matrix" ? Method::matrix
                                       : Method::sparse,
          .run = run_options(options, stop)};
}

/// Returns job(count options).
template <class Job>
auto run_on(std::size_t size, const Options& options, const Job& job) {
  const std::stop_source stop;
  const CountOptions count = count_options(options, stop);
  std::optional<decltype(job(count))> result;
  run_job(stop, size < tiny_graph, [&] { result = job(count); });
  return std::move(result).value();
}

inline std::size_t size_of(const Graph& graph) {
  return graph.vertex_count() + graph.edge_count();
}

}  // namespace pathcount::python
