// Cycles through each edge, one top at a time.
//
// A first pass over the top's wedges gives each far end a value: for 4-cycles, how many other
// wedges reach it; for triangles, whether the top is joined to it. A second pass adds that value to
// both edges of each wedge. The wedges of a top through one middle are a stretch of the middle's
// list, so every sum lands in that list.
#pragma once

#include <pathcount/cycles.hpp>
#include <vector>

#include "base/checked.hpp"
#include "cycles/arc_sums.hpp"
#include "matrix/count_vector.hpp"

namespace pathcount::cycles {

/// A triangle is found from both of its middles. That counts its bottom edge twice, so the edges at
/// its top are doubled to match, and every sum is halved at the end.
[[nodiscard]] constexpr std::uint32_t times_found(Cycle cycle) {
  return cycle == Cycle::triangle ? 2 : 1;
}

/// What a kernel works on.
template <class Sum>
struct Workplace {
  const detail::GraphData& data;
  Cycle cycle;
  ArcSums<Sum>& sums;
  std::size_t worker;
};

/// An edge of a simple graph lies on fewer than 2m cycles, so 32 bits hold every sum.
class WedgeKernel {
 public:
  explicit WedgeKernel(const Workplace<std::uint32_t>& place);
  void run(const Task& task);

 private:
  Workplace<std::uint32_t> place_;
  matrix::CountVector values_;
  Buffer<matrix::Stretch> stretches_;
};

/// Works modulo 2^128: the caller shows that the results fit.
class WeightedWedgeKernel {
 public:
  explicit WeightedWedgeKernel(const Workplace<UInt128>& place);
  void run(const Task& task);

 private:
  void spread(std::span<const matrix::Stretch> stretches, UInt128* sums) const;

  Workplace<UInt128> place_;
  Buffer<UInt128> values_;
  Buffer<matrix::Stretch> stretches_;
};

}  // namespace pathcount::cycles
