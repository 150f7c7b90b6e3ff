// What each kernel would take on a range of tops, in nanoseconds of one core.
#pragma once

#include "cycles/schedule.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::cycles {

class Prices {
 public:
  /// Ranks from `end_far` on lie on no cycle.
  Prices(const detail::GraphData& data, const Limits& limits, Rank end_far);

  /// Past this rank, even the most wedges that a panel could have would not pay for its rows.
  [[nodiscard]] Rank last_hope_for_panels() const;

  /// The cheapest tasks, in order, for up to 128 tops. They cover every far end, and consist of
  /// panels alone if those are `forced`. `saving` gains what they save over the wedge kernel.
  [[nodiscard]] std::vector<Task> cheapest_tasks(Rank first_top, Rank end_top, bool forced,
                                                 double& saving) const;

  /// A rough price for each edge below `top`, with the wedge kernel.
  [[nodiscard]] double wedge_kernel_an_edge(Rank top) const;

  /// Of memory that a thread touches for the first time.
  [[nodiscard]] static double fresh_memory(std::size_t bytes);

 private:
  /// Estimated from a sample of the tops' edges.
  struct Workload {
    double edges = 0;
    double wedges = 0;
    double middles = 0;  ///< distinct ones
    double steps = 0;    ///< the wedges of each middle's first top: what a panel walks
    double visits = 0;   ///< the tiles that those fall in
  };

  [[nodiscard]] Workload sample(Rank first_top, Rank end_top) const;
  [[nodiscard]] Task as_panel(Rank first_top, Rank end_top, const Workload& work) const;

  const detail::GraphData& data_;
  const Limits& limits_;
  Rank end_far_;
};

}  // namespace pathcount::cycles
