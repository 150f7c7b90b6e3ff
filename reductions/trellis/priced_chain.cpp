#include "trellis/priced_chain.hpp"

#include "arrays/corner_solver.hpp"
#include "arrays/ranges.hpp"
#include "arrays/relations.hpp"
#include "trellis/sums.hpp"

namespace pathcount::trellis {
namespace {

using arrays::ArrayPair;
using reductions::Factory;

/// Blocks cost more as the arrays grow, and walks as they have more values that compare apart.
bool prefers_walks(const ArrayPair& pair, std::size_t queries) {
  // Whoever asks one query at a time has asked some thousands before this chain was built.
  const auto corners = static_cast<double>(4 * std::max<std::size_t>(queries, 4096));
  const auto first = static_cast<double>(pair.first.values.size());
  const auto second = static_cast<double>(pair.second.values.size());
  const auto ranks = static_cast<double>(arrays::coarse_ranks(pair).count);
  return arrays::inversions_by_walks_price(first, second, ranks, corners) <
         arrays::block_solver_price(first, second, corners);
}

/// Left to itself, the engine scans lists when weights are as large as a trellis's. Whoever asks
/// for the engine gets its table for the blocks, if that fits, and a product for the frequent
/// values.
void ask_for_products(const reductions::WeightedGraph& graph, CountOptions& options) {
  constexpr std::size_t least_edges = 4096;
  if (graph.edges.size() < least_edges) return;
  std::vector<std::uint32_t> degrees(graph.vertex_count);
  std::size_t blocks = 0;
  for (const Edge edge : graph.edges) {
    blocks += degrees[edge.u]++ == 0 ? 1 : 0;
    ++degrees[edge.v];
  }
  const auto low =
      static_cast<std::uint32_t>(graph.edges.size() / std::max<std::size_t>(2 * blocks, 1));
  const auto high = static_cast<std::size_t>(std::count_if(
      degrees.begin(), degrees.end(), [low](std::uint32_t degree) { return degree > low; }));
  if (4 * sizeof(Int128) * high * high > options.run.budget->spare()) return;
  const std::uint32_t most = *std::max_element(degrees.begin(), degrees.end());
  options.high_degree = low;
  options.middle_degree = most - 1 - (most - 1) / 8;
}

arrays::WalkBuilder with_products(const CountOptions& options,
                                  const std::shared_ptr<reductions::WalkStatistics>& statistics) {
  return [options, statistics](reductions::WeightedGraph graph) {
    CountOptions own = options;
    ask_for_products(graph, own);
    return reductions::two_walks_by_index(own, statistics)(std::move(graph));
  };
}

}  // namespace

std::unique_ptr<reductions::Solver<RangePair>> build_priced_chain(
    const Trellis& grid, ChainEnd end, const CountOptions& options,
    const std::shared_ptr<reductions::WalkStatistics>& statistics) {
  // A grid may hold many chains, and tables beyond this size gain it little.
  const arrays::SolverOptions limits{.run = options.run, .most_table_bytes = 64 << 20};
  const arrays::Builder by_walks = reductions::inversions_from_equal_pairs(
      Factory<reductions::EqualPairs>(arrays::through_two_walks(
          end == ChainEnd::walks ? with_products(options, statistics)
                                 : reductions::two_walks_by_index(options, statistics),
          limits)));
  const arrays::Builder two_ranges = [end, limits, by_walks](ArrayPair pair) {
    return arrays::make_solver<RangePair>(
        [end, limits, by_walks, waiting = std::move(pair),
         solver = std::unique_ptr<arrays::PairSolver>()](std::span<const RangePair> queries,
                                                         std::span<Int128> answers) mutable {
          if (!solver) {
            const bool walks = end == ChainEnd::cheapest ? prefers_walks(waiting, queries.size())
                                                         : end == ChainEnd::walks;
            solver = walks ? by_walks(waiting)
                           : arrays::build_block_solver(Pairs::inversions, waiting, limits);
            waiting = {};
          }
          solver->solve(queries, answers);
        });
  };
  const arrays::Builder wide_adds = [end, options, statistics](ArrayPair pair) {
    if (end != ChainEnd::walks) throw NoCheapChain{};
    return reductions::inversions_from_equal_pairs(reductions::equal_pairs_from_walks(
        reductions::three_walks_by_index(options, statistics)))(std::move(pair));
  };
  return build_sum_solver(grid, std::make_shared<const Targets>(Targets{
                                    two_ranges, arrays::through_listing(two_ranges, wide_adds)}));
}

}  // namespace pathcount::trellis
