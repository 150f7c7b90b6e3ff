#include "io/graph/formats/node_table.hpp"

namespace pathcount::io {

std::uint32_t NodeTable::index_of(std::string_view id, std::size_t line) {
  const std::uint32_t index = ids_.intern(id);
  if (index == nodes_.size()) {
    if (index >= Graph::max_vertices) graph_.reader().fail_at(line, "there are too many nodes");
    nodes_.push_back({0, line});
    graph_.check_memory(ids_.bytes() + labels_.bytes() + nodes_.size() * sizeof(Node));
  }
  return index;
}

void NodeTable::declare(std::string_view id, std::string_view label, std::size_t line) {
  if (id.empty()) graph_.reader().fail_at(line, "the node has no id");
  if (!label.empty()) labels_.intern(label);
  Node& node = nodes_[index_of(id, line)];
  if (node.rank != 0) {
    graph_.reader().fail_at(line, concat("the node ", in_quotes(id), " is declared twice"));
  }
  node.rank = ++declared_;
}

void NodeTable::add_edge(std::string_view source, std::string_view target, std::int64_t weight,
                         std::size_t line) {
  if (source.empty() || target.empty()) {
    graph_.reader().fail_at(line, concat("the edge has no ", source.empty() ? "source" : "target"));
  }
  const Vertex u = index_of(source, line);
  graph_.add({u, index_of(target, line)}, weight);
}

GraphFile NodeTable::finish() {
  std::vector<std::uint32_t> index_of_rank(nodes_.size() + 1);
  for (std::uint32_t index = 0; index < nodes_.size(); ++index) {
    if (nodes_[index].rank == 0) {
      graph_.reader().fail_at(
          nodes_[index].first_line,
          concat("the edge names ", in_quotes(ids_[index]), ", which is no node"));
    }
    index_of_rank[nodes_[index].rank] = index;
  }
  for (Edge& edge : graph_.edges()) edge = {nodes_[edge.u].rank, nodes_[edge.v].rank};
  graph_.declare(declared_);
  if (labels_.size() != declared_) {
    if (labels_.size() != 0) {
      graph_.reader().note_at(0, "not every node has a label of its own, so nodes go by their ids");
    }
    labels_ = {};
    for (Vertex rank = 1; rank <= declared_; ++rank) labels_.intern(ids_[index_of_rank[rank]]);
  }
  graph_.rename(std::move(labels_));
  return graph_.finish();
}

}  // namespace pathcount::io
