// Which two columns of a table are the ends of its edges.
#pragma once

#include "io/labels/labels.hpp"
#include "io/table/column_profile.hpp"

namespace pathcount::io {

/// A sample of a table, without its header.
struct TableSample {
  const TextReader& reader;
  Dialect dialect;
  /// One for each column, or none.
  std::span<const std::string> names;
  std::span<const SampleRow> rows;
  const TableProfile& profile;
  /// The first two columns that are in use.
  Ends plain;
  /// For messages.
  std::size_t line;
  /// For a table of pairs, the graph's labels.
  const detail::LabelData* known;
};

struct ChosenEnds {
  Ends ends;
  /// Empty unless the rows overruled the header or the order of the columns.
  std::string reason = {};
  /// Empty unless only the ranges of their integers speak for other columns.
  std::string doubt = {};
};

/// Whether the names settle it, so that no profile is needed.
[[nodiscard]] bool names_leave_no_doubt(std::span<const std::string> names);

/// Fails if the evidence is split. Tells RunOptions::explain how it weighed the columns.
[[nodiscard]] ChosenEnds choose_ends(const TableSample& table);

/// The column of the weights, for a table with these ends.
[[nodiscard]] std::size_t choose_weight(const TableSample& table, Ends ends);

}  // namespace pathcount::io
