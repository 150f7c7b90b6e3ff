// The nodes of a GML or GraphML file. An edge may name a node before the node is declared.
#pragma once

#include "io/graph/graph_builder.hpp"

namespace pathcount::io {

class NodeTable {
 public:
  explicit NodeTable(GraphBuilder& graph) : graph_(graph) {}

  /// `label` may be empty.
  void declare(std::string_view id, std::string_view label, std::size_t line);
  void add_edge(std::string_view source, std::string_view target, std::int64_t weight,
                std::size_t line);

  /// Vertices come in the order of their nodes. They go by their labels if each has one of its
  /// own, and otherwise by their ids.
  [[nodiscard]] GraphFile finish();

 private:
  struct Node {
    /// Its place among the declared nodes, from 1, or 0.
    Vertex rank = 0;
    std::size_t first_line = 0;
  };

  std::uint32_t index_of(std::string_view id, std::size_t line);

  GraphBuilder& graph_;
  TextPool ids_;
  TextPool labels_;
  std::vector<Node> nodes_;
  Vertex declared_ = 0;
};

}  // namespace pathcount::io
