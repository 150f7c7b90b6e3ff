#include "io/labels/labels.hpp"

#include <algorithm>
#include <numeric>

#include "base/run.hpp"
#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

std::uint32_t hash_of(std::string_view text) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(text));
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
  std::vector<Slot> old(std::max<std::size_t>(16, 2 * slots_.size()));
  old.swap(slots_);
  const std::size_t mask = slots_.size() - 1;
  for (const Slot slot : old) {
    if (slot.index_plus_one == 0) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].index_plus_one != 0) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

std::uint32_t TextPool::intern(std::string_view text) {
  if (3 * size() >= 2 * slots_.size()) grow();
  const std::uint32_t hash = hash_of(text);
  Slot& slot = slots_[slot_of(text, hash)];
  if (slot.index_plus_one == 0) {
    text_ += text;
    ends_.push_back(text_.size());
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

void TextPool::prefetch(std::span<const std::string_view> texts) const {
  if (slots_.empty()) return;
  std::vector<std::size_t> places(texts.size());
  for (std::size_t i = 0; i < texts.size(); ++i) {
    places[i] = hash_of(texts[i]) & (slots_.size() - 1);
    __builtin_prefetch(&slots_[places[i]]);
  }
  for (std::size_t& place : places) {
    place = std::max(slots_[place].index_plus_one, 1U) - 1;
    __builtin_prefetch(&ends_[place]);
  }
  for (const std::size_t index : places) __builtin_prefetch((*this)[index].data());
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
