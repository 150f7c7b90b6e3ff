#include "measures/orbits/orbit_data.hpp"

#include "cycles/edge_counts.hpp"

namespace pathcount::detail {
namespace {

using graph::Arc;
using graph::Rank;
using measures::upward_number;

std::uint64_t pairs_of(std::uint64_t count) {
  return count * (count - 1) / 2;
}

Buffer<std::uint32_t> cycles_by_edge(const Graph& graph, Cycle cycle, const CountOptions& options) {
  cycles::EdgeCounts counts = cycles::count_by_edge(graph, cycle, options);
  if (auto* narrow = std::get_if<Buffer<std::uint32_t>>(&counts)) return std::move(*narrow);
  const auto& wide = std::get<Buffer<Int128>>(counts);
  Buffer<std::uint32_t> narrow(wide.size());
  std::ranges::copy(wide, narrow.begin());
  return narrow;
}

}  // namespace

template <class Visit>
void OrbitData::for_edges_at(Rank u, const Visit& visit) const {
  const graph::Lists lists = data_.out();
  const std::uint32_t* upward = edges_.data() + upward_number(lists, u, lists.starts[u]);
  for (const Rank v : lists.above(u)) visit(*upward++, v);
  std::uint32_t edge = lists.edge_starts[u];
  for (const Rank v : lists.below(u)) visit(edge++, v);
}

OrbitData::OrbitData(Graph counted, const CountOptions& options, const measures::Prices& prices)
    : graph(std::move(counted)), run(options.run), data_(GraphData::of(graph)) {
  graph::require_undirected(graph, "an orbit count");
  if (graph.is_weighted()) throw InputError("orbits are not defined for weights or parallel edges");
  four_cycles_ = cycles_by_edge(graph, Cycle::four_cycle, options);
  triangles_ = cycles_by_edge(graph, Cycle::triangle, options);

  const graph::Lists lists = data_.out();
  uppers_ = Buffer<Rank>::for_threads(data_.edge_count());
  edges_ = Buffer<std::uint32_t>::for_threads(data_.edge_count());
  auto upward_triangles = Buffer<std::uint32_t>::for_threads(data_.edge_count());
  data_.for_all_edges([&](std::uint32_t edge, Rank upper, Arc down) {
    const Rank lower = lists.targets[down];
    const std::uint32_t upward = upward_number(lists, lower, data_.up_arc(lower, edge));
    uppers_[edge] = upper;
    edges_[upward] = edge;
    upward_triangles[upward] = triangles_[edge];
  });
  sums_ = measures::sum_over_triangles(lists, upward_triangles, run, prices);

  ends_ = Buffer<End>::for_threads(lists.vertex_count);
  parallel_for(lists.vertex_count, light_grain / 16, [&](std::size_t begin, std::size_t end) {
    for (auto u = static_cast<Rank>(begin); u < end; ++u) {
      std::uint32_t twice_triangles = 0, degrees = 0;
      for_edges_at(u, [&](std::uint32_t edge, Rank v) {
        twice_triangles += triangles_[edge];
        degrees += lists.degree(v);
      });
      ends_[u] = {lists.degree(u), twice_triangles / 2, degrees};
    }
  });
}

inline OrbitData::EdgeRow OrbitData::edge_row(std::uint32_t edge, Rank upper, Rank lower) const {
  const End &u = ends_[upper], &v = ends_[lower];
  const measures::TriangleSums& sums =
      sums_[upward_number(data_.out(), lower, data_.up_arc(lower, edge))];
  const std::uint32_t triangles = triangles_[edge];
  // A graphlet of these kinds is known from an edge that is apart from uv, so there are under 2^32.
  const std::uint32_t rims = sums.sides - 2 * triangles - 4 * sums.cliques;
  const std::uint32_t opposite_tails = sums.degrees - 2 * triangles - rims - 2 * sums.cliques;

  const std::uint64_t t = triangles, at_u = u.degree - 1, at_v = v.degree - 1;
  EdgeRow e;
  e[11] = sums.cliques;
  e[10] = pairs_of(t) - e[11];
  e[9] = rims;
  e[8] = t * (at_u + at_v - 2) - e[9] - 4 * e[10] - 4 * e[11];
  e[7] = opposite_tails;
  e[6] = (u.triangles - t) + (v.triangles - t) - e[9] - 2 * e[11];
  e[5] = four_cycles_[edge] - e[9] - 2 * e[11];
  const std::uint64_t denser = e[8] + e[9] + 2 * e[10] + 2 * e[11];
  e[4] = pairs_of(at_u) + pairs_of(at_v) - e[6] - denser;
  e[3] = at_u * at_v - t - e[5] - denser;
  const std::uint64_t paths_from_ends =
      std::uint64_t{u.degrees_around} + v.degrees_around - 2 * (at_u + at_v + 1 + t);
  e[2] = paths_from_ends - 2 * (e[5] + e[6] + e[7]) - 3 * e[9] - 4 * e[11];
  e[1] = t;
  e[0] = at_u + at_v - 2 * t;
  return e;
}

OrbitData::EdgeRow OrbitData::edge_row(std::uint32_t edge) const {
  const Rank upper = uppers_[edge];
  return edge_row(edge, upper, data_.targets[data_.down_arc(upper, edge)]);
}

OrbitData::VertexRow OrbitData::vertex_row(Rank u) const {
  // Of these sums only that of the stars can pass 2^64.
  EdgeRow e{};
  for_edges_at(u, [&](std::uint32_t edge, Rank v) {
    const EdgeRow terms = edge_row(edge, std::min(u, v), std::max(u, v));
    for (std::size_t orbit = 0; orbit < e.size(); ++orbit) e[orbit] += terms[orbit];
  });
  const std::uint64_t degree = ends_[u].degree;
  VertexRow o;
  o[14] = e[11] / 3;
  o[13] = e[10];
  o[12] = e[9] / 2 - o[13];
  o[11] = (e[8] - e[7]) / 2;
  o[10] = e[7];
  o[9] = e[6] - o[11];
  o[8] = e[5] / 2;
  o[7] = Int128{pairs_of(degree)} * (Int128{degree} - 2) / 3 - o[11] - o[13] - o[14];
  o[6] = static_cast<std::uint64_t>(e[4] - 3 * o[7]);
  o[5] = e[3];
  o[4] = e[2] - o[5];
  o[3] = e[1] / 2;
  o[2] = pairs_of(degree) - o[3];
  o[1] = e[0] - 2 * o[2];
  o[0] = degree;
  return o;
}

}  // namespace pathcount::detail
