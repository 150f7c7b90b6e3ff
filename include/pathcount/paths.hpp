// The simple paths behind a count. docs/paths.md explains their order.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <pathcount/graph.hpp>
#include <span>

namespace pathcount {

struct PathOptions {
  /// In edges: 2 or 3.
  unsigned length = 3;

  /// The most paths to list for each pair.
  std::uint64_t limit = UINT64_MAX;

  RunOptions run = {};
};

/// Lists the simple paths from u to v of each pair, a batch at a time, in O(n) memory a thread
/// however many there are. Pairs keep their order, and the order within a pair depends only on the
/// graph and the pair. Weights and parallel edges make no difference: a path is listed once.
///
/// One thread may use it at a time. It does no work between calls.
class PathFinder {
 public:
  /// Takes O(n) time and shares the graph's storage. Throws InputError for any other length.
  explicit PathFinder(const Graph& graph, PathOptions options = {});
  PathFinder(PathFinder&&) noexcept;
  PathFinder& operator=(PathFinder&&) noexcept;
  ~PathFinder();

  /// Starts on a copy of `pairs`, and forgets what is left of earlier ones. Throws InputError for a
  /// vertex that the graph lacks.
  void start(std::span<const Edge> pairs);

  /// The next paths, one after another, each as its length + 1 vertices from u to v. Valid until
  /// the next call, and empty only at the end. If it throws, as with Cancelled, no path is lost.
  [[nodiscard]] std::span<const Vertex> next_batch();

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Calls `visit` on this thread with the vertices of each path that a PathFinder lists, until it
/// returns false. Returns whether it never did.
bool for_each_path(const Graph& graph, std::span<const Edge> pairs,
                   const std::function<bool(std::span<const Vertex>)>& visit,
                   const PathOptions& options = {});

}  // namespace pathcount
