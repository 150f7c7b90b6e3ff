// The rule of every online reader: wait for one item, take all that need no waiting, and let a
// pipe have the answers to its good lines before the error of a bad one.
#pragma once

#include <exception>
#include <pathcount/errors.hpp>
#include <span>
#include <vector>

#include "io/text/text_reader.hpp"

namespace pathcount::io {

template <class Item>
class Batch {
 public:
  explicit Batch(const TextReader& reader) : reader_(reader) {}

  /// Replaces the items. read(wait) adds any number of them, and returns whether it took input.
  /// `bytes_each` is what the reader and its caller hold for an item.
  template <class Read>
  std::span<const Item> refill(std::size_t bytes_each, const Read& read) {
    items_.clear();
    lines_.clear();
    if (failure_) std::rethrow_exception(failure_);
    // Most of a tight budget is left for the counting, and an endless pipe still gets answers.
    std::size_t most = reader_.budget() / 4 / bytes_each;
    if (reader_.is_pipe()) most = std::min<std::size_t>(most, 1 << 20);
    try {
      while (items_.size() < most && read(items_.empty() ? Wait::forever : Wait::no)) {
      }
    } catch (const Error&) {
      failure_ = std::current_exception();
      if (items_.empty() || !reader_.is_pipe()) throw;
    }
    return items_;
  }

  void add(Item item, std::size_t line) {
    items_.push_back(std::move(item));
    lines_.push_back(line);
  }

  [[nodiscard]] std::string place(std::size_t index) const {
    return reader_.place(index < lines_.size() ? lines_[index] : 0);
  }

  [[nodiscard]] bool is_last() const { return !failure_ && reader_.at_end(); }

 private:
  const TextReader& reader_;
  std::vector<Item> items_;
  std::vector<std::size_t> lines_;
  std::exception_ptr failure_;
};

}  // namespace pathcount::io
