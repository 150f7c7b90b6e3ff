// A first touch of fresh memory costs more than most passes over it, and about a quarter as much on
// huge pages. So large blocks are mapped directly, on huge pages where the system has them.
#include "base/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <new>

namespace pathcount {
namespace {

constexpr std::align_val_t cache_line{64};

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

/// A short tail is cheaper on ordinary pages.
std::size_t on_huge_pages(std::size_t bytes) {
  return whole_huge_pages(bytes - worth_a_huge_page + 1);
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
  prefer_huge_pages(aligned, on_huge_pages(bytes));
  return aligned;
}

}  // namespace

void* allocate_block(std::size_t bytes, bool zeroed) {
  if (is_mapped(bytes)) return map_bytes(bytes);
  void* block = ::operator new(bytes, cache_line);
  if (zeroed) std::memset(block, 0, bytes);
  return block;
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (is_mapped(bytes)) {
    munmap(block, whole_huge_pages(bytes));
  } else {
    ::operator delete(block, cache_line);
  }
}

std::size_t resident_bytes(std::size_t bytes) {
  return is_mapped(bytes) ? std::max(bytes, on_huge_pages(bytes)) : bytes;
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  const auto address = reinterpret_cast<std::uintptr_t>(memory);
  const std::size_t skipped = whole_huge_pages(address) - address;
  if (bytes < skipped + huge_page) return;
  madvise(static_cast<char*>(memory) + skipped, (bytes - skipped) / huge_page * huge_page,
          MADV_HUGEPAGE);
#endif
}

void discard_pages(void* memory, std::size_t bytes) noexcept {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % page;
  if (bytes < worth_a_huge_page) return;
  madvise(static_cast<char*>(memory) + skipped, (bytes - skipped) / page * page, MADV_DONTNEED);
}

}  // namespace pathcount
