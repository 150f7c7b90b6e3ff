#include "base/buffer.hpp"

#include "base/budget.hpp"
#include "base/pages.hpp"
#include "base/parallel.hpp"

namespace pathcount {

void ReleaseBytes::operator()(void* memory) noexcept {
  release_block(memory, bytes);
  share.resize(0);
}

void touch_in_parallel(std::span<std::byte> memory) {
  parallel_for(memory.size(), huge_page,
               [=](std::size_t begin, std::size_t /*end*/) { memory[begin] = {}; });
  if (!memory.empty()) memory.back() = {};
}

std::unique_ptr<void, ReleaseBytes> allocate_bytes(std::size_t bytes, bool zeroed) {
  if (bytes == 0) return nullptr;
  return {allocate_block(bytes, zeroed), ReleaseBytes{bytes, hold_memory(resident_bytes(bytes))}};
}

}  // namespace pathcount
