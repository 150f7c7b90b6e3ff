#include "cycles/wedge_kernel.hpp"

#include <algorithm>

namespace pathcount::cycles {
namespace {

using matrix::Stretch;

Buffer<Stretch> room_for_any_top(const detail::GraphData& data) {
  return Buffer<Stretch>(data.degree(0));
}

/// The wedges of `top` whose far ends lie before `end_far`, by middle.
std::span<const Stretch> wedges_of(const detail::GraphData& data, Rank top, Rank end_far,
                                   Buffer<Stretch>& room) {
  const graph::Lists lists = data.out();
  std::uint32_t edge = data.edge_starts[top];
  Stretch* next = room.data();
  for (const Rank middle : data.out().below(top)) {
    const Arc slot = data.up_arc(middle, edge++);
    __builtin_prefetch(lists.targets + slot + 1);
    Arc end = lists.starts[middle + 1];
    if (end_far < lists.vertex_count) {
      const Rank* targets = lists.targets;
      end =
          static_cast<Arc>(std::lower_bound(targets + slot + 1, targets + end, end_far) - targets);
    }
    *next = {slot + 1, end, middle, slot};
    next += slot + 1 < end ? 1 : 0;
  }
  return {room.data(), next};
}

/// A cycle's top has two neighbours below it.
bool may_be_top(const detail::GraphData& data, Rank u) {
  return data.edge_starts[u + 1] - data.edge_starts[u] >= 2;
}

}  // namespace

WedgeKernel::WedgeKernel(const Workplace<std::uint32_t>& place)
    : place_(place), values_(place.data.vertex_count), stretches_(room_for_any_top(place.data)) {}

void WedgeKernel::run(const Task& task) {
  const detail::GraphData& data = place_.data;
  const Rank* targets = data.targets.data();
  for (Rank top = task.first_top; top < task.end_top; ++top) {
    if (!may_be_top(data, top)) continue;
    const auto wedges = wedges_of(data, top, task.end_far, stretches_);
    if (place_.cycle == Cycle::triangle) {
      values_.clear(1, 0);
      for (const Rank far : data.out().below(top)) values_.set(far, 1);
      place_.sums.update(place_.worker, wedges, [&](auto stretches, std::uint32_t* sums) {
        values_.spread(targets, stretches, times_found(Cycle::triangle), sums);
      });
    } else if (wedges.size() >= 2) {
      std::size_t count = 0;
      for (const Stretch& stretch : wedges) count += stretch.end - stretch.begin;
      values_.clear(static_cast<std::uint32_t>(wedges.size()), count);
      if (!values_.add(targets, wedges)) continue;
      place_.sums.update(place_.worker, wedges, [&](auto stretches, std::uint32_t* sums) {
        values_.spread_others(targets, stretches, sums);
      });
    }
  }
}

WeightedWedgeKernel::WeightedWedgeKernel(const Workplace<UInt128>& place)
    : place_(place),
      values_(Buffer<UInt128>::zeroed(place.data.vertex_count)),
      stretches_(room_for_any_top(place.data)) {}

void WeightedWedgeKernel::run(const Task& task) {
  const detail::GraphData& data = place_.data;
  const graph::Lists lists = data.out();
  for (Rank top = task.first_top; top < task.end_top; ++top) {
    if (!may_be_top(data, top)) continue;
    const auto wedges = wedges_of(data, top, task.end_far, stretches_);
    // Calls visit(far end's value, one term of it).
    const auto for_terms = [&](const auto& visit) {
      if (place_.cycle == Cycle::triangle) {
        for (Arc arc = lists.starts[top]; arc < lists.starts[top + 1]; ++arc) {
          visit(values_[lists.targets[arc]], lists.weights[arc]);
        }
        return;
      }
      for (const Stretch& stretch : wedges) {
        const Int128 first = lists.weights[stretch.slot];
        for (Arc arc = stretch.begin; arc < stretch.end; ++arc) {
          visit(values_[lists.targets[arc]], first * lists.weights[arc]);
        }
      }
    };
    for_terms([](UInt128& value, Int128 term) { value += term; });
    place_.sums.update(place_.worker, wedges,
                       [&](auto stretches, UInt128* sums) { spread(stretches, sums); });
    for_terms([](UInt128& value, Int128 /*term*/) { value = 0; });
  }
}

void WeightedWedgeKernel::spread(std::span<const Stretch> stretches, UInt128* sums) const {
  const graph::Lists lists = place_.data.out();
  for (const Stretch& stretch : stretches) {
    const Int128 first = lists.weights[stretch.slot];
    // A wedge does not close a 4-cycle with itself.
    const Int128 own = place_.cycle == Cycle::four_cycle ? first : 0;
    UInt128 total = 0;
    for (Arc arc = stretch.begin; arc < stretch.end; ++arc) {
      const Int128 second = lists.weights[arc];
      const UInt128 others = values_[lists.targets[arc]] - own * second;
      sums[arc] += others * first;
      total += others * second;
    }
    sums[stretch.slot] += total * times_found(place_.cycle);
  }
}

}  // namespace pathcount::cycles
