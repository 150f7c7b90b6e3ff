// GraphML, streamed through Expat. Boost.Graph's reader holds the whole document, recurses on its
// nesting, and keeps neither the nodes' ids nor line numbers.
#include <expat.h>

#include "io/graph/formats.hpp"
#include "io/graph/formats/node_table.hpp"
#include "io/limits.hpp"

namespace pathcount::io {
namespace {

std::string_view xml_attribute(const char** attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == name) return attributes[1];
  }
  return {};
}

class GraphmlReader {
 public:
  explicit GraphmlReader(GraphBuilder& graph)
      : graph_(graph), reader_(graph.reader()), nodes_(graph) {}

  GraphFile read() {
    graph_.refuse_bipartite("GraphML");
    if (!parser_) throw std::bad_alloc();
    set_handlers();
    reader_.sample(Wait::forever);
    lines_before_ = reader_.line_number();
    for (bool started = false, last = false; !last;) {
      std::string_view piece = reader_.next_piece();
      last = piece.empty();
      // XML allows nothing before its declaration.
      for (; !started && !piece.empty(); piece.remove_prefix(1)) {
        if ((started = piece[0] != '\n' && !is_blank(piece[0]))) break;
        lines_before_ += piece[0] == '\n';
      }
      parse(piece, last);
    }
    if (!has_graph_) reader_.fail_at(0, "the GraphML file has no <graph>");
    return nodes_.finish();
  }

 private:
  enum class Element { graphml, graph, node, edge, weight_key, weight, default_weight, other };

  /// Exceptions must not pass through Expat, which is C.
  template <class Work>
  static void guarded(void* data, const Work& work) {
    auto& self = *static_cast<GraphmlReader*>(data);
    if (self.failure_) return;
    try {
      self.bytes_in_token_ = 0;
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  void set_handlers() {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* data, const char* name, const char** attributes) {
          guarded(data, [&](GraphmlReader& self) { self.open(name, attributes); });
        },
        [](void* data, const char* /*name*/) {
          guarded(data, [](GraphmlReader& self) { self.close(); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int size) {
      guarded(data, [&](GraphmlReader& self) { self.take_text({text, text + size}); });
    });
    // GraphML has no use for entities, and they can multiply without bound.
    XML_SetEntityDeclHandler(parser_.get(), [](void* data, auto...) {
      guarded(data, [](GraphmlReader& self) { self.fail("XML entities are not allowed"); });
    });
  }

  void parse(std::string_view piece, bool last) {
    bytes_in_token_ += piece.size();
    const XML_Status status =
        XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) {
      fail(concat(last ? "the XML is cut short: " : "the XML is not well formed: ",
                  XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }
    const std::size_t most = std::min(limits::row_bytes, reader_.budget() + limits::free_bytes);
    if (bytes_in_token_ > most) {
      fail(concat("an XML tag is longer than ", format_bytes(static_cast<double>(most))));
    }
  }

  [[nodiscard]] std::size_t line() const {
    return lines_before_ + XML_GetCurrentLineNumber(parser_.get());
  }
  [[noreturn]] void fail(std::string_view cause) const { reader_.fail_at(line(), cause); }

  void open(std::string_view name, const char** attributes) {
    if (path_.size() == limits::nesting) {
      fail(concat("elements nest more than ", limits::nesting, " deep"));
    }
    name.remove_prefix(name.rfind(':') + 1);
    if (path_.empty() && name != "graphml") {
      fail(concat("this XML is ", in_quotes(name), ", not GraphML"));
    }
    path_.push_back(path_.empty() ? Element::graphml : start(name, path_.back(), attributes));
  }

  Element start(std::string_view name, Element parent, const char** attributes) {
    const auto attribute = [&](std::string_view key) { return xml_attribute(attributes, key); };
    if (name == "graph" && (parent == Element::graphml || parent == Element::node)) {
      if (parent == Element::graphml && std::exchange(has_graph_, true)) {
        fail("there is a second graph: keep one to a file");
      }
      const std::string_view fallback = attribute("edgedefault");
      directions_.push_back(fallback == "directed"     ? Direction::one_way
                            : fallback == "undirected" ? Direction::both_ways
                                                       : Direction::unstated);
      return Element::graph;
    }
    if (parent == Element::graph && name == "node") {
      nodes_.declare(attribute("id"), {}, line());
      return Element::node;
    }
    if (parent == Element::graph && name == "edge") {
      source_ = attribute("source");
      target_ = attribute("target");
      weight_ = default_weight_;
      const std::string_view directed = attribute("directed");
      graph_.state_direction(directed.empty()                      ? directions_.back()
                             : is_keyword(directed, {"true", "1"}) ? Direction::one_way
                                                                   : Direction::both_ways);
      return Element::edge;
    }
    if (parent == Element::graph && name == "hyperedge") fail("hyperedges are not supported");
    if (parent == Element::edge && name == "graph") fail("a graph inside an edge is not supported");
    if (!graph_.is_weighted()) return Element::other;

    text_.clear();
    if (parent == Element::graphml && name == "key" && attribute("for") != "node" &&
        is_keyword(attribute("attr.name"), {"weight"})) {
      weight_keys_.intern(attribute("id"));
      graph_.check_memory(weight_keys_.bytes());
      return Element::weight_key;
    }
    if (parent == Element::weight_key && name == "default") return Element::default_weight;
    const bool is_weight = parent == Element::edge && weight_keys_.find(attribute("key"));
    return is_weight ? Element::weight : Element::other;
  }

  void take_text(std::string_view text) {
    if (path_.empty()) return;
    if (path_.back() != Element::weight && path_.back() != Element::default_weight) return;
    for (const char c : text) {
      if (c != '\n' && !(is_blank(c) && text_.empty())) text_ += c;
    }
    if (text_.size() > limits::free_bytes) fail("the weight is too long");
  }

  void close() {
    const Element element = path_.back();
    path_.pop_back();
    if (element == Element::graph) directions_.pop_back();
    if (element == Element::edge) nodes_.add_edge(source_, target_, weight_, line());
    if (element != Element::weight && element != Element::default_weight) return;
    const ParsedInteger parsed = parse_integer(trimmed(text_));
    if (parsed.fault != nullptr) fail(concat("the weight ", in_quotes(text_), " ", parsed.fault));
    (element == Element::weight ? weight_ : default_weight_) = parsed.value;
  }

  GraphBuilder& graph_;
  TextReader& reader_;
  NodeTable nodes_;
  // The text is UTF-8 by now, whatever its declaration says.
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate("UTF-8"),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  std::size_t lines_before_ = 0;
  std::size_t bytes_in_token_ = 0;
  std::vector<Element> path_;
  bool has_graph_ = false;
  std::vector<Direction> directions_;

  std::string source_;
  std::string target_;
  std::int64_t weight_ = 1;
  std::int64_t default_weight_ = 1;
  TextPool weight_keys_;
  std::string text_;
};

}  // namespace

GraphFile read_graphml(GraphBuilder& graph) {
  return GraphmlReader(graph).read();
}

}  // namespace pathcount::io
