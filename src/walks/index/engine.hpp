// What a WalkIndex is: a service for each length, shared safely between threads.
#pragma once

#include <mutex>
#include <pathcount/walk_index.hpp>

#include "walks/index/service.hpp"

namespace pathcount::walks {

class Engine {
 public:
  Engine(const Graph& graph, CountOptions options, std::uint64_t expected_queries,
         const Tuning& tuning = {});

  [[nodiscard]] Int128 count(Walk walk, Vertex u, Vertex v);

  template <CountType Count>
  void count(Walk walk, std::span<const Edge> pairs, std::span<Count> counts);

 private:
  /// The right to answer single queries for a while without asking the service.
  struct Lease {
    std::shared_ptr<const Counter> counter;
    float allowance_ns = 0;
    std::uint32_t queries = 0;
    double scanning_ns = 0;
  };

  /// Threads spread over the desks, so that single queries write to no shared cache line.
  struct alignas(64) Desk {
    std::mutex mutex;
    std::array<Lease, 2> leases;
  };

  // These three need `planning_`, which is always taken before a desk's mutex.
  Service& service(Length length);
  [[nodiscard]] std::size_t bytes_besides(Length length) const;
  void end_leases(Length length, std::uint64_t desks);

  void renew_lease(std::size_t desk, Length length, RankPair pair);
  void require_vertices(std::span<const Edge> pairs) const;

  Setting setting_;
  std::span<const Rank> ranks_;
  std::mutex planning_;
  std::array<std::optional<Service>, 2> services_;
  std::uint64_t desks_in_use_ = 0;  ///< a bit each
  std::array<Desk, 64> desks_;
};

}  // namespace pathcount::walks
