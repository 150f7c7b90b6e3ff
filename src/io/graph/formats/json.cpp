// JSON with a list of nodes and a list of edges, as networkx, D3, Cytoscape, vis.js and the JSON
// Graph Format have them, or with only the edges. It is streamed through nlohmann's SAX interface.
#include <nlohmann/json.hpp>

#include "io/graph/formats.hpp"
#include "io/graph/formats/node_table.hpp"
#include "io/limits.hpp"

namespace pathcount::io {
namespace {

/// The characters of the text. Python writes NaN and Infinity, which JSON lacks: each becomes 0.
class JsonText {
 public:
  explicit JsonText(TextReader& reader) : reader_(reader), share_(hold_memory()) {
    reader.sample(Wait::forever);
    line_ = reader.line_number() + 1;
  }

  struct Iterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = char;

    JsonText* text = nullptr;
    char operator*() const { return text->front(); }
    Iterator& operator++() {
      text->advance();
      return *this;
    }
    /// Only with the end.
    bool operator==(const Iterator& /*end*/) const { return !text->has_more(); }
  };

  [[nodiscard]] std::size_t line() const { return line_; }
  /// For each string and number. Returns whether it stood for one that JSON lacks.
  bool end_token() {
    bytes_in_token_ = 0;
    return std::exchange(replaced_, false);
  }

 private:
  [[nodiscard]] char front() const {
    return !in_string_ && (piece_[0] == 'N' || piece_[0] == 'I') ? '0' : piece_[0];
  }

  void advance() {
    const char c = piece_[0];
    const bool replaces = front() != c;
    replaced_ |= replaces;
    line_ += c == '\n';
    if (c == '"' && !escaped_) in_string_ = !in_string_;
    escaped_ = c == '\\' && !escaped_;
    do {
      piece_.remove_prefix(1);
    } while (replaces && has_more() && is_letter(piece_[0]));
  }

  bool has_more() {
    if (!piece_.empty()) return true;
    // The parser holds a token twice, in arrays that double.
    share_.resize(std::max(share_.bytes(), 3 * bytes_in_token_));
    if (bytes_in_token_ > limits::row_bytes + limits::free_bytes) {
      reader_.fail_at(line_, "a JSON value is too long");
    }
    piece_ = reader_.next_piece();
    bytes_in_token_ += piece_.size();
    return !piece_.empty();
  }

  TextReader& reader_;
  MemoryShare share_;
  std::string_view piece_;
  std::size_t line_ = 0;
  std::size_t bytes_in_token_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
  bool replaced_ = false;
};

/// The keys of a node or an edge that matter. The first are the ends, two by two.
constexpr std::array<std::string_view, 14> item_keys{"source", "target", "from",   "to",   "src",
                                                     "dst",    "u",      "v",      "id",   "key",
                                                     "name",   "label",  "weight", "value"};
enum ItemKey : std::size_t { id_key = 8, key_key, name_key, label_key, weight_key, value_key };

class JsonReader {
 public:
  explicit JsonReader(GraphBuilder& graph)
      : graph_(graph), text_(graph.reader()), nodes_(graph, "JSON") {}

  GraphFile read() {
    nlohmann::json::sax_parse(JsonText::Iterator{&text_}, JsonText::Iterator{}, this);
    if (!has_edges_) {
      graph_.reader().fail_at(0, "the JSON has no list of \"links\", \"edges\" or \"elements\"");
    }
    graph_.state_direction(direction_);
    if (nodes_.size() == 0) nodes_.declare_all_ends();
    using Ends = NodeTable::Ends;
    if (ends_are_numbers_) return nodes_.finish({Ends::by_id, Ends::by_position, Ends::by_label});
    return nodes_lack_ids_ ? nodes_.finish({Ends::by_label, Ends::by_id})
                           : nodes_.finish({Ends::by_id, Ends::by_label});
  }

  // The parser's events.
  bool null() { return take("", false); }
  bool boolean(bool value) { return take(value ? "true" : "false", false); }
  bool number_integer(std::int64_t value) { return take_number(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return take_number(std::to_string(value)); }
  bool number_float(double /*value*/, std::string text) {
    // The parser puts the locale's decimal point in it.
    std::replace(text.begin(), text.end(), ',', '.');
    return take_number(text);
  }
  bool string(const std::string& text) {
    text_.end_token();
    return take(text, false);
  }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return true; }
  bool key(const std::string& text) {
    text_.end_token();
    key_ = text;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(false); }
  bool start_array(std::size_t /*size*/) { return open(true); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool parse_error(std::size_t /*at*/, const std::string& token, const std::exception& /*error*/) {
    fail(concat("the JSON is cut short or not well formed, at ",
                in_quotes(token.substr(token.size() - std::min<std::size_t>(token.size(), 20)))));
  }

 private:
  /// What an open object or array is. A `tuple` is an id, such as a grid's node has.
  enum class Place { graph, graphs, nodes, edges, mixed, item, item_data, pair, tuple, other };
  struct Level {
    Place place;
    bool is_array;
  };

  [[noreturn]] void fail(std::string_view cause) const {
    graph_.reader().fail_at(text_.line(), cause);
  }

  static bool is_list(Place place) {
    return place == Place::nodes || place == Place::edges || place == Place::mixed;
  }

  bool open(bool is_array) {
    if (path_.size() == limits::nesting) {
      fail(concat("the JSON nests more than ", limits::nesting, " deep"));
    }
    if (path_.empty()) has_edges_ = is_array;
    const Place place = path_.empty() ? (is_array ? Place::mixed : Place::graph)
                                      : place_inside(path_.back(), is_array);
    if (place == Place::tuple) add_to_tuple("(");
    path_.push_back({place, is_array});
    return true;
  }

  Place place_inside(Level parent, bool is_array) {
    if (is_list(parent.place)) return start_item(parent, is_array);
    switch (parent.place) {
      case Place::graph:
        return place_in_graph(is_array);
      case Place::graphs:
        return is_array ? Place::other : Place::graph;
      case Place::item:
        if (!is_array && is_keyword(key_, {"data", "attributes", "metadata"})) {
          return Place::item_data;
        }
        [[fallthrough]];
      case Place::item_data:
        return is_array && find_key() <= id_key ? Place::tuple : Place::other;
      case Place::pair:
        return is_array ? Place::tuple : Place::item_data;
      default:
        return parent.place == Place::tuple && is_array ? Place::tuple : Place::other;
    }
  }

  Place place_in_graph(bool is_array) {
    const bool is_elements = is_keyword(key_, {"elements"});
    if (!is_array && (is_elements || is_keyword(key_, {"graph", "network"}))) return Place::graph;
    if (is_array && is_keyword(key_, {"graphs"})) return Place::graphs;
    const bool is_nodes = is_keyword(key_, {"nodes", "vertices"});
    if (!is_nodes && !is_elements && !is_keyword(key_, {"links", "edges"})) return Place::other;
    if (std::exchange(is_nodes ? has_nodes_ : has_edges_, true)) {
      fail(concat("there is a second list, ", in_quotes(key_), ": keep one graph to a file"));
    }
    return is_nodes ? Place::nodes : is_elements ? Place::mixed : Place::edges;
  }

  Place start_item(Level list, bool is_array) {
    if (is_array && !list.is_array) fail("a node or an edge should be a JSON object");
    for (BestValue& value : item_) value.rank = 0;
    label_.rank = 0;
    item_list_ = list.place;
    item_line_ = text_.line();
    pair_size_ = 0;
    if (!list.is_array) item_[id_key].offer(key_, 1);
    return is_array ? Place::pair : Place::item;
  }

  bool close() {
    const Place place = path_.back().place;
    path_.pop_back();
    if (place == Place::item || place == Place::pair) end_item();
    if (place != Place::tuple) return true;
    tuple_ += ')';
    return path_.back().place == Place::tuple || take(std::exchange(tuple_, {}), false);
  }

  void add_to_tuple(std::string_view text) {
    if (!tuple_.empty() && tuple_.back() != '(') tuple_ += ", ";
    tuple_ += text;
    if (tuple_.size() > limits::free_bytes) fail("a node's id is too long");
  }

  [[nodiscard]] std::size_t find_key() const {
    return std::find_if(item_keys.begin(), item_keys.end(),
                        [&](std::string_view name) { return is_keyword(key_, {name}); }) -
           item_keys.begin();
  }

  bool take_number(std::string_view text) { return take(text_.end_token() ? "NaN" : text, true); }

  bool take(std::string_view value, bool is_number) {
    const Place place = path_.empty() ? Place::other : path_.back().place;
    if (place == Place::graph && key_ == "directed") {
      direction_ = value == "true" || value == "1" ? Direction::one_way : Direction::both_ways;
    } else if (place == Place::nodes) {
      nodes_.declare(path_.back().is_array ? value : key_, text_.line());
    } else if (is_list(place)) {
      fail("an edge should be a JSON object, or an array of its two ends");
    } else if (place == Place::tuple) {
      add_to_tuple(value);
    } else if (place == Place::pair) {
      take_in_pair(value, is_number);
    } else if ((place == Place::item || place == Place::item_data) && !value.empty()) {
      // An item's own key in lower case goes before a user's attribute of that name.
      const std::size_t key = find_key();
      const int rank = place == Place::item ? 3 : 1;
      if (key < item_keys.size()) item_[key].offer(value, rank + (key_ == item_keys[key]));
      if (key < id_key && item_list_ != Place::nodes) ends_are_numbers_ &= is_number;
      if (item_list_ != Place::edges && nodes_.is_label(key_)) label_.offer(value, rank);
    }
    return true;
  }

  void take_in_pair(std::string_view value, bool is_number) {
    constexpr int best = 5;
    // Outside a list of edges, longer arrays may well be the rows of a matrix.
    if (++pair_size_ > (item_list_ == Place::edges ? 3 : item_list_ == Place::nodes ? 1 : 2)) {
      fail("the JSON array is too long for a node or an edge");
    }
    item_[item_list_ == Place::nodes ? id_key
          : pair_size_ == 3          ? weight_key
                                     : pair_size_ - 1]
        .offer(value, best);
    if (item_list_ != Place::nodes && pair_size_ < 3) ends_are_numbers_ &= is_number;
  }

  /// The first of `keys` that the item has, or else nothing.
  [[nodiscard]] std::string_view first_of(std::initializer_list<std::size_t> keys) const {
    for (const std::size_t key : keys) {
      if (item_[key].rank != 0) return item_[key].text;
    }
    return {};
  }

  void end_item() {
    std::size_t ends = 0;
    while (ends < id_key && (item_[ends].rank == 0 || item_[ends + 1].rank == 0)) ends += 2;
    const bool is_node = item_list_ == Place::nodes ||
                         (item_list_ == Place::mixed && first_of({0, 1}).empty() &&
                          ends == id_key && item_[id_key].rank != 0 && item_[id_key].rank < 3);
    if (is_node) return end_node();
    if (ends == id_key) ends = 0;
    const std::string_view weight = first_of({weight_key, value_key});
    nodes_.add_edge(first_of({ends}), first_of({ends + 1}),
                    weight.empty() ? 1 : graph_.decimal_weight(weight, item_line_), item_line_);
  }

  void end_node() {
    const std::string_view id = first_of({id_key, key_key});
    nodes_lack_ids_ |= id.empty();
    const std::uint32_t node = nodes_.declare(id.empty() ? concat(nodes_.size()) : id, item_line_);
    if (!graph_.options().vertex_label.empty()) {
      if (label_.rank != 0) nodes_.set_label(node, label_.text);
    } else if (item_[id_key].rank < 3) {
      // Where the id is missing or is Cytoscape's, it means nothing to the user.
      nodes_.set_label(node, first_of({name_key, label_key}));
    }
  }

  GraphBuilder& graph_;
  JsonText text_;
  NodeTable nodes_;
  std::vector<Level> path_;
  std::string key_;
  Direction direction_ = Direction::unstated;
  bool has_nodes_ = false;
  bool has_edges_ = false;
  bool nodes_lack_ids_ = false;
  bool ends_are_numbers_ = true;

  // The node or edge that is open.
  Place item_list_ = Place::other;
  std::size_t item_line_ = 0;
  std::array<BestValue, item_keys.size()> item_;
  BestValue label_;
  std::size_t pair_size_ = 0;
  std::string tuple_;
};

}  // namespace

GraphFile read_json(GraphBuilder& graph) {
  return JsonReader(graph).read();
}

}  // namespace pathcount::io
