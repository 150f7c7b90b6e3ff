// These loops are scalar on purpose: gather instructions are no faster on most processors.
#include "matrix/count_vector.hpp"

#include <algorithm>
#include <limits>

namespace pathcount::matrix {
namespace {

/// Wiping this many levels costs what one access gains by it.
constexpr std::size_t levels_an_access = 4;

template <class Visit>
void for_each_column(const std::uint32_t* columns, std::span<const Stretch> stretches,
                     const Visit& visit) {
  for (const Stretch& stretch : stretches) {
    const auto* later = prefetch_ahead(columns, &stretch, stretches.data() + stretches.size());
    const std::uint32_t* own = columns + stretch.begin;
    const std::size_t size = stretch.end - stretch.begin;
    std::size_t at = 0;
    for (; at + 4 <= size; at += 4) {
      prefetch(later, sizeof *later * at + 128);
      visit(own[at]), visit(own[at + 1]), visit(own[at + 2]), visit(own[at + 3]);
    }
    for (; at < size; ++at) visit(own[at]);
  }
}

template <class CountAt>
void spread_counts(const std::uint32_t* columns, std::span<const Stretch> stretches,
                   std::uint32_t slot_factor, std::uint32_t* sums, const CountAt& count_at) {
  for (const Stretch& stretch : stretches) {
    const auto* later = prefetch_ahead(sums, &stretch, stretches.data() + stretches.size());
    const std::uint32_t* own_columns = columns + stretch.begin;
    std::uint32_t* own_sums = sums + stretch.begin;
    std::uint32_t total = 0;
    const auto step = [&](std::size_t at) {
      const std::uint32_t count = count_at(own_columns[at]);
      own_sums[at] += count;
      total += count;
    };
    const std::size_t size = stretch.end - stretch.begin;
    std::size_t at = 0;
    for (; at + 4 <= size; at += 4) {
      prefetch(later, sizeof *later * at + 128);
      step(at), step(at + 1), step(at + 2), step(at + 3);
    }
    for (; at < size; ++at) step(at);
    sums[stretch.slot] += slot_factor * total;
  }
}

template <class CountAt>
std::uint32_t sum_counts(std::span<const std::uint32_t> columns, const CountAt& count_at) {
  std::uint32_t total = 0;
#pragma GCC unroll 4
  for (const std::uint32_t column : columns) total += count_at(column);
  return total;
}

auto stamped_counts(const std::uint32_t* levels, std::uint32_t zero) {
  return [=](std::uint32_t column) { return std::max(levels[column], zero) - zero; };
}

}  // namespace

void CountVector::clear(std::uint32_t largest, std::size_t accesses) {
  if (accesses * levels_an_access >= levels_.size() ||
      largest >= std::numeric_limits<std::uint32_t>::max() - ceiling_) {
    std::fill(levels_.begin(), levels_.end(), 0);
    ceiling_ = 0;
  }
  zero_ = ceiling_;
  ceiling_ += largest;
}

bool CountVector::add(const std::uint32_t* columns, std::span<const Stretch> stretches) {
  std::uint32_t* levels = levels_.data();
  const std::uint32_t zero = zero_;
  if (zero == 0) {
    for_each_column(columns, stretches, [=](std::uint32_t column) { ++levels[column]; });
    return true;
  }
  // A sum, since a comparison here tempts the compiler into a branch.
  std::uint64_t earlier_counts = 0;
  for_each_column(columns, stretches, [&](std::uint32_t column) {
    const std::uint32_t level = std::max(levels[column], zero);
    earlier_counts += level;
    levels[column] = level + 1;
  });
  for (const Stretch& stretch : stretches) {
    earlier_counts -= std::uint64_t{zero} * (stretch.end - stretch.begin);
  }
  return earlier_counts != 0;
}

std::uint32_t CountVector::sum(std::span<const std::uint32_t> columns) const {
  const std::uint32_t* levels = levels_.data();
  if (zero_ != 0) return sum_counts(columns, stamped_counts(levels, zero_));
  return sum_counts(columns, [=](std::uint32_t column) { return levels[column]; });
}

void CountVector::spread(const std::uint32_t* columns, std::span<const Stretch> stretches,
                         std::uint32_t slot_factor, std::uint32_t* sums) const {
  spread_counts(columns, stretches, slot_factor, sums, stamped_counts(levels_.data(), zero_));
}

void CountVector::spread_others(const std::uint32_t* columns, std::span<const Stretch> stretches,
                                std::uint32_t* sums) const {
  spread_counts(columns, stretches, 1, sums,
                [levels = levels_.data(), one = zero_ + 1](std::uint32_t column) {
                  return levels[column] - one;
                });
}

}  // namespace pathcount::matrix
