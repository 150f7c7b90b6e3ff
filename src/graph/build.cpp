// Repeated edges and weights.
//
// Repeats show only once the lists are sorted, and merging them changes the degrees that the order
// rests on. So a graph with repeats is sorted twice, and one without pays nothing for them.
#include "graph/build.hpp"

#include "base/checked.hpp"
#include "base/tally.hpp"

namespace pathcount::graph {
namespace {

/// Calls body(input, its entry in edge_of_input) for each input edge that is no loop.
template <class Body>
void for_proper_inputs(Buffer<std::uint32_t>& edge_of_input, const Body& body) {
  parallel_for(edge_of_input.size(), light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (edge_of_input[i] != GraphData::loop) body(i, edge_of_input[i]);
    }
  });
}

Buffer<std::int64_t> weights_by_edge(GraphData& data, std::span<const std::int64_t> weights) {
  auto by_edge = Buffer<std::int64_t>::for_threads(data.edge_count());
  for_proper_inputs(data.edge_of_input,
                    [&](std::size_t input, std::uint32_t edge) { by_edge[edge] = weights[input]; });
  return by_edge;
}

void attach_weights(GraphData& data, std::span<const std::int64_t> weights) {
  data.weights = data.by_arc(weights_by_edge(data, weights));
}

struct MergedEdges {
  Buffer<Edge> ends;  ///< as ranks
  Buffer<std::int64_t> weights;
};

/// Makes `data.edge_of_input` point into the result.
MergedEdges merge_repeats(GraphData& data, std::span<const std::int64_t> weights, bool weighted) {
  const std::uint32_t copies = data.edge_count();
  const Rank* targets = data.targets.data();
  auto merged_as = Buffer<std::uint32_t>::for_threads(copies);
  data.for_all_edges([&](std::uint32_t copy, Rank upper, Arc arc) {
    const bool repeat = copy > data.edge_starts[upper] && targets[arc] == targets[arc - 1];
    merged_as[copy] = repeat ? GraphData::repeat_bit : 0;
  });
  const auto is_repeat = [&](std::size_t copy) { return merged_as[copy] >= GraphData::repeat_bit; };
  const std::uint32_t count = parallel_scan(
      copies, [&](std::size_t copy) { return is_repeat(copy) ? 0 : 1; },
      [&](std::size_t copy, std::uint32_t firsts) {
        merged_as[copy] |= is_repeat(copy) ? firsts - 1 : firsts;
      });

  MergedEdges merged{Buffer<Edge>::for_threads(count),
                     Buffer<std::int64_t>::for_threads(weighted ? count : 0)};
  const auto by_copy = weights.empty() ? Buffer<std::int64_t>() : weights_by_edge(data, weights);
  data.for_all_edges([&](std::uint32_t first, Rank upper, Arc arc) {
    if (is_repeat(first)) return;
    merged.ends[merged_as[first]] = data.ends(upper, arc);
    if (!weighted) return;
    Int128 sum = 0;
    for (std::size_t copy = first; copy == first || (copy < copies && is_repeat(copy)); ++copy) {
      sum += weights.empty() ? 1 : by_copy[copy];
    }
    if (sum != static_cast<std::int64_t>(sum)) {
      throw OverflowError(
          concat("parallel edges weigh ", to_string(sum), ", which does not fit in 64 bits"));
    }
    merged.weights[merged_as[first]] = static_cast<std::int64_t>(sum);
  });
  for_proper_inputs(data.edge_of_input,
                    [&](std::size_t /*input*/, std::uint32_t& edge) { edge = merged_as[edge]; });
  return merged;
}

}  // namespace

GraphData build(const Source& source) {
  const std::size_t vertex_count = source.vertex_count;
  const std::span<const std::int64_t> weights = source.weights;
  bool has_repeats = false;
  GraphData data = sort_into_lists(source, has_repeats);
  if (!has_repeats) {
    if (!weights.empty()) attach_weights(data, weights);
    return data;
  }

  data.up_places = {};
  const MergedEdges merged =
      merge_repeats(data, weights, source.parallel_edges == ParallelEdges::keep);
  data.targets = {};
  data.starts = {};
  data.edge_starts = {};
  Source distinct{vertex_count, merged.ends, source.directed};
  distinct.maps_edges = source.maps_edges;
  GraphData simple = sort_into_lists(distinct, has_repeats);
  if (!merged.weights.empty()) attach_weights(simple, merged.weights);
  for_proper_inputs(data.edge_of_input, [&](std::size_t /*input*/, std::uint32_t& edge) {
    edge = simple.edge_of_input[edge & ~GraphData::repeat_bit] | (edge & GraphData::repeat_bit);
  });
  parallel_for(vertex_count, light_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) data.ranks[v] = simple.ranks[data.ranks[v]];
  });
  simple.ranks = std::move(data.ranks);
  simple.edge_of_input = std::move(data.edge_of_input);
  simple.input_count = data.input_count;
  simple.loops = std::move(data.loops);
  return simple;
}

}  // namespace pathcount::graph
