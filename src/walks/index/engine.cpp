#include "walks/index/engine.hpp"

#include <atomic>
#include <bit>

#include "base/tally.hpp"
#include "walks/index/tables.hpp"
#include "walks/sweep/sweep.hpp"

namespace pathcount::walks {
namespace {

std::size_t index_of(Length length) {
  return static_cast<std::size_t>(length);
}

std::size_t thread_number() {
  static std::atomic<std::size_t> next = 0;
  thread_local const std::size_t number = next++;
  return number;
}

std::string no_such_vertex(Edge pair, std::size_t vertex_count) {
  return concat("there is no vertex ", std::max(pair.u, pair.v), ": the graph has ", vertex_count);
}

/// parallel_for on the threads that `run` allows. A single piece needs no arena.
void run_pieces(const RunOptions& run, std::size_t count, std::size_t grain,
                const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= grain) return body(0, count);
  run_job(run, [&] { run_in_parallel(count, grain, body); });
}

/// Returns the sum of what Counter::count does.
template <class Count>
double answer_batch(const Setting& setting, const Service::Means& means, bool simple,
                    std::span<const Edge> pairs, std::span<Count> counts) {
  const std::span<const Rank> ranks = graph::GraphData::of(setting.graph).ranks;
  const RunOptions& run = setting.options.run;
  Progress progress(run, pairs.size());
  std::atomic<std::uint64_t> scanning_ns = 0;
  const std::size_t grain = grain_for(pairs.size(), means.query_ns * pairs.size());
  run_pieces(run, pairs.size(), grain, [&](std::size_t begin, std::size_t end) {
    std::array<RankPair, Counter::chunk> ranked;
    std::array<Int128, Counter::chunk> exact;
    double own_ns = 0;
    for (std::size_t at = begin; at < end; at += Counter::chunk) {
      const std::size_t size = std::min(Counter::chunk, end - at);
      for (std::size_t i = 0; i < size; ++i) ranked[i] = rank_pair(ranks, pairs[at + i]);
      own_ns += means.counter->count({ranked.data(), size}, simple, exact.data());
      for (std::size_t i = 0; i < size; ++i) counts[at + i] = checked_cast<Count>(exact[i]);
    }
    scanning_ns += static_cast<std::uint64_t>(own_ns);
    progress.advance(end - begin);
  });
  return static_cast<double>(scanning_ns);
}

/// A batch as sweeps: one, or as many as the memory budget calls for.
class Sweeps {
 public:
  Sweeps(const Setting& setting, Walk walk, std::span<const Edge> pairs, std::size_t spare_bytes)
      : setting_(setting),
        walk_(walk),
        pairs_(pairs),
        spare_bytes_(spare_bytes),
        piece_(std::min(pairs.size(), sweep::Sweep::most_pairs(setting.graph, spare_bytes))) {}

  /// For all the queries of `offer`. The first sweep is planned only if it might beat the others.
  [[nodiscard]] double price(const Service::Offer& offer) {
    // Scans are ruled out exactly when the caller has asked for tables.
    if (piece_ == 0 || setting_.graph.is_weighted() || std::isinf(offer.costs.scan))
      return INFINITY;
    const double sweeps = offer.queries / static_cast<double>(piece_);
    const double planning = sweep::Sweep::planning_cost(setting_.graph, piece_);
    if (2 * sweeps * planning > std::min(offer.costs.scan, offer.costs.tables)) return INFINITY;
    run_job(setting_.options.run, [&] { plan(0); });
    return sweeps * (planning + next_->cost()) - planning;
  }

  template <class Count>
  void run(std::span<Count> counts) {
    run_job(setting_.options.run, [&] {
      for (std::size_t first = 0; first < pairs_.size(); first += piece_) {
        if (first != 0) plan(first);
        const auto own = counts.subspan(first, next_->size());
        std::move(*next_).run(own);
      }
    });
  }

  void drop() { next_.reset(); }

 private:
  void plan(std::size_t first) {
    const auto pairs = pairs_.subspan(first, std::min(piece_, pairs_.size() - first));
    next_.emplace(setting_.graph, walk_, pairs, setting_.options, spare_bytes_);
  }

  const Setting& setting_;
  Walk walk_;
  std::span<const Edge> pairs_;
  std::size_t spare_bytes_;
  std::size_t piece_;
  std::optional<sweep::Sweep> next_;
};

}  // namespace

Engine::Engine(const Graph& graph, CountOptions options, std::uint64_t expected_queries,
               const Tuning& tuning)
    : setting_{graph, std::move(options), expected_queries, tuning,
               graph::GraphData::of(graph).out()},
      ranks_(graph::GraphData::of(graph).ranks) {}

Service& Engine::service(Length length) {
  std::optional<Service>& service = services_[index_of(length)];
  if (service) return *service;
  const auto open = [&] { service.emplace(setting_, length); };
  // Reading the weights of a large graph is a parallel job.
  if (std::max(setting_.lists.arc_count(), setting_.lists.vertex_count) > light_grain) {
    run_job(setting_.options.run, open);
  } else {
    open();
  }
  return *service;
}

std::size_t Engine::bytes_besides(Length length) const {
  const std::optional<Service>& other = services_[1 - index_of(length)];
  return other ? other->bytes() : 0;
}

void Engine::end_leases(Length length, std::uint64_t desks) {
  for (; desks != 0; desks &= desks - 1) {
    Desk& desk = desks_[std::countr_zero(desks)];
    const std::lock_guard lock(desk.mutex);
    const Lease lease = std::exchange(desk.leases[index_of(length)], {});
    service(length).record(lease.queries, lease.scanning_ns);
  }
}

void Engine::renew_lease(std::size_t desk, Length length, RankPair pair) {
  const std::lock_guard planning(planning_);
  Service& own = service(length);
  end_leases(length, desks_in_use_ & std::uint64_t{1} << desk);
  const Service::Offer offer = own.consider({}, pair, bytes_besides(length));
  Service::Means means =
      own.take(offer, cheapest_route(offer.costs), [&] { end_leases(length, desks_in_use_); });
  desks_in_use_ |= std::uint64_t{1} << desk;
  const std::lock_guard lock(desks_[desk].mutex);
  desks_[desk].leases[index_of(length)] = {std::move(means.counter),
                                           static_cast<float>(own.allowance_ns())};
}

Int128 Engine::count(Walk walk, Vertex u, Vertex v) {
  constexpr double least_query_ns = 50;
  if (std::max(u, v) >= ranks_.size()) throw InputError(no_such_vertex({u, v}, ranks_.size()));
  check_stop(setting_.options.run);
  const RankPair pair = rank_pair(ranks_, {u, v});
  const Length length = length_of(walk);
  const std::size_t desk = thread_number() % desks_.size();
  for (;; renew_lease(desk, length, pair)) {
    const std::lock_guard lock(desks_[desk].mutex);
    Lease& lease = desks_[desk].leases[index_of(length)];
    if (least_query_ns * lease.queries + lease.scanning_ns >= lease.allowance_ns) continue;
    Int128 result = 0;
    lease.scanning_ns += lease.counter->count({&pair, 1}, is_simple(walk), &result);
    ++lease.queries;
    return result;
  }
}

void Engine::require_vertices(std::span<const Edge> pairs) const {
  const auto is_missing = [&](Edge pair) { return std::max(pair.u, pair.v) >= ranks_.size(); };
  std::atomic<bool> any_missing = false;
  run_pieces(setting_.options.run, pairs.size(), 4 * light_grain,
             [&](std::size_t begin, std::size_t end) {
               if (std::any_of(&pairs[begin], &pairs[end - 1] + 1, is_missing)) any_missing = true;
             });
  if (!any_missing) return;
  const auto first = std::find_if(pairs.begin(), pairs.end(), is_missing);
  throw InputError(
      concat("pair ", first - pairs.begin(), ": ", no_such_vertex(*first, ranks_.size())));
}

template <CountType Count>
void Engine::count(Walk walk, std::span<const Edge> pairs, std::span<Count> counts) {
  if (pairs.size() != counts.size()) {
    throw InputError(
        concat("there is room for ", counts.size(), " counts, but ", pairs.size(), " pairs"));
  }
  check_stop(setting_.options.run);
  if (pairs.empty()) return;
  require_vertices(pairs);
  const Length length = length_of(walk);

  std::unique_lock planning(planning_);
  Service& own = service(length);
  Service::Offer offer = own.consider(pairs, {}, bytes_besides(length));
  const std::size_t spare = graph::spare_memory(setting_.graph, setting_.options.run);
  Sweeps sweeps(setting_, walk, pairs,
                spare - std::min(spare, own.bytes() + bytes_besides(length)));
  offer.costs.sweep = sweeps.price(offer);
  const Route route = cheapest_route(offer.costs);
  if (route == Route::sweep) {
    own.record(pairs.size(), 0);
    planning.unlock();
    return sweeps.run(counts);
  }
  sweeps.drop();
  const Service::Means means = own.take(offer, route, [&] { end_leases(length, desks_in_use_); });
  planning.unlock();

  const double scanning_ns = answer_batch(setting_, means, is_simple(walk), pairs, counts);
  planning.lock();
  own.record(pairs.size(), scanning_ns);
}

template void Engine::count(Walk, std::span<const Edge>, std::span<std::int64_t>);
template void Engine::count(Walk, std::span<const Edge>, std::span<Int128>);

}  // namespace pathcount::walks
