// Each name is read as an axis and a place along it, such as "x" and "min". The two names of an
// axis are then a side.
#include "io/numbers/script_header.hpp"

#include <algorithm>
#include <array>

#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

/// Of a side's two names, the one with the earlier place is its lower end.
enum class Place { lower, unmarked, numbered, either, upper, length };

struct EndName {
  std::string axis;
  Place place = Place::unmarked;
  std::uint32_t number = 0;
  std::size_t column = 0;
};

/// With `initials`, "l" and "r" are left and right. Without, "r" may be a row.
EndName read_end_name(const std::string& key, bool initials) {
  const auto is = [&](std::initializer_list<std::string_view> words) {
    return is_keyword(key, words);
  };
  if (is({"left", "west"})) return {"x", Place::lower};
  if (is({"right", "east"})) return {"x", Place::upper};
  if (is({"south", "north"})) return {"y", key == "south" ? Place::lower : Place::upper};
  // Screens and maps disagree on which of these is the lower.
  if (is({"top", "bottom"})) return {"y", Place::either};
  if (is({"front", "back", "near", "far"})) return {"z", Place::either};
  if (is({"width", "w", "dx"})) return {"x", Place::length};
  if (is({"height", "h", "dy"})) return {"y", Place::length};
  if (is({"depth", "d", "dz"})) return {"z", Place::length};

  using P = Place;
  static constexpr std::array<std::pair<std::string_view, Place>, 25> marks{
      {{"lower", P::lower}, {"low", P::lower},   {"min", P::lower},    {"start", P::lower},
       {"begin", P::lower}, {"from", P::lower},  {"first", P::lower},  {"left", P::lower},
       {"upper", P::upper}, {"high", P::upper},  {"max", P::upper},    {"end", P::upper},
       {"stop", P::upper},  {"last", P::upper},  {"right", P::upper},  {"length", P::length},
       {"len", P::length},  {"size", P::length}, {"count", P::length}, {"extent", P::length},
       {"lo", P::lower},    {"hi", P::upper},    {"to", P::upper},     {"l", P::lower},
       {"r", P::upper}}};
  for (const auto& [mark, place] : marks) {
    // A short mark could be part of any word.
    if (mark.size() == 1 && (!initials || key.size() > 2)) continue;
    if (key.ends_with(mark)) return {key.substr(0, key.size() - mark.size()), place};
    if (key.starts_with(mark) && !key.starts_with("lon")) return {key.substr(mark.size()), place};
  }
  const std::size_t digits = key.find_last_not_of("0123456789") + 1;
  if (const auto number = plain_number(std::string_view(key).substr(digits))) {
    return {key.substr(0, digits), Place::numbered, *number};
  }
  return {key};
}

std::optional<std::vector<ScriptColumns::Side>> pair_ends(std::vector<EndName> ends) {
  const auto is_row = [](const EndName& end) { return is_keyword(end.axis, {"row", "r"}); };
  const bool by_rows = std::any_of(ends.begin(), ends.end(), is_row);
  for (EndName& end : ends) {
    // A height goes with a row, and a width with a column.
    if (by_rows && is_row(end)) end.axis = "y";
    if (by_rows && is_keyword(end.axis, {"column", "col", "c"})) end.axis = "x";
    if (ends.size() == 2) end.axis.clear();
  }
  const auto make_a_side = [](const EndName& a, const EndName& b) {
    const auto [lo, hi] = std::minmax(a.place, b.place);
    if (a.axis != b.axis || lo > Place::either || hi < Place::numbered) return false;
    return a.place != b.place || a.place == Place::either || a.number != b.number;
  };
  std::vector<std::pair<std::string, ScriptColumns::Side>> found;
  while (!ends.empty()) {
    const auto other = std::find_if(ends.begin() + 1, ends.end(),
                                    [&](const EndName& end) { return make_a_side(ends[0], end); });
    if (other == ends.end()) return std::nullopt;
    if (std::pair(other->place, other->number) < std::pair(ends[0].place, ends[0].number)) {
      std::swap(ends[0], *other);
    }
    found.push_back({other->axis, {ends[0].column, other->column, other->place == Place::length}});
    ends.erase(other);
    ends.erase(ends.begin());
  }

  // Sides that are spelled out one after another keep that order, as they do without a header.
  const auto is_apart = [](const auto& side) { return side.second.hi != side.second.lo + 1; };
  const auto is_lettered = [](const auto& side) { return is_keyword(side.first, {"x", "y", "z"}); };
  if (std::any_of(found.begin(), found.end(), is_apart) &&
      std::all_of(found.begin(), found.end(), is_lettered)) {
    std::stable_sort(found.begin(), found.end(), [&](const auto& a, const auto& b) {
      return by_rows ? a.first > b.first : a.first < b.first;
    });
  }
  std::vector<ScriptColumns::Side> sides;
  sides.reserve(found.size());
  for (const auto& [axis, side] : found) sides.push_back(side);
  return sides;
}

}  // namespace

ScriptColumns plain_script_columns(std::size_t dimensions) {
  ScriptColumns columns{{}, 2 * dimensions};
  for (std::size_t i = 0; i < dimensions; ++i) columns.sides.push_back({2 * i, 2 * i + 1});
  return columns;
}

std::optional<ScriptColumns> script_columns_named(std::span<const std::string> names,
                                                  std::size_t dimensions) {
  if (names.size() < 2 * dimensions) return std::nullopt;
  // Further names head columns that must be empty.
  names = names.first(std::min(names.size(), 2 * dimensions + 1));
  ScriptColumns columns = plain_script_columns(dimensions);
  for (std::size_t column = 0; names.size() > 2 * dimensions && column < names.size(); ++column) {
    if (is_keyword(column_key(names[column]),
                   {"c", "const", "constant", "v", "val", "value", "amount", "delta", "weight"})) {
      columns.constant = column;
    }
  }
  for (const bool initials : {true, false}) {
    std::vector<EndName> ends;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (column == columns.constant) continue;
      ends.push_back(read_end_name(column_key(names[column]), initials));
      ends.back().column = column;
    }
    // "a b" and "i j" can hardly be anything else.
    const auto is_a_letter = [](const EndName& end) {
      return end.place == Place::unmarked && end.axis.size() == 1 && end.axis != "n";
    };
    if (dimensions == 1 && is_a_letter(ends[0]) && is_a_letter(ends[1]))
      ends[1].place = Place::upper;
    if (auto sides = pair_ends(std::move(ends))) {
      columns.sides = std::move(*sides);
      return columns;
    }
  }
  return std::nullopt;
}

}  // namespace pathcount::io
