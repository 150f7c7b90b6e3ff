// From the rows of ranks and distinct edges to those of the caller's vertices and edges.
#include <mutex>

#include "base/checked.hpp"
#include "measures/orbits/orbit_data.hpp"

namespace pathcount {
namespace {

using detail::GraphData;
using detail::OrbitData;

/// Fills `rows` with row_of(i) for each i from `first` on. There are `total` such `things`.
template <class Count, class RowOf>
void fill_rows(const OrbitData& orbits, std::span<Count> rows, std::size_t first, std::size_t total,
               std::string_view things, std::size_t grain, const RowOf& row_of) {
  constexpr std::size_t width = std::tuple_size_v<decltype(row_of(first))>;
  const std::size_t count = rows.size() / width;
  if (rows.size() % width != 0 || first > total || count > total - first) {
    throw InputError(concat("there is room for ", rows.size(), " counts from row ", first,
                            " on, but the graph has ", total, " ", things, " with ", width,
                            " each"));
  }
  graph::run_job(GraphData::of(orbits.graph), orbits.run, [&] {
    touch_in_parallel(std::as_writable_bytes(rows));
    parallel_for(count, grain, [&](std::size_t begin, std::size_t end) {
      check_stop(orbits.run);
      Count* next = rows.data() + begin * width;
      for (std::size_t i = begin; i < end; ++i) {
        for (const auto value : row_of(first + i)) *next++ = checked_cast<Count>(value);
      }
    });
  });
}

}  // namespace

Orbits::Orbits(const Graph& graph, const CountOptions& options) {
  CountOptions kept = options;
  kept.run = budgeted(options.run);
  graph::run_job(GraphData::of(graph), kept.run,
                 [&] { data_ = std::make_shared<OrbitData>(graph, kept); });
}

template <CountType Count>
void Orbits::fill_vertex_rows(std::span<Count> rows, std::size_t first) const {
  const GraphData& data = GraphData::of(data_->graph);
  fill_rows(*data_, rows, first, data.vertex_count, "vertices", light_grain / 128,
            [&](std::size_t vertex) { return data_->vertex_row(data.ranks[vertex]); });
}

template <CountType Count>
void Orbits::fill_edge_rows(std::span<Count> rows, std::size_t first) const {
  const GraphData& data = GraphData::of(data_->graph);
  data.require_edge_map();
  fill_rows(*data_, rows, first, data_->graph.edge_count(), "edges", light_grain / 8,
            [&](std::size_t input) {
              const std::uint32_t edge = data.edge_of_input[input];
              return edge == GraphData::loop ? OrbitData::EdgeRow{}
                                             : data_->edge_row(edge & ~GraphData::repeat_bit);
            });
}

GraphletTotals Orbits::totals() const {
  const GraphData& data = GraphData::of(data_->graph);
  using Sums = std::array<Int128, edge_orbit_names.size()>;
  const auto add = [](Sums& sums, const auto& terms) {
    for (std::size_t orbit = 0; orbit < sums.size(); ++orbit) sums[orbit] += terms[orbit];
  };
  Sums e{};
  std::mutex adding;
  graph::run_job(data, data_->run, [&] {
    parallel_for(data.edge_count(), light_grain, [&](std::size_t begin, std::size_t end) {
      check_stop(data_->run);
      Sums part{};
      for (std::size_t edge = begin; edge < end; ++edge) add(part, data_->edge_row(edge));
      const std::lock_guard lock(adding);
      add(e, part);
    });
  });
  // One orbit of each graphlet, over the number of its edges that are in that orbit.
  return {data.edge_count(), e[0] / 2, e[1] / 3, e[3], e[4] / 3, e[5] / 4, e[6], e[10], e[11] / 6};
}

template void Orbits::fill_vertex_rows(std::span<std::int64_t>, std::size_t) const;
template void Orbits::fill_vertex_rows(std::span<Int128>, std::size_t) const;
template void Orbits::fill_edge_rows(std::span<std::int64_t>, std::size_t) const;
template void Orbits::fill_edge_rows(std::span<Int128>, std::size_t) const;

}  // namespace pathcount
