#include "measures/l3_rows.hpp"

#include <algorithm>
#include <cmath>

namespace pathcount::measures {
namespace {

graph::Lists add_loops(const Graph& graph, Buffer<graph::Arc>& starts, Buffer<Rank>& targets) {
  const auto& plain = graph::GraphData::of(graph).out();
  std::vector<bool> has_loop(plain.vertex_count);
  for (Vertex v = 0; v < plain.vertex_count; ++v) {
    has_loop[graph::GraphData::of(graph).ranks[v]] = graph.has_loop(v);
  }
  starts = Buffer<graph::Arc>::zeroed(std::size_t{plain.vertex_count} + 1);
  targets = Buffer<Rank>(plain.arc_count() + graph.loop_count());
  Rank* next = targets.data();
  for (Rank u = 0; u < plain.vertex_count; ++u) {
    const auto neighbours = plain.neighbours(u);
    const auto above = std::lower_bound(neighbours.begin(), neighbours.end(), u);
    next = std::copy(neighbours.begin(), above, next);
    if (has_loop[u]) *next++ = u;
    next = std::copy(above, neighbours.end(), next);
    starts[u + 1] = static_cast<graph::Arc>(next - targets.data());
  }
  return {plain.vertex_count, starts.data(), targets.data()};
}

}  // namespace

L3Graph::L3Graph(const Graph& graph) : lists_(graph::GraphData::of(graph).out()) {
  if (graph.loop_count() != 0) lists_ = add_loops(graph, starts_, targets_);
  const Rank count = lists().vertex_count;
  damping_.resize(count);
  reach_.resize(count);
  largest_reach_from_.resize(count);
  for (Rank u = 0; u < count; ++u) {
    const std::uint32_t degree = lists().degree(u);
    if (degree > 0) damping_[u] = 1 / std::sqrt(degree);
    if (degree > 1) first_dead_end_ = u + 1;
  }
  double largest = 0;
  for (Rank u = count; u-- > 0;) {
    for (const Rank v : lists().neighbours(u)) reach_[u] += damping_[v];
    largest_reach_from_[u] = largest = std::max(largest, reach_[u]);
  }
}

Rank L3Graph::first_hopeless(double factor, double score) const {
  constexpr double rounding = 1 + 1e-5;  // more than sums of 2^32 terms can be off by
  const auto hopeful = [&](double reach) { return factor * reach * rounding >= score; };
  const auto& reaches = largest_reach_from_;
  return static_cast<Rank>(std::partition_point(reaches.begin(), reaches.end(), hopeful) -
                           reaches.begin());
}

std::size_t L3Graph::bytes() const {
  return starts_.bytes() + targets_.bytes() + 3 * sizeof(double) * damping_.size();
}

L3Row::L3Row(const L3Graph& graph) : graph_(graph), sums_(graph.lists().vertex_count) {}

void L3Row::start(Rank x) {
  for (const Rank v : reached_) sums_[v] = 0;
  reached_.clear();
  x_ = x;
  const auto& lists = graph_.lists();
  const Rank dead_end = graph_.first_dead_end();
  for (const Rank u : lists.neighbours(x)) {
    const double damping = graph_.damping(u);
    for (const Rank v : lists.neighbours(u)) {
      if (v >= dead_end) break;
      if (v == x) continue;  // that would lead only to neighbours of x
      if (sums_[v] == 0) reached_.push_back(Rank{v});
      sums_[v] += damping;
    }
  }
  largest_undamped_sum_ = 0;
  for (const Rank v : reached_) {
    largest_undamped_sum_ = std::max(largest_undamped_sum_, sums_[v]);
    sums_[v] *= graph_.damping(v);
  }
}

double L3Row::score(Rank y) const {
  double sum = 0;
  for (const Rank v : graph_.lists().neighbours(y)) sum += sums_[v];
  return sum;
}

std::span<const L3Row::Entry> L3Row::entries(double least) {
  entries_.clear();
  const Rank end = graph_.first_hopeless(largest_undamped_sum_, least);
  if (end <= x_ + 1) return {};
  const auto& lists = graph_.lists();
  scores_.resize(lists.vertex_count);

  // Scattering sorts, searches and writes at random, where gathering only reads.
  std::uint64_t scatter_cost = 0;
  for (const Rank v : reached_) scatter_cost += 16 + lists.degree(v);
  if (lists.starts[end] - lists.starts[x_ + 1] <= scatter_cost) {
    gather(end);
  } else {
    scatter(end);
  }

  for (const Rank y : lists.neighbours(x_)) scores_[y] = 0;
  for (Entry& entry : entries_) entry.score = std::exchange(scores_[entry.column], 0);
  std::erase_if(entries_, [&](const Entry& entry) { return entry.score < least; });
  return entries_;
}

void L3Row::gather(Rank end) {
  entries_.resize(end - x_ - 1);
  for (Rank y = x_ + 1; y < end; ++y) {
    entries_[y - x_ - 1].column = y;
    scores_[y] = score(y);
  }
}

void L3Row::scatter(Rank end) {
  std::sort(reached_.begin(), reached_.end());
  for (const Rank v : reached_) {
    const auto neighbours = graph_.lists().neighbours(v);
    for (auto y = std::upper_bound(neighbours.begin(), neighbours.end(), x_);
         y != neighbours.end() && *y < end; ++y) {
      if (scores_[*y] == 0) entries_.push_back({*y, 0});
      scores_[*y] += sums_[v];
    }
  }
}

}  // namespace pathcount::measures
