// Warnings about edge lists that were read by the rules, but may not mean what they say.
#pragma once

#include "io/graph/graph_builder.hpp"

namespace pathcount::io {

/// For an unfinished graph whose first edge is on `line`.
void doubt_size_line(GraphBuilder& graph, std::size_t line);

void doubt_labels(const TextReader& reader, const LabelSide& side);

}  // namespace pathcount::io
