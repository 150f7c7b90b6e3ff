// What the header of a grid script says about its columns.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace pathcount::io {

/// Columns count from the one after the operation's.
struct ScriptColumns {
  struct Side {
    std::size_t lo;
    std::size_t hi;
    /// Whether `hi` holds a length instead.
    bool is_length = false;

    friend bool operator==(const Side&, const Side&) = default;
  };

  std::vector<Side> sides;
  std::size_t constant;

  friend bool operator==(const ScriptColumns&, const ScriptColumns&) = default;
};

/// "lo hi" for each dimension, and then the constant.
[[nodiscard]] ScriptColumns plain_script_columns(std::size_t dimensions);

/// Nothing unless `names` are understood.
[[nodiscard]] std::optional<ScriptColumns> script_columns_named(std::span<const std::string> names,
                                                                std::size_t dimensions);

}  // namespace pathcount::io
