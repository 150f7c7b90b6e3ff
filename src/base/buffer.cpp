// A first touch of fresh memory costs more than most passes over it, and about a quarter as much on
// huge pages. So large buffers are mapped directly, on huge pages where the system has them.
#include "base/buffer.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstring>
#include <new>

#include "base/parallel.hpp"

namespace pathcount {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Clearing a huge page takes as long as faulting in this much on ordinary pages.
constexpr std::size_t worth_a_huge_page = huge_page / 4;

bool is_mapped([[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)  // which guards only the heap
  return bytes >= worth_a_huge_page;
#else
  return false;
#endif
}

std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

void* map_bytes(std::size_t bytes) {
  const std::size_t length = whole_huge_pages(bytes);
  if (length + huge_page < bytes) throw std::bad_alloc();
  void* mapped =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const std::size_t skipped = whole_huge_pages(address) - address;
  char* aligned = static_cast<char*>(mapped) + skipped;
  if (skipped != 0) munmap(mapped, skipped);
  munmap(aligned + length, huge_page - skipped);
#ifdef MADV_HUGEPAGE
  madvise(aligned, whole_huge_pages(bytes - worth_a_huge_page + 1), MADV_HUGEPAGE);
#endif
  return aligned;
}

}  // namespace

void ReleaseBytes::operator()(void* memory) const noexcept {
  if (is_mapped(bytes)) {
    munmap(memory, whole_huge_pages(bytes));
  } else {
    ::operator delete(memory, cache_line);
  }
}

void touch_in_parallel(std::span<std::byte> memory) {
  parallel_for(memory.size(), huge_page,
               [=](std::size_t begin, std::size_t /*end*/) { memory[begin] = {}; });
}

std::unique_ptr<void, ReleaseBytes> allocate_bytes(std::size_t bytes, bool zeroed) {
  if (bytes == 0) return nullptr;
  if (is_mapped(bytes)) return {map_bytes(bytes), {bytes}};
  void* memory = ::operator new(bytes, cache_line);
  if (zeroed) std::memset(memory, 0, bytes);
  return {memory, {bytes}};
}

}  // namespace pathcount
