// Which of the first rows of a table of label pairs is its header, if any is.
#pragma once

#include "io/labels/labels.hpp"
#include "io/table/sample_rows.hpp"

namespace pathcount::io {

enum class Evidence { none, stated, certain_names, result_names, usual_names, only_text };

struct HeaderRow {
  std::size_t index = 0;
  Evidence evidence = Evidence::none;
};

/// For a table of pairs, `known` has the graph's labels.
[[nodiscard]] HeaderRow find_header(const TextReader& reader, std::span<const SampleRow> rows,
                                    const detail::LabelData* known);

/// The columns of the ends where no name shows them.
[[nodiscard]] std::array<std::size_t, 2> plain_ends(const TextReader& reader,
                                                    std::span<const SampleRow> data);

[[nodiscard]] bool has_a_label(const SampleRow& row, const detail::LabelData& known);

}  // namespace pathcount::io
