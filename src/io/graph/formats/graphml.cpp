// GraphML. Boost.Graph's reader holds the whole document, recurses on its nesting, and keeps
// neither the nodes' ids nor line numbers.
#include "io/graph/formats.hpp"
#include "io/graph/formats/xml_graph.hpp"

namespace pathcount::io {
namespace {

class GraphmlReader final : public XmlGraphReader {
 public:
  explicit GraphmlReader(GraphBuilder& builder) : XmlGraphReader(builder, "GraphML") {}

 private:
  enum Kind { root, graph, node, edge, weight_key, default_weight, weight, label, drawing, other };

  int start(std::string_view name, int parent) override {
    if (name == "graph" && (parent == root || parent == node)) {
      if (parent == root) start_graph();
      const std::string_view fallback = attribute("edgedefault");
      directions_.push_back(fallback == "directed"     ? Direction::one_way
                            : fallback == "undirected" ? Direction::both_ways
                                                       : Direction::unstated);
      return graph;
    }
    if (parent == root && name == "key") return start_key();
    if (parent == graph && name == "node") return start_node();
    if (parent == graph && name == "edge") return start_edge();
    if (parent == graph && name == "hyperedge") fail("hyperedges are not supported");
    if (parent == edge && name == "graph") fail("a graph inside an edge is not supported");

    if (parent == weight_key && name == "default") return gathered(default_weight);
    if (parent == edge && weight_keys_.find(attribute("key"))) return gathered(weight);
    if (parent == node && label_keys_.find(attribute("key"))) return gathered(label);
    // yEd keeps a node's label deep inside its drawing.
    if (parent == drawing && name == "NodeLabel" && nodes_.is_label("label"))
      return gathered(label);
    return parent == node || parent == drawing ? drawing : other;
  }

  Kind gathered(Kind kind) {
    gather_text();
    return kind;
  }

  Kind start_key() {
    const std::string_view domain = attribute("for");
    const std::string_view name = attribute("attr.name");
    const auto is_for = [&](std::string_view thing) {
      return domain == thing || domain == "all" || domain.empty();
    };
    if (is_for("node") && nodes_.is_label(name.empty() ? attribute("id") : name)) {
      label_keys_.intern(attribute("id"));
    }
    if (is_for("node") && is_keyword(name, {"name", "label"}) && likely_label_.empty()) {
      likely_label_ = name;
    }
    const bool is_weight = graph_.is_weighted() && is_for("edge") && is_keyword(name, {"weight"});
    if (is_weight) weight_keys_.intern(attribute("id"));
    graph_.check_memory(weight_keys_.bytes() + label_keys_.bytes());
    return is_weight ? weight_key : other;
  }

  Kind start_node() {
    const std::string_view id = attribute("id");
    ids_only_count_ = ids_only_count_ && id == concat("n", nodes_.size());
    open_nodes_.push_back(nodes_.declare(id, line()));
    return node;
  }

  Kind start_edge() {
    source_ = attribute("source");
    target_ = attribute("target");
    weight_ = default_weight_;
    const std::string_view directed = attribute("directed");
    graph_.state_direction(directed.empty()                      ? directions_.back()
                           : is_keyword(directed, {"true", "1"}) ? Direction::one_way
                                                                 : Direction::both_ways);
    return edge;
  }

  void end(int kind) override {
    if (kind == graph) directions_.pop_back();
    if (kind == node) open_nodes_.pop_back();
    if (kind == edge) nodes_.add_edge(source_, target_, weight_, line());
    if (kind == label) nodes_.set_label(open_nodes_.back(), trimmed_text());
    if (kind == weight || kind == default_weight) {
      (kind == weight ? weight_ : default_weight_) = graph_.decimal_weight(trimmed_text(), line());
    }
    if (kind == root && ids_only_count_ && nodes_.size() > 0 && !likely_label_.empty() &&
        graph_.options().vertex_label.empty()) {
      graph_.reader().note_at(0, concat("nodes go by their ids, n0, n1 and so on; --vertex-label ",
                                        likely_label_, " gives them their names"));
    }
  }

  /// The default of each graph that is open.
  std::vector<Direction> directions_;
  std::vector<std::uint32_t> open_nodes_;
  TextPool label_keys_;
  std::string likely_label_;
  bool ids_only_count_ = true;

  std::string source_;
  std::string target_;
  std::int64_t weight_ = 1;
  std::int64_t default_weight_ = 1;
  TextPool weight_keys_;
};

}  // namespace

GraphFile read_graphml(GraphBuilder& graph) {
  return GraphmlReader(graph).read();
}

}  // namespace pathcount::io
