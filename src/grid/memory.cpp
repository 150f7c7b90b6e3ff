#include "grid/memory.hpp"

#include <algorithm>

#include "base/run.hpp"

namespace pathcount::grid {
namespace {

thread_local MemoryMeter* current_meter = nullptr;

// What a general-purpose allocator adds to each block.
constexpr std::size_t block_overhead = 16;

}  // namespace

MemoryMeter::Scope::Scope(MemoryMeter& meter) : outer_(std::exchange(current_meter, &meter)) {}

MemoryMeter::Scope::~Scope() {
  current_meter = outer_;
}

void MemoryMeter::charge(std::size_t bytes) {
  MemoryMeter* meter = current_meter;
  if (meter == nullptr) return;
  if (bytes > meter->limit_ - meter->used_) {
    throw MemoryLimitError(concat("the grid needs more than the memory limit of ",
                                  format_bytes(static_cast<double>(meter->limit_))));
  }
  meter->used_ += bytes;
  meter->peak_ = std::max(meter->peak_, meter->used_);
}

void MemoryMeter::refund(std::size_t bytes) noexcept {
  if (current_meter != nullptr) current_meter->used_ -= bytes;
}

void* MemoryMeter::allocate(std::size_t bytes) {
  charge(bytes + block_overhead);
  try {
    return ::operator new(bytes);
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
