// Room for many results. It is first touched by the threads that count, and on huge pages, where
// that costs a quarter as much.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <span>

namespace pathcount::cli {

template <class T>
class ResultArray {
 public:
  explicit ResultArray(std::size_t size)
      : size_(size), data_(static_cast<T*>(::operator new(rounded_bytes(), alignment()))) {
#ifdef MADV_HUGEPAGE
    if (is_large()) ::madvise(data_, rounded_bytes(), MADV_HUGEPAGE);
#endif
  }
  ResultArray(const ResultArray&) = delete;
  ResultArray& operator=(const ResultArray&) = delete;
  ~ResultArray() {
    ::operator delete(data_, alignment());
  }

  [[nodiscard]] std::span<T> span() {
    return {data_, size_};
  }

 private:
  static constexpr std::size_t huge_page = std::size_t{2} << 20;

  [[nodiscard]] bool is_large() const {
    return size_ * sizeof(T) >= huge_page / 4;
  }
  [[nodiscard]] std::align_val_t alignment() const {
    return std::align_val_t{is_large() ? huge_page : 64};
  }
  /// A short tail is cheaper on ordinary pages.
  [[nodiscard]] std::size_t rounded_bytes() const {
    const std::size_t bytes = size_ * sizeof(T);
    return bytes % huge_page < huge_page / 4 ? bytes : (bytes / huge_page + 1) * huge_page;
  }

  std::size_t size_;
  T* data_;
};

}  // namespace pathcount::cli
