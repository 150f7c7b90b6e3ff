// GEXF, Gephi's format. Nested nodes are flattened, and times are ignored.
#include "io/graph/formats.hpp"
#include "io/graph/formats/xml_graph.hpp"

namespace pathcount::io {
namespace {

class GexfReader final : public XmlGraphReader {
 public:
  explicit GexfReader(GraphBuilder& builder) : XmlGraphReader(builder, "GEXF", "label") {}

 private:
  enum Kind {
    root,
    graph,
    node_columns,
    edge_columns,
    nodes,
    node,
    node_values,
    edges,
    edge,
    edge_values,
    other
  };

  int start(std::string_view name, int parent) override {
    if (parent == root && name == "graph") {
      start_graph();
      direction_ = direction_in("defaultedgetype");
      return graph;
    }
    if (parent == graph && name == "attributes") {
      return attribute("class") == "edge" ? edge_columns : node_columns;
    }
    if (parent == graph || parent == node) {
      if (name == "nodes") return nodes;
      if (name == "edges") return edges;
    }
    if (parent == nodes && name == "node") return start_node();
    if (parent == edges && name == "edge") return start_edge();
    if (name == "attvalues" && parent == node) return node_values;
    if (name == "attvalues" && parent == edge) return edge_values;
    if (parent == node_columns && nodes_.is_label(attribute("title")) &&
        !graph_.options().vertex_label.empty()) {
      label_column_ = attribute("id");
    }
    if (parent == edge_columns && is_keyword(attribute("title"), {"weight"})) {
      weight_column_ = attribute("id");
    }
    if (parent == node_values && label_column_ == column()) {
      nodes_.set_label(open_nodes_.back(), attribute("value"));
    }
    if (parent == edge_values && graph_.is_weighted() && weight_column_ == column()) take_weight();
    return other;
  }

  /// Version 1.0 called it "id".
  std::string_view column() { return attribute(attribute("for").empty() ? "id" : "for"); }

  Direction direction_in(std::string_view name) {
    const std::string_view type = attribute(name);
    if (type.empty()) return direction_;
    return is_keyword(type, {"directed", "dir"}) ? Direction::one_way : Direction::both_ways;
  }

  Kind start_node() {
    open_nodes_.push_back(nodes_.declare(attribute("id"), line()));
    if (nodes_.is_label("label")) nodes_.set_label(open_nodes_.back(), attribute("label"));
    return node;
  }

  Kind start_edge() {
    graph_.state_direction(direction_in("type"));
    source_ = attribute("source");
    target_ = attribute("target");
    weight_ = {};
    if (!attribute("weight").empty()) weight_.offer(attribute("weight"), 2);
    return edge;
  }

  void take_weight() {
    if (weight_.rank == 1 && weight_.text != attribute("value")) {
      fail("the edge's weight changes with time, so the graph cannot be --weighted");
    }
    weight_.offer(attribute("value"), 1);
  }

  void end(int kind) override {
    if (kind == node) open_nodes_.pop_back();
    if (kind != edge) return;
    nodes_.add_edge(source_, target_,
                    weight_.rank == 0 ? 1 : graph_.decimal_weight(weight_.text, line()), line());
  }

  Direction direction_ = Direction::both_ways;
  std::optional<std::string> label_column_;
  std::optional<std::string> weight_column_;
  std::vector<std::uint32_t> open_nodes_;
  std::string source_;
  std::string target_;
  BestValue weight_;
};

}  // namespace

GraphFile read_gexf(GraphBuilder& graph) {
  return GexfReader(graph).read();
}

}  // namespace pathcount::io
