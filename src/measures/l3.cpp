// L3 link prediction, a row of scores at a time. The best pairs so far set a bar that only rises.
// Hubs come first and tend to score highest, so most later rows and columns are seen to be under
// the bar from a bound alone: score(x, y) <= reach(x) * reach(y).
#include <algorithm>
#include <atomic>
#include <mutex>
#include <pathcount/measures.hpp>
#include <tuple>

#include "base/parallel.hpp"
#include "base/run.hpp"
#include "measures/l3_rows.hpp"

namespace pathcount {
namespace {

using measures::L3Graph;
using measures::L3Row;
using measures::Rank;

/// The best pairs of all that are offered, in whatever order and from whichever threads.
class BestPairs {
 public:
  BestPairs(std::size_t count, std::size_t bytes)
      // A growing vector briefly holds its elements twice.
      : count_(count), room_(bytes / (2 * sizeof(ScoredPair))) {}

  /// A pair that scores less than this is not among the best.
  [[nodiscard]] double bar() const { return bar_.load(std::memory_order_relaxed); }

  void offer(Rank x, std::span<const L3Row::Entry> entries, std::span<const Vertex> vertices) {
    if (entries.empty()) return;
    const std::lock_guard lock(mutex_);
    for (const auto& [y, score] : entries) {
      if (score < bar()) continue;
      if (pairs_.size() == pairs_.capacity()) make_room();
      const auto [u, v] = std::minmax(vertices[x], vertices[y]);
      pairs_.push_back({u, v, score});
    }
  }

  std::vector<ScoredPair> sorted() && {
    if (pairs_.size() > count_) drop_the_worst();
    std::sort(pairs_.begin(), pairs_.end(), better);
    return std::move(pairs_);
  }

 private:
  static constexpr auto better = [](const ScoredPair& a, const ScoredPair& b) {
    return std::tie(b.score, a.u, a.v) < std::tie(a.score, b.u, b.v);
  };

  void make_room() {
    const std::size_t size = pairs_.size();
    if (size / 2 < count_ && size < room_) {
      pairs_.reserve(std::min(room_, 2 * size + 1));
    } else if (size > count_) {
      drop_the_worst();
    } else {
      throw MemoryLimitError(concat("the memory budget has room for only ", room_,
                                    " scored pairs: ask for fewer, or allow more memory"));
    }
  }

  void drop_the_worst() {
    const auto last = pairs_.begin() + static_cast<std::ptrdiff_t>(count_ - 1);
    std::nth_element(pairs_.begin(), last, pairs_.end(), better);
    bar_.store(last->score, std::memory_order_relaxed);
    pairs_.resize(count_);
  }

  std::size_t count_;
  std::size_t room_;
  std::atomic<double> bar_ = std::numeric_limits<double>::min();
  std::mutex mutex_;
  std::vector<ScoredPair> pairs_;
};

/// Spreads rows over as many threads as half of the spare memory has working space for.
class RowWorkers {
 public:
  RowWorkers(const Graph& graph, const RunOptions& run) : graph_(unweighted(graph)), run_(run) {
    const std::size_t spare = graph::spare_memory(graph, run);
    spare_bytes_ = spare - std::min(spare, graph_.bytes());
    const std::size_t row_bytes = (graph.vertex_count() + 1) * L3Row::bytes_per_vertex;
    run_job(run, [&] {
      run_.threads = static_cast<unsigned>(
          std::clamp<std::size_t>(spare_bytes_ / 2 / row_bytes, 1, thread_count()));
    });
    spare_bytes_ -= std::min(spare_bytes_, run_.threads * row_bytes);
    explain(run, "L3: sparse rows of A^3, one at a time on each of ", run_.threads, " threads, in ",
            format_bytes(static_cast<double>(row_bytes)), " a thread");
  }

  [[nodiscard]] const L3Graph& graph() const { return graph_; }
  [[nodiscard]] std::size_t spare_bytes() const { return spare_bytes_; }

  /// Calls job(row, i) for each i below `count`, roughly in order.
  void for_each(std::size_t count, const std::function<void(L3Row&, std::size_t)>& job) const {
    Progress progress(run_, count);
    run_job(run_, [&] {
      run_workers(std::min<std::size_t>(run_.threads, count / least_rows_a_thread + 1), count,
                  [&](std::size_t /*worker*/, TaskQueue& queue) {
                    L3Row row(graph_);
                    while (const auto task = queue.take()) {
                      job(row, *task);
                      progress.advance(1);
                    }
                  });
    });
  }

 private:
  static constexpr std::size_t least_rows_a_thread = 8;

  static const Graph& unweighted(const Graph& graph) {
    if (graph.is_weighted()) {
      throw InputError("L3 scores are not defined for weights or parallel edges");
    }
    return graph;
  }

  L3Graph graph_;
  RunOptions run_;
  std::size_t spare_bytes_ = 0;
};

}  // namespace

std::vector<ScoredPair> top_l3_scores(const Graph& graph, std::size_t count,
                                      const RunOptions& run) {
  const RowWorkers workers(graph, run);
  if (count == 0) return {};
  const std::span<const graph::Rank> ranks = graph::GraphData::of(graph).ranks;
  const Buffer<Vertex> vertices = graph::GraphData::of(graph).vertices_by_rank();

  // However tight the budget, a screenful of pairs is no reason to fail.
  BestPairs best(count, std::max<std::size_t>(workers.spare_bytes(), 64 << 10));
  workers.for_each(ranks.size(), [&](L3Row& row, std::size_t i) {
    const auto x = static_cast<Rank>(i);
    if (workers.graph().first_hopeless(workers.graph().reach(x), best.bar()) <= x + 1) return;
    row.start(x);
    best.offer(x, row.entries(best.bar()), vertices);
  });
  return std::move(best).sorted();
}

std::vector<double> l3_scores(const Graph& graph, std::span<const Edge> pairs,
                              const RunOptions& run) {
  const RowWorkers workers(graph, run);
  const std::span<const graph::Rank> ranks = graph::GraphData::of(graph).ranks;
  struct Query {
    Rank x;
    Rank y;
    std::size_t position;
  };
  std::vector<Query> queries;
  queries.reserve(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (const Vertex end = std::max(pairs[i].u, pairs[i].v); end >= ranks.size()) {
      throw InputError(concat("pair ", i, " has vertex ", end, ", but the graph has only ",
                              ranks.size(), " vertices"));
    }
    const auto [x, y] = std::minmax(ranks[pairs[i].u], ranks[pairs[i].v]);
    const auto neighbours = graph::GraphData::of(graph).out().neighbours(y);
    if (x != y && !std::binary_search(neighbours.begin(), neighbours.end(), x)) {
      queries.push_back({x, y, i});
    }
  }
  std::sort(queries.begin(), queries.end(), [](Query a, Query b) { return a.x < b.x; });
  std::vector<std::size_t> row_starts;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (i == 0 || queries[i].x != queries[i - 1].x) row_starts.push_back(i);
  }
  row_starts.push_back(queries.size());

  std::vector<double> scores(pairs.size());
  workers.for_each(row_starts.size() - 1, [&](L3Row& row, std::size_t group) {
    row.start(queries[row_starts[group]].x);
    for (std::size_t i = row_starts[group]; i < row_starts[group + 1]; ++i) {
      scores[queries[i].position] = row.score(queries[i].y);
    }
  });
  return scores;
}

}  // namespace pathcount
