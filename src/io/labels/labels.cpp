#include "io/labels/labels.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "base/checked.hpp"
#include "base/run.hpp"
#include "io/growth.hpp"
#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

template <class Word>
std::uint64_t word_at(const char* at) {
  Word word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
}

std::uint64_t folded_product(std::uint64_t a, std::uint64_t b) {
  const UInt128 product = UInt128{a} * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

/// Takes 16 bytes a step, and up to 16 with no loop.
inline std::uint32_t hash_of(std::string_view text) {
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
  // An address differs from run to run, so no file can be made to collide.
  const std::uint64_t seed = reinterpret_cast<std::uintptr_t>(&side_prefixes) * odd;
  const char* at = text.data();
  const char* const end = at + text.size();
  std::uint64_t state = (seed + text.size()) * odd;
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  if (text.size() >= 8) {
    for (; end - at > 16; at += 16) {
      state =
          folded_product(word_at<std::uint64_t>(at) ^ seed, word_at<std::uint64_t>(at + 8) ^ state);
    }
    first = word_at<std::uint64_t>(std::min(at, end - 8));
    last = word_at<std::uint64_t>(end - 8);
  } else if (text.size() >= 4) {
    first = word_at<std::uint32_t>(at);
    last = word_at<std::uint32_t>(end - 4);
  } else {
    for (const char c : text) first = first << 8 | static_cast<unsigned char>(c);
  }
  return static_cast<std::uint32_t>(
      folded_product(folded_product(first ^ seed, last ^ state), odd));
}

}  // namespace

std::size_t TextPool::slot_of(std::string_view text, std::uint32_t hash) const {
  for (std::size_t at = hash;; ++at) {
    at &= slots_.size() - 1;
    const Slot slot = slots_[at];
    if (slot.index_plus_one == 0) return at;
    if (slot.hash == hash && (*this)[slot.index_plus_one - 1] == text) return at;
  }
}

void TextPool::grow() {
  const Buffer<Slot> old =
      std::exchange(slots_, Buffer<Slot>::zeroed(std::max<std::size_t>(16, 2 * slots_.size())));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot slot : old) {
    if (slot.index_plus_one == 0) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].index_plus_one != 0) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

void TextPool::append(std::string_view text) {
  const std::size_t end = text_.size() + text.size();
  if (end > text_.capacity()) grow_vector(text_, 3 * end);
  if (size() == ends_.capacity()) grow_vector(ends_, 3 * size() + 16);
  text_.insert(text_.end(), text.begin(), text.end());
  ends_.push_back(end);
  const std::size_t held = text_.size() + ends_.size() * sizeof(std::size_t);
  if (held <= share_.bytes()) return;
  if (!share_.budget()) share_ = hold_memory();
  share_.resize(held + held / 64);
}

void TextPool::clear() {
  if (size() == 0) return;
  if (16 * size() < slots_.size()) slots_ = {};
  std::fill(slots_.begin(), slots_.end(), Slot());
  text_.clear();
  ends_.clear();
}

std::uint32_t TextPool::intern(std::string_view text) {
  if (3 * size() >= 2 * slots_.size()) grow();
  const std::uint32_t hash = hash_of(text);
  Slot& slot = slots_[slot_of(text, hash)];
  if (slot.index_plus_one == 0) {
    append(text);
    slot = {hash, static_cast<std::uint32_t>(size())};
  }
  return slot.index_plus_one - 1;
}

std::optional<std::uint32_t> TextPool::find(std::string_view text) const {
  if (slots_.empty()) return std::nullopt;
  const Slot slot = slots_[slot_of(text, hash_of(text))];
  if (slot.index_plus_one == 0) return std::nullopt;
  return slot.index_plus_one - 1;
}

void TextPool::prefetch(std::string_view text) const {
  if (!slots_.empty()) __builtin_prefetch(&slots_[hash_of(text) & (slots_.size() - 1)]);
  // GCC drops the calls of a function that has no other effect.
  asm volatile("");
}

void TextPool::find_all(std::span<const std::string_view> texts,
                        std::span<std::uint32_t> indices) const {
  if (size() == 0) return std::fill(indices.begin(), indices.end(), absent);
  const Slot* const slots = slots_.data();
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = 0; i < texts.size(); ++i) {
    indices[i] = hash_of(texts[i]);
    __builtin_prefetch(&slots[indices[i] & mask]);
  }
  // The first text with the same hash is nearly always the one.
  for (std::uint32_t& index : indices) {
    std::size_t at = index & mask;
    while (slots[at].hash != index && slots[at].index_plus_one != 0) at = (at + 1) & mask;
    index = slots[at].index_plus_one - 1;
    if (index != absent) __builtin_prefetch(&ends_[index]);
  }
  for (const std::uint32_t index : indices) {
    if (index != absent) __builtin_prefetch((*this)[index].data());
  }
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (indices[i] != absent && (*this)[indices[i]] != texts[i]) {
      indices[i] = find(texts[i]).value_or(absent);
    }
  }
}

NumberSet::NumberSet(std::vector<std::uint32_t> sorted) : size_(sorted.size()) {
  if (sorted.empty()) return;
  first_ = sorted.front();
  const std::size_t spread = sorted.back() - first_;
  if (spread + 1 == size_) return;
  while ((spread >> shift_) > 2 * size_) ++shift_;
  bucket_starts_.resize((spread >> shift_) + 2);
  for (const std::uint32_t number : sorted) ++bucket_starts_[((number - first_) >> shift_) + 1];
  std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
  sorted_ = std::move(sorted);
  share_ = hold_memory(bytes());
}

std::optional<std::uint32_t> NumberSet::search(std::uint32_t number) const {
  if (number < first_ || number > sorted_.back()) return std::nullopt;
  const std::size_t bucket = (number - first_) >> shift_;
  const auto begin = sorted_.begin() + bucket_starts_[bucket];
  const auto end = sorted_.begin() + bucket_starts_[bucket + 1];
  const auto found = std::lower_bound(begin, end, number);
  if (found == end || *found != number) return std::nullopt;
  return static_cast<std::uint32_t>(found - sorted_.begin());
}

std::optional<std::uint32_t> LabelSide::find(std::string_view label) const {
  if (const auto number = plain_number(label)) {
    if (const auto rank = numbers.find(*number)) return rank;
  }
  const auto index = texts.find(label);
  if (!index) return std::nullopt;
  return static_cast<std::uint32_t>(numbers.size()) + *index;
}

}  // namespace pathcount::io

namespace pathcount {

VertexLabels detail::LabelData::wrap(LabelData data) {
  VertexLabels labels;
  labels.data_ = std::make_shared<const LabelData>(std::move(data));
  return labels;
}

std::optional<Vertex> detail::LabelData::find(std::string_view label, std::size_t end) const {
  for (std::size_t side = 0; bipartite && side < 2; ++side) {
    if (!label.starts_with(io::side_prefixes[side])) continue;
    if (const auto found = sides[side].find(label.substr(2))) return first_of(side) + *found;
  }
  const auto found = sides[side_of_end(end)].find(label);
  if (!found) return std::nullopt;
  return first_of(side_of_end(end)) + *found;
}

VertexLabels::VertexLabels(std::size_t count) {
  if (count > Graph::max_vertices) {
    throw InputError(concat("a graph may have ", Graph::max_vertices, " vertices, not ", count));
  }
  auto data = std::make_shared<detail::LabelData>();
  data->sides[0].numbers = io::NumberSet(0, count);
  data_ = std::move(data);
}

std::size_t VertexLabels::size() const {
  return data_->size();
}

std::string VertexLabels::label(Vertex vertex) const {
  if (vertex >= size()) throw InputError(concat("there is no vertex ", vertex, " to label"));
  const auto found = (*data_)[vertex];
  return found.text ? concat(found.prefix, *found.text) : concat(found.prefix, found.number);
}

std::optional<Vertex> VertexLabels::find(std::string_view label) const {
  const auto found = data_->find(label, 0);
  if (found && data_->bipartite && this->label(*found) != label) return std::nullopt;
  return found;
}

std::size_t VertexLabels::bytes() const {
  std::size_t total = 0;
  for (const io::LabelSide& side : data_->sides) total += side.numbers.bytes() + side.texts.bytes();
  return total;
}

}  // namespace pathcount
