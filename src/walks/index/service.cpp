#include "walks/index/service.hpp"

#include <cmath>

#include "walks/index/tables.hpp"

namespace pathcount::walks {
namespace {

std::vector<Probe> probes_of(const Setting& setting, Length length, std::span<const Edge> pairs) {
  std::vector<Probe> probes(std::min({pairs.size(), 4 + pairs.size() / 16, std::size_t{256}}));
  const std::span<const Rank> ranks = graph::GraphData::of(setting.graph).ranks;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    const RankPair pair = rank_pair(ranks, pairs[sample_position(i, probes.size(), pairs.size())]);
    probes[i] = {pair, scan_nanoseconds(setting.lists, length, pair)};
  }
  return probes;
}

double mean_scan_ns(std::span<const Probe> probes) {
  double total = 0;
  for (const Probe& probe : probes) total += probe.scan_ns;
  return total / static_cast<double>(probes.size());
}

}  // namespace

Route cheapest_route(const RouteCosts& costs) {
  if (costs.sweep < std::min(costs.scan, costs.tables)) return Route::sweep;
  return costs.tables < costs.scan ? Route::tables : Route::scan;
}

Service::Service(const Setting& setting, Length length)
    : setting_(setting),
      length_(length),
      arithmetic_(setting.lists, length),
      scan_(arithmetic_.exact_counter([&](const Lists& lists) {
        return make_scan(lists, length, arithmetic_.width(), setting.tuning.mark_bytes);
      })),
      review_at_ns_(2 * planning_nanoseconds(setting.lists)) {}

bool Service::must_use_tables() const {
  const CountOptions& options = setting_.options;
  return options.method == Method::matrix ||
         (options.method == Method::automatic &&
          (options.high_degree || (length_ == Length::two && options.middle_degree)));
}

double Service::queries_to_come(std::size_t at_hand) const {
  const std::uint64_t expected = setting_.expected_queries;
  // Tables cost at least a step an edge, so they may as well be fit for a query an edge.
  const bool guesses = expected == 0 && at_hand == 0 && must_use_tables();
  return static_cast<double>(std::max<std::uint64_t>(
      {1, at_hand, expected - std::min(expected, asked_), asked_ < expected ? 0 : asked_,
       guesses ? setting_.lists.arc_count() / 2 : 0}));
}

Request Service::request(double queries, std::span<const Probe> probes) const {
  return {setting_.lists,  length_, arithmetic_, setting_.options,
          setting_.tuning, queries, probes,      spare_bytes_};
}

void Service::remember(RankPair single) {
  constexpr std::size_t most = 128;
  if (recent_.size() == most) recent_.erase(recent_.begin(), recent_.begin() + most / 2);
  recent_.push_back({single, scan_nanoseconds(setting_.lists, length_, single)});
}

Service::Offer Service::consider(std::span<const Edge> pairs, RankPair single,
                                 std::size_t other_bytes) {
  const Lists& lists = setting_.lists;
  const auto copies = static_cast<double>(arithmetic_.copies());
  const std::vector<Probe> probes = probes_of(setting_, length_, pairs);
  Offer offer{queries_to_come(pairs.size()), 0, {INFINITY, INFINITY}, {}};
  double table_ns = 0;
  if (!pairs.empty()) {
    offer.scan_ns = copies * mean_scan_ns(probes);
    if (tables_) table_ns = query_nanoseconds(lists, arithmetic_, plan_, probes);
  } else {
    remember(single);
    const double recorded_ns =
        scanning_since_build_ns_ / std::max(1.0, static_cast<double>(asked_since_build_));
    offer.scan_ns = asked_ != 0 ? recorded_ns : copies * recent_.back().scan_ns;
    table_ns = std::max(plan_.query_ns, recorded_ns);
  }
  if (tables_) offer.costs.tables = offer.queries * table_ns;
  // What was recorded under tables says nothing of scans.
  if (!must_use_tables() && !(tables_ && pairs.empty())) {
    offer.costs.scan = offer.queries * offer.scan_ns;
  }
  const double rival_ns = std::min(offer.costs.scan, offer.costs.tables);
  if (setting_.options.method == Method::sparse || rival_ns < review_at_ns_) return offer;

  const std::size_t spare = graph::spare_memory(setting_.graph, setting_.options.run);
  spare_bytes_ = static_cast<double>(spare - std::min(spare, other_bytes + arithmetic_.bytes()));
  Request wanted = request(offer.queries, pairs.empty() ? recent_ : probes);
  // A few pairs are a poor guide to many more.
  wanted.has_typical_probes = probes.size() >= 64 || offer.queries <= 2.0 * pairs.size();
  // Estimates are rough, and tables take memory, so they must promise a clear gain.
  run_job(setting_.options.run, [&] { offer.plan = plan_tables(wanted, 0.8 * rival_ns); });
  if (offer.plan && tables_ && offer.plan->builds_the_same_as(plan_)) offer.plan.reset();
  if (offer.plan) {
    offer.costs.tables = offer.plan->total_ns(offer.queries);
  } else {
    review_at_ns_ = 2 * rival_ns;
  }
  return offer;
}

Service::Means Service::take(const Offer& offer, Route route,
                             const std::function<void()>& release) {
  const RunOptions& run = setting_.options.run;
  if (route == Route::scan) {
    if (run.explain && !std::exchange(has_explained_scan_, true)) {
      explain(run, length_ == Length::two ? "2" : "3", "-walks: scanning neighbour lists, ",
              arithmetic_.describe(), ", about ", std::llround(offer.scan_ns), " ns a query");
    }
    return {scan_, offer.scan_ns};
  }
  if (!offer.plan) return {tables_, offer.costs.tables / offer.queries};
  release();
  tables_.reset();
  explain_plan(request(offer.queries, {}), *offer.plan);
  run_job(run, [&] { build(*offer.plan); });
  review_at_ns_ =
      2 * std::max(offer.queries * plan_.query_ns, planning_nanoseconds(setting_.lists));
  asked_since_build_ = 0;
  scanning_since_build_ns_ = 0;
  has_explained_scan_ = false;
  return {tables_, plan_.query_ns};
}

void Service::build(const Plan& plan) {
  const auto total = static_cast<std::uint64_t>(plan.build_ns);
  Progress progress(setting_.options.run, total);
  const auto make = length_ == Length::two ? make_two_walk_table : make_three_walk_tables;
  auto tables = arithmetic_.exact_counter([&](const Lists& lists) {
    return make(lists, plan, arithmetic_.width(), setting_.tuning.mark_bytes, progress);
  });
  progress.advance(total);
  tables_ = std::move(tables);
  plan_ = plan;
}

void Service::record(std::uint64_t queries, double scanning_ns) {
  asked_ += queries;
  asked_since_build_ += queries;
  scanning_since_build_ns_ += scanning_ns;
}

double Service::allowance_ns() const {
  return std::min(review_at_ns_ / 4, 200'000.0);
}

std::size_t Service::bytes() const {
  return arithmetic_.bytes() + (tables_ ? static_cast<std::size_t>(plan_.kept_bytes) : 0);
}

}  // namespace pathcount::walks
