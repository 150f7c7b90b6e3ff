#include "walks/sweep/kernels.hpp"

#include <algorithm>

namespace pathcount::sweep {

Kernels::Kernels(const graph::Lists& lists, Walk walk, Groups& groups)
    : lists_(lists),
      three_steps_(walks::length_of(walk) == walks::Length::three),
      simple_(walks::is_simple(walk)),
      groups_(groups),
      row_(lists.vertex_count) {}

void Kernels::scan(std::size_t group, std::size_t accesses) {
  const Rank source = groups_.source(group);
  row_.clear(1, accesses);
  for (const Rank neighbour : lists_.neighbours(source)) row_.set(neighbour, 1);
  for (Groups::Pair& pair : groups_.pairs(group)) {
    const auto neighbours = lists_.neighbours(pair.value);
    std::uint32_t walks = 0;
    if (three_steps_) {
      for (const Rank middle : neighbours) walks += row_.sum(lists_.neighbours(middle));
    } else {
      walks = row_.sum(neighbours);
    }
    answer(source, pair, walks);
  }
}

void Kernels::by_row(std::size_t group, std::size_t accesses) {
  const Rank source = groups_.source(group);
  row_.clear(lists_.degree(source), accesses);
  std::array<matrix::Stretch, 128> stretches;
  for (auto middles = lists_.neighbours(source); !middles.empty();) {
    const std::size_t count = std::min(middles.size(), stretches.size());
    for (std::size_t i = 0; i < count; ++i) {
      stretches[i] = {lists_.starts[middles[i]], lists_.starts[middles[i] + 1], middles[i], 0};
    }
    row_.add(lists_.targets, std::span(stretches).first(count));
    middles = middles.subspan(count);
  }
  for (Groups::Pair& pair : groups_.pairs(group)) {
    answer(source, pair, row_.sum(lists_.neighbours(pair.value)));
  }
}

void Kernels::by_panel(std::size_t first_group, std::size_t end_group) {
  const matrix::Panel panel = fill_panel(first_group, end_group);

  constexpr std::uint32_t none = ~std::uint32_t{0};
  const auto pairs = groups_.pairs(first_group, end_group);
  if (links_.size() < pairs.size()) links_ = Buffer<Link>(pairs.size());
  std::fill(by_vertex_.begin(), by_vertex_.end(), none);
  std::uint32_t at = 0;
  for (std::uint32_t lane = 0; lane < end_group - first_group; ++lane) {
    for (const Groups::Pair& pair : groups_.pairs(first_group + lane)) {
      links_[at] = {std::exchange(by_vertex_[pair.value], at), lane};
      ++at;
    }
  }
  std::array<std::uint32_t, matrix::block_lanes> walks;
  for (Rank other = groups_.source(first_group); other < lists_.vertex_count; ++other) {
    if (by_vertex_[other] == none) continue;
    matrix::sum_lanes(lists_.neighbours(other), panel, walks);
    for (at = by_vertex_[other]; at != none; at = links_[at].next) {
      const std::uint32_t lane = links_[at].lane;
      answer(groups_.source(first_group + lane), pairs[at], walks[lane]);
    }
  }
}

matrix::Panel Kernels::fill_panel(std::size_t first_group, std::size_t end_group) {
  if (panel_.empty()) {
    panel_ = Buffer<matrix::LaneBlock>(lists_.vertex_count);
    by_vertex_ = Buffer<std::uint32_t>(lists_.vertex_count);
  }
  std::fill(by_vertex_.begin(), by_vertex_.end(), 0);
  for (std::uint32_t lane = 0; lane < end_group - first_group; ++lane) {
    for (const Rank neighbour : lists_.neighbours(groups_.source(first_group + lane))) {
      by_vertex_[neighbour] |= std::uint32_t{1} << lane;
    }
  }
  const matrix::Panel panel{1, by_vertex_.data(), panel_.data(), 0,
                            std::max(1U, lists_.degree(groups_.source(first_group)))};
  for (Rank v = 0; v < lists_.vertex_count; ++v) {
    const auto steps = three_steps_ ? lists_.neighbours(v) : std::span<const Rank>(&v, 1);
    matrix::count_lanes(steps, 0, panel, v);
  }
  return panel;
}

void Kernels::answer(Rank source, Groups::Pair& pair, std::uint32_t walks) const {
  const Rank other = pair.value;
  if (simple_) {
    const auto neighbours = lists_.neighbours(other);
    if (other == source) {
      walks = 0;
    } else if (three_steps_ && std::binary_search(neighbours.begin(), neighbours.end(), source)) {
      walks -= walks::backtracking_walks(1U, lists_.degree(source), lists_.degree(other));
    }
  }
  pair.value = walks;
}

}  // namespace pathcount::sweep
