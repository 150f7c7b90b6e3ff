// Decides, as queries for walks of one length arrive, when to build tables and which.
//
// The queries still to come are taken to be the most of: those at hand, those that the caller
// announced, and as many again as have been asked. The plan is reviewed whenever their expected
// time has doubled. So an unknown number of queries costs a constant factor more than a known one.
#pragma once

#include <cmath>

#include "walks/index/plan.hpp"

namespace pathcount::walks {

/// What the services of one index share.
struct Setting {
  Graph graph;
  CountOptions options;
  std::uint64_t expected_queries;
  Tuning tuning;
  Lists lists;
};

enum class Route { scan, tables, sweep };

/// What the queries to come would take on each route, building included, in nanoseconds of one
/// core. A route that is not open is infinite.
struct RouteCosts {
  double scan;
  double tables;
  double sweep = INFINITY;  ///< for batches alone; the engine prices and runs it
};

[[nodiscard]] Route cheapest_route(const RouteCosts& costs);

/// Not thread-safe.
class Service {
 public:
  /// The ways to answer some queries. Nothing has been built for it.
  struct Offer {
    double queries;  ///< to come, those at hand included
    double scan_ns;  ///< for one query
    RouteCosts costs;
    std::optional<Plan> plan;  ///< of new tables, if they are what costs.tables stands for
  };

  /// A way to answer.
  struct Means {
    std::shared_ptr<const Counter> counter;
    double query_ns;  ///< expected
  };

  Service(const Setting& setting, Length length);

  /// `pairs` must be valid. With none, the offer is for a single query like those recorded, or like
  /// `single` if there are none yet. The other service holds `other_bytes`.
  [[nodiscard]] Offer consider(std::span<const Edge> pairs, RankPair single,
                               std::size_t other_bytes);

  /// Builds what the route needs. Old tables are let go first, and `release` must drop the
  /// caller's references to them. After an exception the service is as if it had no tables.
  [[nodiscard]] Means take(const Offer& offer, Route route, const std::function<void()>& release);

  /// Notes answered queries, and what Counter::count returned for them.
  void record(std::uint64_t queries, double scanning_ns);

  /// How much time single queries may take before the next offer is due.
  [[nodiscard]] double allowance_ns() const;

  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] bool must_use_tables() const;
  [[nodiscard]] double queries_to_come(std::size_t at_hand) const;
  [[nodiscard]] Request request(double queries, std::span<const Probe> probes) const;
  void remember(RankPair single);
  void build(const Plan& plan);

  const Setting& setting_;
  Length length_;
  Arithmetic arithmetic_;
  std::shared_ptr<const Counter> scan_;
  std::shared_ptr<const Counter> tables_;
  Plan plan_;                  ///< of `tables_`, if there are any
  std::vector<Probe> recent_;  ///< some single queries
  double spare_bytes_ = 0;
  double review_at_ns_;
  std::uint64_t asked_ = 0;
  std::uint64_t asked_since_build_ = 0;
  double scanning_since_build_ns_ = 0;
  bool has_explained_scan_ = false;
};

[[nodiscard]] inline RankPair rank_pair(std::span<const Rank> ranks, Edge pair) {
  return {std::max(ranks[pair.u], ranks[pair.v]), std::min(ranks[pair.u], ranks[pair.v])};
}

}  // namespace pathcount::walks
