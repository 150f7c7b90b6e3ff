// Arrays for large results. Unlike std::vector they are not filled on one thread before use, and
// they count against the current budget, whether they fit or not.
#pragma once

#include <cstddef>
#include <memory>
#include <pathcount/memory_budget.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace pathcount {

struct ReleaseBytes {
  std::size_t bytes = 0;
  MemoryShare share = {};
  void operator()(void* memory) noexcept;
};

/// Memory that starts on a cache line.
std::unique_ptr<void, ReleaseBytes> allocate_bytes(std::size_t bytes, bool zeroed);

/// Shares the first touches of unwritten memory among the threads. Threads that meet on a fresh
/// huge page each clear a copy of it, so without this a parallel fill gains nothing on that part.
void touch_in_parallel(std::span<std::byte> memory);

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  /// The elements have no values yet.
  explicit Buffer(std::size_t size) : Buffer(size, false) {}
  static Buffer zeroed(std::size_t size) { return Buffer(size, true); }

  /// No values yet, and to be filled by several threads.
  static Buffer for_threads(std::size_t size) {
    Buffer buffer(size);
    touch_in_parallel(std::as_writable_bytes(std::span(buffer.data(), size)));
    return buffer;
  }

  [[nodiscard]] T* data() { return static_cast<T*>(memory_.get()); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(memory_.get()); }
  [[nodiscard]] std::size_t bytes() const { return memory_ ? memory_.get_deleter().bytes : 0; }
  [[nodiscard]] std::size_t size() const { return bytes() / sizeof(T); }
  [[nodiscard]] bool empty() const { return !memory_; }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] T* end() { return data() + size(); }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size(); }

 private:
  Buffer(std::size_t size, bool zeroed) : memory_(allocate_bytes(size * sizeof(T), zeroed)) {}

  std::unique_ptr<void, ReleaseBytes> memory_;
};

}  // namespace pathcount
