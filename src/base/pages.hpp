// Blocks of memory that start on a cache line.
#pragma once

#include <cstddef>

namespace pathcount {

/// Throws std::bad_alloc.
[[nodiscard]] void* allocate_block(std::size_t bytes, bool zeroed);
void release_block(void* block, std::size_t bytes) noexcept;

/// What a block of `bytes` takes once all of it has been touched, if no other shares its pages.
[[nodiscard]] std::size_t resident_bytes(std::size_t bytes);

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// For memory that is not from allocate_block, and has not been touched yet.
void prefer_huge_pages(void* memory, std::size_t bytes) noexcept;

/// Gives the whole pages of `memory` back to the system. Their contents are lost.
void discard_pages(void* memory, std::size_t bytes) noexcept;

}  // namespace pathcount
