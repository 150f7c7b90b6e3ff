// GML: keys with numbers, strings or bracketed lists. Only the nodes and edges of the graph matter.
#include "io/graph/formats.hpp"
#include "io/graph/formats/node_table.hpp"
#include "io/limits.hpp"
#include "io/markup/entities.hpp"

namespace pathcount::io {
namespace {

class GmlReader {
 public:
  explicit GmlReader(GraphBuilder& graph)
      : graph_(graph), reader_(graph.reader()), nodes_(graph, "GML", "label") {}

  GraphFile read() {
    reader_.allow_long_lines();
    bool has_graph = false;
    bool directed = false;
    read_list(Token::end, [&](const std::string& key, Token value) {
      if (!is_keyword(key, {"graph"}) || value != Token::open) return false;
      if (std::exchange(has_graph, true))
        reader_.fail("there is a second graph: keep one to a file");
      read_list(Token::close, [&](const std::string& item, Token kind) {
        if (is_keyword(item, {"directed"}) && kind != Token::open) directed = !is_zero(text_);
        if (kind != Token::open || !is_keyword(item, {"node", "edge"})) return false;
        read_item(is_keyword(item, {"node"}));
        return true;
      });
      return true;
    });
    if (!has_graph) reader_.fail_at(0, "a GML file needs \"graph [ ... ]\" (see --format)");
    graph_.state_direction(directed ? Direction::one_way : Direction::both_ways);
    return nodes_.finish();
  }

 private:
  enum class Token { word, string, open, close, end };

  /// Leaves a word or string in text_.
  Token next_token() {
    while ((line_ = trimmed(line_)).empty() || line_[0] == '#' || line_.starts_with("```")) {
      const auto line = reader_.next_line();
      if (!line) return Token::end;
      line_ = *line;
    }
    const char first = line_[0];
    const std::string_view word = line_.substr(0, line_.find_first_of(" \t[]\""));
    if (!word.empty()) {
      text_ = word.substr(0, word.find(no_break_space));
      line_.remove_prefix(text_.size());
      return Token::word;
    }
    line_.remove_prefix(1);
    if (first != '"') return first == '[' ? Token::open : Token::close;
    read_string();
    return Token::string;
  }

  void read_string() {
    const std::size_t first_line = reader_.line_number();
    text_.clear();
    while (line_.find('"') == not_found) {
      text_.append(line_).push_back('\n');
      const auto line = reader_.next_line();
      if (!line || text_.size() > std::min(limits::row_bytes, reader_.budget())) {
        reader_.fail_at(first_line, "a quote opens here and is not closed");
      }
      line_ = *line;
    }
    text_ += line_.substr(0, line_.find('"'));
    cut_through(line_, "\"");
  }

  void require_more(Token token) const {
    if (token == Token::end) reader_.fail("the file ends inside a list: a ']' is missing");
  }

  void skip_list() {
    for (std::size_t depth = 1; depth != 0;) {
      const Token token = next_token();
      require_more(token);
      depth += (token == Token::open) - (token == Token::close);
      if (depth > limits::nesting) reader_.fail("lists nest more than ", limits::nesting, " deep");
    }
  }

  /// Calls take(key, value) for each pair before `last`. It returns whether it read an inner list.
  template <class Take>
  void read_list(Token last, const Take& take) {
    for (Token token{}; (token = next_token()) != last;) {
      require_more(token);
      if (token != Token::word || !(is_letter(text_[0]) || text_[0] == '_')) {
        const bool bracket = token == Token::open || token == Token::close;
        reader_.fail("a GML key should stand here, not ", bracket ? "a bracket" : in_quotes(text_));
      }
      const std::string key = text_;
      const Token value = next_token();
      if (value == Token::close || value == Token::end) {
        reader_.fail("the key ", in_quotes(key), " has no value");
      }
      if (!take(key, value) && value == Token::open) skip_list();
    }
  }

  void read_item(bool is_node) {
    const std::size_t line = reader_.line_number();
    BestValue first;
    BestValue second;
    BestValue weight;
    read_list(Token::close, [&](const std::string& key, Token value) {
      if (value == Token::open) return false;
      // GML's own keys are in lower case, so beside them "Source" or "ID" is a user's attribute.
      const int rank = key == lowered(key) ? 2 : 1;
      if (is_keyword(key, {is_node ? "id" : "source"})) first.offer(text_, rank);
      if (is_node ? nodes_.is_label(key) : is_keyword(key, {"target"})) second.offer(text_, rank);
      if (is_keyword(key, {"weight"})) weight.offer(text_, 2 + rank);
      if (is_keyword(key, {"value"})) weight.offer(text_, rank);
      return false;
    });
    if (is_node) {
      nodes_.set_label(nodes_.declare(without_entities(first.text), line),
                       without_entities(second.text));
    } else {
      nodes_.add_edge(without_entities(first.text), without_entities(second.text),
                      weight.rank == 0 ? 1 : graph_.decimal_weight(weight.text, line), line);
    }
  }

  GraphBuilder& graph_;
  TextReader& reader_;
  NodeTable nodes_;
  std::string_view line_;
  std::string text_;
};

}  // namespace

GraphFile read_gml(GraphBuilder& graph) {
  return GmlReader(graph).read();
}

}  // namespace pathcount::io
