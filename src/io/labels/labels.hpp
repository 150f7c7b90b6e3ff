// How labels are stored. Plain integers need no text and, when consecutive, no memory at all.
// Labels count against the budget that was current when they were made, for as long as they live.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <pathcount/graph_input.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.hpp"
#include "base/buffer.hpp"

namespace pathcount::io {

/// Distinct strings, numbered in order of arrival and packed end to end.
class TextPool {
 public:
  /// The number of `text`, which is added if it is new.
  std::uint32_t intern(std::string_view text);
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view text) const;
  /// Keeps its memory if that was well used.
  void clear();

  static constexpr std::uint32_t absent = UINT32_MAX;
  /// Sets `indices` to the numbers of `texts`, or to `absent`. A lookup has three cache misses in a
  /// row, which can only overlap with those of other lookups.
  void find_all(std::span<const std::string_view> texts, std::span<std::uint32_t> indices) const;
  /// Fetches what interning `text` will read first.
  void prefetch(std::string_view text) const;

  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    const std::size_t start = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + start, ends_[index] - start};
  }
  /// Every string, end to end.
  [[nodiscard]] std::string_view all_text() const { return {text_.data(), text_.size()}; }
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t bytes() const {
    return text_.size() + ends_.size() * sizeof(std::size_t) + slots_.bytes();
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    /// 0 if the slot is free.
    std::uint32_t index_plus_one = 0;
  };

  [[nodiscard]] std::size_t slot_of(std::string_view text, std::uint32_t hash) const;
  void grow();
  void append(std::string_view text);

  std::vector<char> text_;
  std::vector<std::size_t> ends_;
  MemoryShare share_;
  Buffer<Slot> slots_;
};

/// A set of numbers, each known by its rank.
class NumberSet {
 public:
  NumberSet() = default;
  NumberSet(std::uint32_t first, std::size_t count) : first_(first), size_(count) {}
  /// `sorted` has no repeats.
  explicit NumberSet(std::vector<std::uint32_t> sorted);

  [[nodiscard]] std::uint32_t operator[](std::size_t rank) const {
    return sorted_.empty() ? first_ + static_cast<std::uint32_t>(rank) : sorted_[rank];
  }
  [[nodiscard]] std::optional<std::uint32_t> find(std::uint32_t number) const {
    const std::uint32_t offset = number - first_;
    if (sorted_.empty()) return offset < size_ ? std::optional(offset) : std::nullopt;
    if (shift_ != 0 || offset >= bucket_starts_.size() - 1) return search(number);
    const std::uint32_t rank = bucket_starts_[offset];
    return bucket_starts_[offset + 1] != rank ? std::optional(rank) : std::nullopt;
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const {
    return (sorted_.size() + bucket_starts_.size()) * sizeof(std::uint32_t);
  }

 private:
  [[nodiscard]] std::optional<std::uint32_t> search(std::uint32_t number) const;

  std::uint32_t first_ = 0;
  std::size_t size_ = 0;
  // Both are empty if the numbers are consecutive. A bucket spans 2^shift_ numbers.
  std::vector<std::uint32_t> sorted_;
  std::vector<std::uint32_t> bucket_starts_;
  int shift_ = 0;
  MemoryShare share_;
};

/// The labels of one side of a graph: its numbers, then its texts.
struct LabelSide {
  NumberSet numbers;
  TextPool texts;

  [[nodiscard]] std::size_t size() const { return numbers.size() + texts.size(); }
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view label) const;
};

inline constexpr std::array<std::string_view, 2> side_prefixes{"L:", "R:"};

}  // namespace pathcount::io

namespace pathcount::detail {

struct LabelData {
  /// The second is empty unless the graph is bipartite.
  std::array<io::LabelSide, 2> sides;
  bool bipartite = false;

  static const LabelData& of(const VertexLabels& labels) { return *labels.data_; }
  static VertexLabels wrap(LabelData data);

  [[nodiscard]] std::size_t size() const { return sides[0].size() + sides[1].size(); }
  /// The side that a label with no prefix is on, when it stands for an edge's `end`, 0 or 1.
  [[nodiscard]] std::size_t side_of_end(std::size_t end) const { return bipartite ? end : 0; }
  [[nodiscard]] Vertex first_of(std::size_t side) const {
    return side == 0 ? 0 : static_cast<Vertex>(sides[0].size());
  }
  [[nodiscard]] std::optional<Vertex> find(std::string_view label, std::size_t end) const;

  struct Label {
    std::string_view prefix;
    /// If there is none, it is `number`.
    std::optional<std::string_view> text;
    std::uint32_t number = 0;
  };

  [[nodiscard, gnu::always_inline]] Label operator[](Vertex vertex) const {
    const std::size_t side = vertex >= sides[0].size();
    const std::string_view prefix = bipartite ? io::side_prefixes[side] : std::string_view();
    const auto& [numbers, texts] = sides[side];
    vertex -= first_of(side);
    if (vertex < numbers.size()) return {prefix, std::nullopt, numbers[vertex]};
    return {prefix, texts[vertex - numbers.size()]};
  }
};

}  // namespace pathcount::detail
