#include "walks/sweep/groups.hpp"

#include "base/tally.hpp"

namespace pathcount::sweep {

Groups::Groups(const Graph& graph, std::span<const Edge> pairs)
    : sources_(std::min(graph.vertex_count(), pairs.size())),
      starts_(sources_.size() + 1),
      pairs_(Buffer<Pair>::for_threads(pairs.size())) {
  const Rank* ranks = graph::GraphData::of(graph).ranks.data();
  Tally tally(pairs.size(), graph.vertex_count());
  const auto for_pairs = [&](std::size_t chunk, const auto& body) {
    const std::size_t end = tally.share(chunk + 1, pairs.size());
    for (std::size_t i = tally.share(chunk, pairs.size()); i < end; ++i) {
      const Rank a = ranks[pairs[i].u], b = ranks[pairs[i].v];
      const Rank source = a < b ? a : b;
      body(source, Pair{a ^ b ^ source, static_cast<std::uint32_t>(i)});
    }
  };
  tally.count([&](std::size_t chunk, std::uint32_t* sizes) {
    for_pairs(chunk, [=](Rank source, Pair /*pair*/) { ++sizes[source]; });
  });
  Buffer<std::uint32_t> by_rank(graph.vertex_count() + 1);
  by_rank[graph.vertex_count()] =
      tally.open_all([&](std::size_t source, std::uint32_t start) { by_rank[source] = start; });
  tally.for_each_chunk([&](std::size_t chunk, std::uint32_t* next) {
    for_pairs(chunk, [&](Rank source, Pair pair) { append(pairs_.data(), next[source], pair); });
  });

  const auto is_source = [&](std::size_t u) { return by_rank[u] < by_rank[u + 1]; };
  size_ = parallel_scan(graph.vertex_count(), is_source, [&](std::size_t u, std::uint32_t group) {
    if (!is_source(u)) return;
    sources_[group] = static_cast<Rank>(u);
    starts_[group] = by_rank[u];
  });
  starts_[size_] = static_cast<std::uint32_t>(pairs.size());
}

}  // namespace pathcount::sweep
