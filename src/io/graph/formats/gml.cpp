// GML: keys with numbers, strings or bracketed lists. Only the nodes and edges of the graph matter.
#include <charconv>

#include "io/graph/formats.hpp"
#include "io/graph/formats/node_table.hpp"
#include "io/limits.hpp"

namespace pathcount::io {
namespace {

std::optional<char32_t> entity_value(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> named{
      {{"amp", '&'}, {"quot", '"'}, {"apos", '\''}, {"lt", '<'}, {"gt", '>'}}};
  for (const auto& [known, value] : named) {
    if (name == known) return value;
  }
  if (!name.starts_with('#')) return std::nullopt;
  const bool hex = is_keyword(name.substr(0, 2), {"#x"});
  std::uint32_t value = 0;
  const char* const end = name.data() + name.size();
  const bool whole = std::from_chars(name.data() + 1 + hex, end, value, hex ? 16 : 10).ptr == end;
  const bool surrogate = value >= 0xD800 && value < 0xE000;
  if (!whole || value == 0 || value > 0x10FFFF || surrogate) return std::nullopt;
  return value;
}

/// GML is ASCII, and spells other characters as HTML does.
std::string without_entities(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at, 12).find(';') : not_found;
    const auto value =
        length == not_found ? std::nullopt : entity_value(text.substr(at + 1, length - 1));
    if (value) {
      std::array<char, 4> bytes{};
      plain.append(bytes.data(), put_utf8(bytes.data(), *value));
      at += length;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

class GmlReader {
 public:
  explicit GmlReader(GraphBuilder& graph) : graph_(graph), reader_(graph.reader()), nodes_(graph) {}

  GraphFile read() {
    graph_.refuse_bipartite("GML");
    reader_.allow_long_lines();
    bool has_graph = false;
    bool directed = false;
    read_list(Token::end, [&](const std::string& key, Token value) {
      if (key != "graph" || value != Token::open) return false;
      if (std::exchange(has_graph, true))
        reader_.fail("there is a second graph: keep one to a file");
      read_list(Token::close, [&](const std::string& item, Token kind) {
        if (item == "directed" && kind != Token::open) directed = !is_zero(text_);
        if (kind != Token::open || (item != "node" && item != "edge")) return false;
        read_item(item == "node");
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
    const std::size_t length = line_.find_first_of(" \t[]\"");
    if (length != 0) {
      text_ = line_.substr(0, length);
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
      const std::string key = lowered(text_);
      const Token value = next_token();
      if (value == Token::close || value == Token::end) {
        reader_.fail("the key ", in_quotes(key), " has no value");
      }
      if (!take(key, value) && value == Token::open) skip_list();
    }
  }

  void read_item(bool is_node) {
    const std::size_t line = reader_.line_number();
    std::string first;
    std::string second;
    std::optional<std::int64_t> weight;
    read_list(Token::close, [&](const std::string& key, Token value) {
      if (value == Token::open) return false;
      if (key == (is_node ? "id" : "source")) first = without_entities(text_);
      if (key == (is_node ? "label" : "target")) second = without_entities(text_);
      if (!is_node && (key == "weight" || (key == "value" && !weight)))
        weight = graph_.weight(text_);
      return false;
    });
    if (is_node) {
      nodes_.declare(first, second, line);
    } else {
      nodes_.add_edge(first, second, weight.value_or(1), line);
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
