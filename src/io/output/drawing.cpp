// GraphML declares its attributes' types before the graph. They are taken from the first batch, and
// the draft's head is rewritten at the end if a later batch needed wider ones.
#include "io/output/drawing.hpp"

#include <array>

#include "base/run.hpp"

namespace pathcount::io {
namespace {

RowShape bare_edge_shape() {
  return {{R"(<edge source=")", R"(" target=")"}, {}, "\"/>\n"};
}

}  // namespace

Drawing::Drawing(RowStream& out, const Escaper& escaper, bool directed)
    : out_(out),
      escaper_(escaper),
      directed_(directed),
      drawn_vertices_(out.run().budget.get()),
      edge_memory_(out.run().budget.get()),
      path_edges_(&edge_memory_) {}

Drawing::Type Drawing::type_of(const NamedColumn& column) {
  if (std::holds_alternative<std::span<const double>>(column.values)) return Type::real;
  const auto* wide = std::get_if<std::span<const Int128>>(&column.values);
  for (std::size_t i = 0; wide != nullptr && i < wide->size(); i += column.stride) {
    if ((*wide)[i] != static_cast<std::int64_t>((*wide)[i])) return Type::text;
  }
  return Type::integer;
}

std::string Drawing::head() const {
  constexpr std::array type_names{"long", "double", "string"};
  std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
)";
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    text += concat(keys_[i], type_names[static_cast<std::size_t>(types_[i])], "\"/>\n");
  }
  return concat(text, "<graph edgedefault=\"", directed_ ? "directed" : "undirected", "\">\n");
}

void Drawing::start(const Rows& rows) {
  const bool of_nodes = rows.width == 1;
  const char* const element = of_nodes ? "node" : "edge";
  shape_ =
      of_nodes ? RowShape{{R"(<node id=")", R"("><data key="label">)"}, {}, ""} : bare_edge_shape();
  for (const NamedColumn& column : rows.columns) {
    const std::string id = keys_.empty() ? "value" : concat("value", keys_.size());
    shape_.before_values.push_back(
        concat(of_nodes || !keys_.empty() ? "</data>" : "\">", "<data key=\"", id, "\">"));
    keys_.push_back(concat("<key id=\"", id, "\" for=\"", element, "\" attr.name=\"",
                           escaper_.escaped(column.name), "\" attr.type=\""));
    types_.push_back(type_of(column));
    const bool may_widen = std::holds_alternative<std::span<const Int128>>(column.values);
    if (may_widen && types_.back() != Type::text) out_.file().hold_back();
  }
  if (of_nodes || !keys_.empty()) shape_.end = concat("</data></", element, ">\n");
  written_head_ = head();
  out_.text().put(written_head_);
}

void Drawing::widen_types(const Rows& rows) {
  for (std::size_t i = 0; i < types_.size() && rows.count != 0; ++i) {
    const Type needed = type_of(rows.columns[i]);
    if (needed <= types_[i]) continue;
    if (!out_.file().has_draft()) {
      throw InputError("these values do not fit the GraphML type that has already been sent");
    }
    types_[i] = needed;
  }
}

void Drawing::add(const Rows& rows) {
  widen_types(rows);
  if (rows.width == 2) {
    add_ends(rows);
  } else {
    for (std::size_t row = 0; row < rows.count; ++row) mark_drawn(rows.vertex(row, 0));
  }
  shape_.write(out_, escaper_, rows);
}

void Drawing::add_ends(const Rows& pairs) {
  for (std::size_t i = 0; i < 2 * pairs.count; ++i) {
    draw_if_new(*pairs.labels, pairs.vertex(i / 2, i % 2));
  }
}

void Drawing::add_paths(const Rows& paths) {
  check_stop(out_.run());
  for (std::size_t row = 0; row < paths.count; ++row) {
    draw_if_new(*paths.labels, paths.vertex(row, 0));
    for (std::size_t i = 1; i < paths.width; ++i) {
      const Edge edge{paths.vertex(row, i - 1), paths.vertex(row, i)};
      const Edge key = directed_ || edge.u < edge.v ? edge : Edge{edge.v, edge.u};
      if (!path_edges_.insert(std::uint64_t{key.u} << 32 | key.v).second) continue;
      draw_if_new(*paths.labels, edge.v);
      shape_.write(out_, escaper_, {1, 2, {}, paths.labels, {&edge, 1}});
    }
  }
}

void Drawing::add_rest(const Rows& edges) {
  for (Vertex vertex = 0; vertex < edges.labels->size(); ++vertex) {
    draw_if_new(*edges.labels, vertex);
  }
  bare_edge_shape().write(out_, escaper_, edges);
}

void Drawing::finish() {
  out_.text().put("</graph>\n</graphml>\n");
  out_.flush();
  const std::string wanted = head();
  if (wanted != written_head_) out_.file().replace_start(written_head_.size(), wanted);
}

bool Drawing::mark_drawn(Vertex vertex) {
  if (vertex >= drawn_vertices_.size()) drawn_vertices_.resize(std::size_t{vertex} + 1);
  const bool is_new = !drawn_vertices_[vertex];
  drawn_vertices_[vertex] = true;
  return is_new;
}

void Drawing::draw_if_new(const detail::LabelData& labels, Vertex vertex) {
  if (!mark_drawn(vertex)) return;
  TextBuffer& text = out_.text();
  text.put("<node id=\"");
  escaper_.put(text, labels[vertex]);
  text.put(R"("><data key="label">)");
  escaper_.put(text, labels[vertex]);
  text.put("</data></node>\n");
}

}  // namespace pathcount::io
