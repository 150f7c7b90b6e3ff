// Edge lists: two labels on each row, and perhaps a weight.
#include "io/graph/edge_list/doubts.hpp"
#include "io/graph/formats.hpp"
#include "io/table/pair_rows.hpp"

namespace pathcount::io {
namespace {

class EdgeListSink final : public PairSink {
 public:
  EdgeListSink(GraphBuilder& graph, const TableLayout& layout) : graph_(graph), layout_(layout) {}

  void take_numbers(std::span<const Edge> rows) override {
    if (first_line_ == 0) first_line_ = graph_.reader().line_number() + 1;
    flush();
    graph_.add(rows);
  }

  void take_labels(std::string_view u, std::string_view v, const Row& row) override {
    if (first_line_ == 0) {
      first_line_ = graph_.reader().line_number();
      refuse_split_brackets(u, row);
    }
    const std::size_t start = waiting_text_.size();
    waiting_text_.append(u).append(v);
    waiting_.push_back({start, u.size(), v.size(), graph_.is_weighted() ? weight(row) : 1});
    if (waiting_.size() == 64 || waiting_text_.size() > (1 << 16)) flush();
  }

  /// Adds the rows that wait, so that their labels can be looked up together.
  void flush() {
    for (std::size_t end = 0; end < 2 && waiting_.size() > 1; ++end) {
      for (const WaitingRow& row : waiting_) graph_.texts(end).prefetch(label(row, end));
    }
    for (const WaitingRow& row : waiting_) {
      const Vertex first = graph_.key(label(row, 0), 0);
      graph_.add({first, graph_.key(label(row, 1), 1)}, row.weight);
    }
    waiting_.clear();
    waiting_text_.clear();
  }

  [[nodiscard]] std::size_t first_line() const { return first_line_; }

 private:
  struct WaitingRow {
    std::size_t start;
    std::size_t u_size;
    std::size_t v_size;
    std::int64_t weight;
  };

  [[nodiscard]] std::string_view label(const WaitingRow& row, std::size_t end) const {
    return {&waiting_text_[row.start + end * row.u_size], end == 0 ? row.u_size : row.v_size};
  }

  [[nodiscard]] std::int64_t weight(const Row& row) const {
    const std::string_view field = row[layout_.weight];
    if (field.empty()) {
      graph_.reader().fail("the weight is missing from column ", layout_.weight + 1,
                           " (see --columns)");
    }
    if (!field.starts_with('{')) return graph_.weight(field);
    // networkx writes its attributes as a Python dictionary, with values such as 3 or np.int64(3).
    std::string_view rest = row.text();
    if (!cut_through(rest, "'weight':") && !cut_through(rest, "\"weight\":")) return 1;
    rest = rest.substr(0, rest.find_first_of(",})"));
    if (trimmed(rest).starts_with("np.")) cut_through(rest, "(");
    return graph_.weight(trimmed(rest));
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
  std::vector<WaitingRow> waiting_;
  std::string waiting_text_;
};

bool has_words(const TextPool& texts) {
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (!is_number(texts[i]) && !is_missing_value(texts[i])) return true;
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

}  // namespace

GraphFile read_edge_list(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  const TableLayout layout = find_layout(reader, graph.is_weighted());
  EdgeListSink sink(graph, layout);
  for (PairRows rows(reader, layout, graph.is_weighted()); rows.read_some(sink, Wait::forever);) {
  }
  sink.flush();
  if (layout.doubtful_header) settle(*layout.doubtful_header, graph);
  if (!reader.options().note) return graph.finish();

  doubt_size_line(graph, sink.first_line());
  if (layout.may_have_header) doubt_lone_first_edge(graph, sink.first_line());
  if (layout.two_kinds && !graph.is_bipartite()) {
    reader.warn_at(0, "a label is the same vertex in both columns; --bipartite keeps them apart");
  }
  GraphFile file = graph.finish();
  for (const LabelSide& side : detail::LabelData::of(file.labels).sides) doubt_labels(reader, side);
  return file;
}

}  // namespace pathcount::io
