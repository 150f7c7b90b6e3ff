// The sums that the kernels add to, one an arc.
//
// A private array for each thread is fastest, but would make memory grow as threads x edges. So
// there are only a few arrays. Threads that share one take a lock for each list that they add to.
#pragma once

#include <tbb/spin_mutex.h>

#include <span>
#include <vector>

#include "base/tally.hpp"
#include "cycles/schedule.hpp"
#include "graph/graph_data.hpp"

namespace pathcount::cycles {

template <class Sum>
class ArcSums {
 public:
  ArcSums(const detail::GraphData& data, const Schedule& schedule)
      : data_(data), locks_(schedule.copies < schedule.workers ? schedule.copies * stripes : 0) {
    for (std::size_t copy = 0; copy < schedule.copies; ++copy) {
      copies_.push_back(Buffer<Sum>::zeroed(data.arc_count()));
    }
  }

  /// Calls add(some of the stretches, sums) until all are done. It may add within their rows'
  /// lists.
  template <class Add>
  void update(std::size_t worker, std::span<const matrix::Stretch> stretches, const Add& add) {
    if (locks_.empty()) return add(stretches, copies_[worker].data());
    const std::size_t copy = worker % copies_.size();
    for (const matrix::Stretch& stretch : stretches) {
      const tbb::spin_mutex::scoped_lock lock(locks_[copy * stripes + stretch.row % stripes].mutex);
      add(std::span(&stretch, 1), copies_[copy].data());
    }
  }

  /// For each edge, finish(the sum of both its arcs in all arrays).
  template <class Count, class Finish>
  [[nodiscard]] Buffer<Count> by_edge(const Finish& finish) && {
    Sum* sums = copies_[0].data();
    if (copies_.size() > 1) {
      parallel_for(copies_[0].size(), light_grain, [&](std::size_t begin, std::size_t end) {
        for (const Buffer<Sum>& copy : std::span(copies_).subspan(1)) {
          for (std::size_t arc = begin; arc < end; ++arc) sums[arc] += copy[arc];
        }
      });
      copies_.resize(1);
    }
    auto counts = Buffer<Count>::for_threads(data_.edge_count());
    parallel_for(counts.size(), light_grain, [&](std::size_t begin, std::size_t end) {
      data_.for_edges(begin, end, [&](std::uint32_t edge, Rank upper, Arc arc) {
        counts[edge] = finish(sums[arc] + sums[data_.up_arc(data_.lower_list(upper, arc), edge)]);
      });
    });
    return counts;
  }

 private:
  static constexpr std::size_t stripes = 1024;
  struct alignas(64) Lock {
    tbb::spin_mutex mutex;
  };

  const detail::GraphData& data_;
  std::vector<Buffer<Sum>> copies_;
  std::vector<Lock> locks_;
};

}  // namespace pathcount::cycles
