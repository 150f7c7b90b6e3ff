// A first touch of fresh memory costs more than most passes over it. On huge pages it costs a
// quarter as much, and under some hypervisors a fiftieth. So all but small blocks are cut from huge
// pages, where the system has them, and what one block leaves of its last page serves others.
#include "base/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <map>
#include <mutex>
#include <new>
#include <utility>

namespace pathcount {
namespace {

constexpr std::align_val_t cache_line{64};

bool is_mapped([[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)  // which guards only the heap
  return bytes >= 16384;
#else
  return false;
#endif
}

std::size_t rounded_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

char* next_page(char* place) {
  const auto address = reinterpret_cast<std::uintptr_t>(place);
  return place + (rounded_up(address, huge_page) - address);
}

char* map_pages(std::size_t length) {
  void* mapped =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  char* aligned = next_page(static_cast<char*>(mapped));
  const std::size_t skipped = aligned - static_cast<char*>(mapped);
  if (skipped != 0) munmap(mapped, skipped);
  munmap(aligned + length, huge_page - skipped);
  prefer_huge_pages(aligned, length);
  return aligned;
}

/// The unused parts of the pages that hold some block. A page that holds none goes back to the
/// system, but for one, so that a run of small jobs does not map a page each.
class Gaps {
 public:
  /// Null if no gap is large enough.
  char* take(std::size_t bytes) {
    if (bytes >= 2 * huge_page) return nullptr;
    const std::lock_guard lock(mutex_);
    if (const auto fit = by_size_.lower_bound(bytes); fit != by_size_.end()) {
      const auto [size, gap] = *fit;
      erase(by_place_.find(gap));
      insert(gap + bytes, gap + size);
      return gap;
    }
    if (idle_page_ == nullptr || bytes > huge_page) return nullptr;
    char* page = std::exchange(idle_page_, nullptr);
    insert(page + bytes, page + huge_page);
    return page;
  }

  void give(char* begin, char* end) noexcept {
    std::unique_lock lock(mutex_);
    if (const auto after = by_place_.find(end); after != by_place_.end()) {
      end += after->second->first;
      erase(after);
    }
    if (auto before = by_place_.lower_bound(begin); before != by_place_.begin()) {
      if (--before; before->first + before->second->first == begin) {
        begin = before->first;
        erase(before);
      }
    }
    char* first_whole = next_page(begin);
    char* end_whole = next_page(end + 1) - huge_page;
    if (first_whole >= end_whole) return insert(begin, end);
    insert(begin, first_whole);
    insert(end_whole, end);
    if (idle_page_ == nullptr) idle_page_ = std::exchange(first_whole, first_whole + huge_page);
    lock.unlock();
    if (first_whole != end_whole) munmap(first_whole, end_whole - first_whole);
  }

 private:
  using BySize = std::multimap<std::size_t, char*>;

  void insert(char* begin, char* end) noexcept {
    if (begin == end) return;
    auto sized = by_size_.end();
    try {
      sized = by_size_.emplace(end - begin, begin);
      by_place_.emplace(begin, sized);
    } catch (const std::bad_alloc&) {  // The gap is lost, which harms no block.
      if (sized != by_size_.end()) by_size_.erase(sized);
    }
  }

  void erase(std::map<char*, BySize::iterator>::iterator gap) {
    by_size_.erase(gap->second);
    by_place_.erase(gap);
  }

  std::mutex mutex_;
  BySize by_size_;
  std::map<char*, BySize::iterator> by_place_;
  char* idle_page_ = nullptr;
};

/// Never destroyed, since a static object may release a block at exit.
Gaps& gaps() {
  static auto* const only = new Gaps;
  return *only;
}

/// Blocks of different threads share no pair of cache lines.
constexpr std::size_t block_unit = 128;

}  // namespace

void* allocate_block(std::size_t bytes, bool zeroed) {
  if (bytes > PTRDIFF_MAX) throw std::bad_alloc();
  const std::size_t size = rounded_up(bytes, block_unit);
  if (void* used = is_mapped(bytes) ? gaps().take(size) : ::operator new(bytes, cache_line)) {
    return zeroed ? std::memset(used, 0, bytes) : used;
  }
  const std::size_t length = rounded_up(size, huge_page);
  char* fresh = map_pages(length);
  if (size != length) gaps().give(fresh + size, fresh + length);
  return fresh;
}

void release_block(void* block, std::size_t bytes) noexcept {
  if (!is_mapped(bytes)) return ::operator delete(block, cache_line);
  gaps().give(static_cast<char*>(block), static_cast<char*>(block) + rounded_up(bytes, block_unit));
}

std::size_t resident_bytes(std::size_t bytes) {
  return is_mapped(bytes) && bytes > huge_page / 2 ? rounded_up(bytes, huge_page) : bytes;
}

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  char* first = next_page(static_cast<char*>(memory));
  const std::size_t skipped = first - static_cast<char*>(memory);
  if (bytes < skipped + huge_page) return;
  madvise(first, (bytes - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void discard_pages(void* memory, std::size_t bytes) noexcept {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % page;
  if (bytes < huge_page / 4) return;
  madvise(static_cast<char*>(memory) + skipped, (bytes - skipped) / page * page, MADV_DONTNEED);
}

}  // namespace pathcount
