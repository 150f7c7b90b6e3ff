#include "io/table/column_names.hpp"

#include <algorithm>
#include <vector>

#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

struct UsualNames {
  std::string_view first;
  std::string_view second;
  bool certain;
  bool two_kinds = false;
};

constexpr std::array<UsualNames, 26> usual_end_names{{
    {"source", "target", true},
    {"source", "destination", true},
    {"source", "dest", true},
    {"src", "dst", true},
    {"src", "dest", true},
    {"src", "tgt", true},
    {"src", "trg", true},
    {"src", "target", true},
    {"from", "to", true},
    {"origin", "destination", true},
    {"origin", "dest", true},
    {"sender", "receiver", true},
    {"sender", "recipient", true},
    {"source", "sink", false},
    {"head", "tail", false},
    {"parent", "child", false},
    {"ego", "alter", false},
    {"user", "item", false, true},
    {"user", "movie", false, true},
    {"left", "right", false},
    {"row", "col", false},
    {"row", "column", false},
    {"subject", "object", false},
    {"bait", "prey", false},
    {"u", "v", false},
    {"i", "j", false},
}};

/// "FromNodeId", "source_name" and "node_src" come down to "from", "source" and "src".
std::string bare_name(std::string key) {
  for (const std::string_view word : {"id", "idx", "index", "name", "label", "node", "vertex"}) {
    if (key.size() > word.size() && key.ends_with(word)) key.resize(key.size() - word.size());
    if (key.size() > word.size() && key.starts_with(word)) key.erase(0, word.size());
  }
  return key;
}

/// Whether they are "node1" and "node2", "Interactor A" and "Interactor B", or the like.
bool are_numbered_twins(std::string_view first, std::string_view second) {
  if (first.size() < 2 || first.size() != second.size()) return false;
  const std::string_view stem = first.substr(0, first.size() - 1);
  const std::string endings{first.back(), second.back()};
  if (!second.starts_with(stem) || !is_keyword(endings, {"12", "ab", "01", "uv", "ij"}))
    return false;
  const std::array nouns{"id",     "node",       "vertex", "protein", "gene", "symbol",
                         "name",   "interactor", "user",   "author",  "drug", "item",
                         "column", "col",        "entity", "person",  "word"};
  return stem == "v" || std::any_of(nouns.begin(), nouns.end(),
                                    [&](const char* noun) { return stem.ends_with(noun); });
}

}  // namespace

std::optional<NamedEnds> find_named_ends(std::span<const std::string> row) {
  constexpr std::size_t most_names = 200;
  std::vector<std::string> keys;
  std::vector<std::string> names;
  for (const std::string& name : row.first(std::min(row.size(), most_names))) {
    names.push_back(bare_name(keys.emplace_back(column_key(name))));
  }
  const auto place = [&](std::string_view name) -> std::size_t {
    // "source" itself goes before "source_name".
    const auto exact = std::find(keys.begin(), keys.end(), name);
    if (exact != keys.end()) return exact - keys.begin();
    return std::find(names.begin(), names.end(), name) - names.begin();
  };
  std::vector<NamedEnds> found;
  const auto look_for = [&](const UsualNames& usual) {
    const std::array columns{place(usual.first), place(usual.second)};
    if (std::max(columns[0], columns[1]) == names.size()) return;
    found.push_back({columns, usual.certain, usual.two_kinds});
  };
  for (const UsualNames& usual : usual_end_names) look_for(usual);
  for (std::size_t i = 0; i < keys.size() && found.size() < 2; ++i) {
    for (std::size_t j = 0; j < keys.size(); ++j) {
      if (are_numbered_twins(keys[i], keys[j])) found.push_back({{i, j}, false});
    }
  }
  // Beside other ends, "start" and "end" are times, and so are a later "from" and "to".
  if (found.empty()) look_for({"start", "end", false});
  if (found.empty()) return std::nullopt;
  const bool are_times = found.size() > 1 && keys[found[0].columns[0]] == "from" &&
                         found[1].columns[0] < found[0].columns[0];
  return found[are_times ? 1 : 0];
}

std::optional<std::size_t> find_named_weight(std::span<const std::string> row) {
  for (const char* wanted :
       {"weight", "weights", "edgeweight", "value", "count", "score", "rating"}) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      if (column_key(row[column]) == wanted) return column;
    }
  }
  return std::nullopt;
}

bool is_index_name(std::string_view name) {
  return is_keyword(column_key(name), {"id", "index", "edge", "edgeid", "no", "unnamed0"});
}

}  // namespace pathcount::io
