// Edge lists, and the warnings about those that may not mean what they say.
#include <unordered_map>

#include "io/graph/formats.hpp"
#include "io/graph/pair_rows.hpp"

namespace pathcount::io {
namespace {

class EdgeListSink final : public PairSink {
 public:
  EdgeListSink(GraphBuilder& graph, const TableLayout& layout) : graph_(graph), layout_(layout) {}

  void take_numbers(std::span<const Edge> rows) override {
    if (first_line_ == 0) first_line_ = graph_.reader().line_number() + 1;
    graph_.add(rows);
  }

  void take_labels(std::string_view u, std::string_view v, const Row& row) override {
    if (first_line_ == 0) {
      first_line_ = graph_.reader().line_number();
      refuse_split_brackets(u, row);
    }
    const Vertex first = graph_.key(u, 0);
    graph_.add({first, graph_.key(v, 1)}, graph_.is_weighted() ? weight(row) : 1);
  }

  [[nodiscard]] std::size_t first_line() const { return first_line_; }

 private:
  [[nodiscard]] std::int64_t weight(const Row& row) const {
    if (!row[layout_.weight].starts_with('{')) return graph_.weight(row[layout_.weight]);
    // networkx writes its attributes as a Python dictionary.
    std::string_view rest = row.text();
    if (!cut_through(rest, "'weight':") && !cut_through(rest, "\"weight\":")) rest = {};
    return graph_.weight(trimmed(rest.substr(0, rest.find_first_of(",}"))));
  }

  /// "(0, 1) (0, 2)" and "[1, 2]" would fall apart into labels that nobody meant.
  void refuse_split_brackets(std::string_view label, const Row& row) const {
    const TextReader& reader = graph_.reader();
    if (reader.options().delimiter || row.text().starts_with('"')) return;
    if (label.find_first_of("([{") != 0 || label.find_first_of(")]}") != not_found) return;
    reader.fail(in_quotes(row.text()),
                " splits inside its brackets: put such labels in quotes, or ",
                "confirm the delimiter with ", reader.flag("delimiter"));
  }

  GraphBuilder& graph_;
  const TableLayout& layout_;
  std::size_t first_line_ = 0;
};

bool has_words(const TextPool& texts) {
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (!is_number(texts[i])) return true;
  }
  return false;
}

void settle(const DoubtfulHeader& row, GraphBuilder& graph) {
  const bool is_edge = row.has_usual_names
                           ? graph.texts(0).find(row.ends[0]) || graph.texts(1).find(row.ends[1])
                           : has_words(graph.texts(0)) || has_words(graph.texts(1));
  if (!is_edge) return graph.reader().note_at(row.line, row.note);
  const Vertex first = graph.key(row.ends[0], 0);
  graph.add_first({first, graph.key(row.ends[1], 1)}, graph.weight(row.weight));
}

void doubt_size_line(GraphBuilder& graph, std::size_t line) {
  const std::span<const Edge> edges = graph.edges();
  if (edges.size() < 3 || graph.reader().options().header) return;
  const auto [vertices, count] = edges[0];
  const std::size_t rest = edges.size() - 1;
  if (vertices >= plain_number_limit || (count != rest && 2 * std::size_t{count} != rest)) return;
  const auto fits = [&, most = vertices](Vertex key) {
    return key <= most || (key >= plain_number_limit && key - plain_number_limit < most);
  };
  if (!std::all_of(edges.begin() + 1, edges.end(),
                   [&](Edge e) { return fits(e.u) && fits(e.v); })) {
    return;
  }
  graph.reader().note_at(
      line,
      concat("\"", vertices, " ", count, "\" is read as an edge, but looks like the numbers of ",
             "vertices and edges; if so, pass --header yes (--header no keeps it quietly)"));
}

/// The label with each accented letter as '?', whether its accent is a character of its own or not.
std::string without_accents(std::string_view label) {
  std::string bare;
  for (std::size_t i = 0; i < label.size(); ++i) {
    const auto byte = static_cast<unsigned char>(label[i]);
    if (byte == 0xCC && !bare.empty()) {
      bare.back() = '?';
    } else if (label.substr(i, 2) == "\xC2\xA0") {
      bare += ' ';
    } else if ((byte & 0xC0) != 0x80) {
      bare += byte < 0x80 ? label[i] : '?';
    }
  }
  return bare;
}

/// Finds a label that looks just like another, but has a separate accent or a no-break space.
void doubt_lookalikes(const TextReader& reader, const TextPool& texts) {
  const auto is_odd = [](std::string_view label) {
    return label.find('\xCC') != not_found || label.find("\xC2\xA0") != not_found;
  };
  std::unordered_map<std::string, std::size_t> odd;
  for (std::size_t i = 0; i < texts.size() && odd.size() < 1000; ++i) {
    if (is_odd(texts[i])) odd.emplace(without_accents(texts[i]), i);
  }
  for (std::size_t i = 0; i < texts.size() && !odd.empty(); ++i) {
    const auto twin = is_odd(texts[i]) ? odd.end() : odd.find(without_accents(texts[i]));
    if (twin == odd.end()) continue;
    return reader.note_at(
        0,
        concat(in_quotes(texts[twin->second]), " and ", in_quotes(texts[i]),
               " are different vertices: the first has a separate accent or a ", "no-break space"));
  }
}

void doubt_labels(const TextReader& reader, const LabelSide& side) {
  bool told_of_twins = false;
  bool told_of_comments = reader.doubtful_comment_line() == 0;
  for (std::size_t i = 0; i < side.texts.size(); ++i) {
    const std::string_view label = side.texts[i];
    if (!told_of_comments && reader.is_comment(label)) {
      told_of_comments = true;
      reader.note_at(reader.doubtful_comment_line(),
                     concat("this is passed over as a comment, but ", in_quotes(label),
                            " is a label; --no-comments reads such lines as rows"));
    }
    if (told_of_twins || !is_number(label) || label.find_first_of(".,eE") == not_found) continue;
    // Zeros that follow the point say nothing, however many there are.
    const std::size_t point = label.find_first_of(".,");
    const bool only_zeros =
        point != not_found && label.find_first_not_of('0', point + 1) == not_found;
    const ParsedInteger whole = parse_integer(only_zeros ? label.substr(0, point) : label);
    if (whole.fault == nullptr && side.find(concat(whole.value))) {
      told_of_twins = true;
      reader.note_at(0, concat(in_quotes(label), " and \"", whole.value,
                               "\" are different vertices, because labels are text"));
    }
  }
  doubt_lookalikes(reader, side.texts);
}

}  // namespace

GraphFile read_edge_list(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  const TableLayout layout = find_layout(reader, graph.is_weighted());
  EdgeListSink sink(graph, layout);
  for (PairRows rows(reader, layout, graph.is_weighted()); rows.read_some(sink, Wait::forever);) {
  }
  if (layout.doubtful_header) settle(*layout.doubtful_header, graph);
  if (!reader.options().note) return graph.finish();

  doubt_size_line(graph, sink.first_line());
  GraphFile file = graph.finish();
  for (const LabelSide& side : detail::LabelData::of(file.labels).sides) doubt_labels(reader, side);
  return file;
}

}  // namespace pathcount::io
