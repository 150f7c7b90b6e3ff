// One reader for each graph format. Each takes the rest of its builder's text.
#pragma once

#include "io/graph/graph_builder.hpp"

namespace pathcount::io {

GraphFile read_edge_list(GraphBuilder& graph);
GraphFile read_matrix_market(GraphBuilder& graph);
GraphFile read_konect(GraphBuilder& graph);
GraphFile read_metis(GraphBuilder& graph);
GraphFile read_dimacs(GraphBuilder& graph);
GraphFile read_pajek(GraphBuilder& graph);
GraphFile read_gml(GraphBuilder& graph);
GraphFile read_graphml(GraphBuilder& graph);

/// Never `automatic`. Takes nothing from `reader`.
[[nodiscard]] GraphFormat detect_format(TextReader& reader);

/// Whether the whole lines `sample` start a METIS file, or are one if `complete`.
[[nodiscard]] bool looks_like_metis(std::string_view sample, bool complete, bool named_so);

}  // namespace pathcount::io
