// A first touch of fresh memory costs more than most passes over it. On huge pages it costs a
// quarter as much, and under some hypervisors a fiftieth. So all but small blocks are cut from huge
// pages, where the system has them, and what one block leaves of a page serves the next.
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

char* map_near(char* place, std::size_t length) {
  void* mapped = mmap(place, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  return static_cast<char*>(mapped);
}

bool map_at(char* place, std::size_t length) {
  char* mapped = map_near(place, length);
  if (mapped != place) munmap(mapped, length);
  return mapped == place;
}

char* map_aligned(std::size_t length) {
  char* mapped = map_near(nullptr, length + huge_page);
  char* aligned = next_page(mapped);
  if (aligned != mapped) munmap(mapped, aligned - mapped);
  munmap(aligned + length, huge_page - (aligned - mapped));
  return aligned;
}

/// The unused parts of the pages that hold some block. A page that holds none goes back to the
/// system, but for one, so that a run of small jobs does not map a page each.
class Gaps {
 public:
  struct Block {
    char* begin;
    std::size_t fresh_bytes;  ///< its first, which are known to be zero
  };

  Block take(std::size_t bytes) {
    const std::lock_guard lock(mutex_);
    if (const auto fit = by_size_.lower_bound(bytes); fit != by_size_.end()) {
      const auto [size, gap] = *fit;
      erase(by_place_.find(gap));
      return {cut_end(gap, gap + size, bytes), 0};
    }
    if (idle_page_ != nullptr && bytes <= huge_page) {
      char* page = std::exchange(idle_page_, nullptr);
      return {cut_end(page, page + huge_page, bytes), 0};
    }
    // Beside so large a block a few more page faults do not show, but the peak does.
    if (bytes >= 24 * huge_page) {
      for (auto wide = by_size_.lower_bound(huge_page / 4); wide != by_size_.end(); ++wide) {
        discard_pages(wide->second, wide->first);
      }
      if (idle_page_ != nullptr) munmap(std::exchange(idle_page_, nullptr), huge_page);
    }
    // Mappings grow downwards, so the lowest gap can often be lengthened.
    if (const auto low = by_place_.begin();
        low != by_place_.end() && next_page(low->first) == low->first) {
      const auto [size, gap] = *low->second;
      const std::size_t length = rounded_up(bytes - size, huge_page);
      if (reinterpret_cast<std::uintptr_t>(gap) > length && map_at(gap - length, length)) {
        prefer_huge_pages(gap - length, length);
        erase(low);
        return {cut_end(gap - length, gap + size, bytes), bytes - size};
      }
    }
    const std::size_t length = rounded_up(bytes, huge_page);
    char* pages = map_aligned(length);
    prefer_huge_pages(pages, length);
    return {cut_end(pages, pages + length, bytes), bytes};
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

  char* cut_end(char* begin, char* end, std::size_t bytes) {
    insert(begin, end - bytes);
    return end - bytes;
  }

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
  const auto [begin, fresh_bytes] =
      is_mapped(bytes) ? gaps().take(rounded_up(bytes, block_unit))
                       : Gaps::Block{static_cast<char*>(::operator new(bytes, cache_line)), 0};
  if (zeroed && fresh_bytes < bytes) std::memset(begin + fresh_bytes, 0, bytes - fresh_bytes);
  return begin;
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
