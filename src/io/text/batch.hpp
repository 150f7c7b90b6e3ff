// The rule of every online reader: wait for one item, take all that need no waiting, and let a
// pipe have the answers to its good lines before the error of a bad one.
#pragma once

#include <algorithm>
#include <exception>
#include <pathcount/errors.hpp>
#include <span>
#include <vector>

#include "io/limits.hpp"
#include "io/text/text_reader.hpp"

namespace pathcount::io {

template <class Item>
class Batch {
 public:
  explicit Batch(const TextReader& reader) : reader_(reader), share_(reader.options().run.budget) {}

  /// Replaces the items. read(wait) adds any number of them, and returns whether it took input.
  /// `bytes_each` is what an item takes, with whatever it owns.
  template <class Read>
  std::span<const Item> refill(std::size_t bytes_each, const Read& read) {
    items_.clear();
    runs_.clear();
    if (failure_) std::rethrow_exception(failure_);
    // Once the counting has planned with what is spare, there may be none.
    if (room_ == 0) room_ = planned_room();
    const auto bytes = [&](std::size_t each) {
      return items_.size() * each + runs_.size() * sizeof(Run);
    };
    try {
      while (bytes(bytes_each + answer_bytes) < room_ &&
             read(items_.empty() ? Wait::forever : Wait::no)) {
      }
    } catch (const Error&) {
      failure_ = std::current_exception();
      if (items_.empty() || !reader_.is_pipe()) throw;
    }
    share_.resize(std::max(share_.bytes(), bytes(bytes_each)));
    return items_;
  }

  void add(Item item, std::size_t line) {
    if (runs_.empty() || line != runs_.back().line_of(items_.size())) {
      runs_.push_back({items_.size(), line});
    }
    if (items_.size() == items_.capacity()) grow();
    items_.push_back(std::move(item));
  }

  [[nodiscard]] std::string place(std::size_t index) const {
    if (index >= items_.size()) return reader_.place(0);
    const auto after = std::partition_point(runs_.begin(), runs_.end(),
                                            [&](const Run& run) { return run.first <= index; });
    return reader_.place(after[-1].line_of(index));
  }

  [[nodiscard]] bool is_last() const { return !failure_ && reader_.at_end(); }

 private:
  /// Items on consecutive lines.
  struct Run {
    std::size_t first;
    std::size_t line;

    [[nodiscard]] std::size_t line_of(std::size_t index) const { return line + index - first; }
  };

  /// In few steps and on huge pages: copies and page faults took longer than parsing.
  void grow() {
    const std::size_t size = items_.size();
    std::vector<Item> larger;
    larger.reserve(std::max(size + size / 8 + 16, std::min(8 * size, room_ / sizeof(Item))));
    const std::size_t bytes = larger.capacity() * sizeof(Item);
    if (bytes >= 4 * huge_page) prefer_huge_pages(larger.data(), bytes);
    larger.assign(std::make_move_iterator(items_.begin()), std::make_move_iterator(items_.end()));
    items_.swap(larger);
  }

  /// What the caller holds for an item.
  static constexpr std::size_t answer_bytes = 16;

  /// Most of a tight budget is left for the counting, and an endless pipe still gets answers.
  [[nodiscard]] std::size_t planned_room() const {
    constexpr std::size_t most_from_a_pipe = std::size_t{32} << 20;
    const std::size_t room = std::max(share_.budget()->spare(), limits::free_bytes) / 4;
    return reader_.is_pipe() ? std::min(room, most_from_a_pipe) : room;
  }

  const TextReader& reader_;
  std::vector<Item> items_;
  std::vector<Run> runs_;
  MemoryShare share_;
  std::size_t room_ = 0;
  std::exception_ptr failure_;
};

}  // namespace pathcount::io
