#include "base/buffer.hpp"

#include <cstring>
#include <new>

namespace pathcount {
namespace {
constexpr std::align_val_t cache_line{64};
}

void ReleaseBytes::operator()(void* memory) const noexcept {
  ::operator delete(memory, cache_line);
}

std::unique_ptr<void, ReleaseBytes> allocate_bytes(std::size_t bytes, bool zeroed) {
  if (bytes == 0) return nullptr;
  void* memory = ::operator new(bytes, cache_line);
  if (zeroed) std::memset(memory, 0, bytes);
  return {memory, {bytes}};
}

}  // namespace pathcount
