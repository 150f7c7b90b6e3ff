// The names that people give to the columns of an edge list.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>

namespace pathcount::io {

struct NamedEnds {
  std::array<std::size_t, 2> columns;
  /// Names such as "source" and "target" hardly ever label vertices. "u" and "node1" may well.
  bool certain;
  /// Names such as "user" and "item", whose labels may mean different things although equal.
  bool two_kinds = false;
};

[[nodiscard]] std::optional<NamedEnds> find_named_ends(std::span<const std::string> row);
[[nodiscard]] std::optional<std::size_t> find_named_weight(std::span<const std::string> row);
/// Whether a column of this name numbers the rows.
[[nodiscard]] bool is_index_name(std::string_view name);

}  // namespace pathcount::io
