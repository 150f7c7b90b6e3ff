#include "grid/core/memory.hpp"

#include <algorithm>

#include <pathcount/errors.hpp>

#include "base/pages.hpp"

namespace pathcount::grid {
namespace {

thread_local MemoryMeter* current_meter = nullptr;

// What a general-purpose allocator adds to each block.
constexpr std::size_t block_overhead = 16;

// What others hold may take the budget this far past its limit. Otherwise the buffers of a reader
// and a writer would leave nothing of a small budget.
constexpr std::size_t forgiven_bytes = std::size_t{1} << 20;

}  // namespace

MemoryMeter::MemoryMeter(std::shared_ptr<MemoryBudget> budget)
    : share_(std::move(budget)),
      slice_(std::min<std::size_t>(share_.budget()->limit() / 256, 1 << 16)) {}

void MemoryMeter::take_slices(std::size_t needed) {
  if (share_.try_resize(needed + slice_)) return;
  const MemoryBudget& budget = *share_.budget();
  const std::size_t others = budget.used() - share_.bytes();
  if (needed + others - std::min(others, forgiven_bytes) > budget.limit()) {
    throw MemoryLimitError("the grid needs more than the memory limit, " + budget.describe());
  }
  share_.resize(needed);
}

MemoryMeter::Scope::Scope(MemoryMeter& meter) : outer_(std::exchange(current_meter, &meter)) {}

MemoryMeter::Scope::~Scope() {
  current_meter = outer_;
}

void MemoryMeter::charge(std::size_t bytes) {
  MemoryMeter* meter = current_meter;
  if (meter == nullptr) return;
  if (meter->used_ + bytes > meter->share_.bytes()) meter->take_slices(meter->used_ + bytes);
  meter->used_ += bytes;
  meter->peak_ = std::max(meter->peak_, meter->used_);
}

void MemoryMeter::refund(std::size_t bytes) noexcept {
  MemoryMeter* meter = current_meter;
  if (meter == nullptr) return;
  meter->used_ -= bytes;
  if (meter->share_.bytes() > meter->used_ + 2 * meter->slice_) {
    meter->share_.resize(meter->used_ + meter->slice_);
  }
}

void* MemoryMeter::allocate(std::size_t bytes) {
  charge(bytes + block_overhead);
  try {
    void* memory = ::operator new(bytes);
    if (bytes >= 2 * huge_page) prefer_huge_pages(memory, bytes);
    return memory;
  } catch (...) {
    refund(bytes + block_overhead);
    throw;
  }
}

void MemoryMeter::release(void* memory, std::size_t bytes) noexcept {
  refund(bytes + block_overhead);
  ::operator delete(memory);
}

}  // namespace pathcount::grid
