// Every format spells a row as fixed text around its labels and value, so one loop writes them all.
#include <cmath>
#include <pathcount/output.hpp>

#include "base/parallel.hpp"
#include "base/run.hpp"
#include "io/output/output_file.hpp"
#include "io/output/text_buffer.hpp"
#include "io/text/words.hpp"

namespace pathcount {
namespace io {
namespace {

OutputFormat output_format_of(const std::string& path, OutputFormat asked) {
  const std::string name = lowered(path);
  for (const char* packed : {".gz", ".bz2", ".xz", ".zst", ".zip", ".tgz", ".xlsx"}) {
    if (!name.ends_with(packed)) continue;
    throw InputError(concat("cannot write ", path, ": results are plain text, which a ", packed,
                            " file is not; name it .tsv or .csv, or pipe it to a compressor"));
  }
  if (asked != OutputFormat::automatic) return asked;
  if (name.ends_with(".csv")) return OutputFormat::csv;
  if (name.ends_with(".json")) return OutputFormat::json;
  for (const char* other :
       {".gml", ".gexf", ".net", ".mtx", ".dot", ".xml", ".xls", ".jsonl", ".ndjson", ".parquet"}) {
    if (!name.ends_with(other)) continue;
    throw InputError(concat("cannot write ", path, ": results come as .tsv, .csv, .json or ",
                            ".graphml, not as ", other));
  }
  return name.ends_with(".graphml") ? OutputFormat::graphml : OutputFormat::tsv;
}

std::size_t size_of(const ResultColumn& column) {
  return std::visit([](auto values) { return values.size(); }, column);
}

/// GraphML's name for a type that holds all of the values.
std::string graphml_type(const ResultColumn& column) {
  if (std::holds_alternative<std::span<const double>>(column)) return "double";
  const auto* wide = std::get_if<std::span<const Int128>>(&column);
  const auto fits = [](Int128 value) { return value == static_cast<std::int64_t>(value); };
  return wide == nullptr || std::all_of(wide->begin(), wide->end(), fits) ? "long" : "string";
}

void put_fixed(TextBuffer& out, std::string_view text) {
  if (text.size() == 1) {
    out.put(text[0]);
  } else if (!text.empty()) {
    out.put(text);
  }
}

}  // namespace
}  // namespace io

class ResultWriter::State {
 public:
  enum class Kind { nothing, pairs, vertices, numbers, total, properties, finished };

  State(const std::string& path, const WriteOptions& options)
      : format(io::output_format_of(path, options.format)),
        options_(options),
        escaper_(format, options.guard_formulas),
        file_(path) {}

  /// Row i has `ends` labels, those of vertex_at(i, 0) and perhaps vertex_at(i, 1).
  template <class VertexAt>
  void write_table(const VertexLabels& labels, std::size_t rows, std::size_t ends,
                   const VertexAt& vertex_at, std::string_view name, const ResultColumn& values) {
    if (io::size_of(values) != rows) {
      throw InputError(concat("there are ", io::size_of(values), " values for ", rows, " rows"));
    }
    if (begin(ends == 2 ? Kind::pairs : Kind::vertices)) start_table(name, values);
    const detail::LabelData& data = detail::LabelData::of(labels);
    if (format == OutputFormat::graphml) {
      if (graphml_type_ != "string" && graphml_type_ != io::graphml_type(values)) {
        throw InputError("these values do not fit the GraphML type that the first batch declared");
      }
      for (std::size_t i = 0; i < rows * ends; ++i) {
        const Vertex vertex = checked(data, vertex_at(i / ends, i % ends));
        if (mark_drawn(vertex) && ends == 2) put_node(data, vertex);
      }
    }
    const bool repeats_label = format == OutputFormat::graphml && ends == 1;
    put_rows(rows, [&](io::TextBuffer& out, std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        separate(out, rows_ + i);
        io::put_fixed(out, shape_.start);
        escaper_.put(out, data[checked(data, vertex_at(i, 0))]);
        if (ends == 2 || repeats_label) {
          io::put_fixed(out, shape_.between);
          escaper_.put(out, data[checked(data, vertex_at(i, 1))]);
        }
        io::put_fixed(out, shape_.before_value);
        put_value(out, values, i);
        io::put_fixed(out, shape_.end);
      }
    });
  }

  void write_rest_of_graph(const VertexLabels& labels, std::span<const Edge> edges) {
    if (kind_ != Kind::pairs && kind_ != Kind::vertices) {
      throw InputError("the rest of a graph must follow rows of pairs or vertices");
    }
    if (format != OutputFormat::graphml) return;
    const detail::LabelData& data = detail::LabelData::of(labels);
    for (Vertex vertex = 0; vertex < data.size(); ++vertex) {
      if (mark_drawn(vertex)) put_node(data, vertex);
    }
    put_rows(edges.size(), [&](io::TextBuffer& out, std::size_t first, std::size_t last) {
      for (const Edge edge : edges.subspan(first, last - first)) {
        out.put("<edge source=\"");
        escaper_.put(out, data[checked(data, edge.u)]);
        out.put("\" target=\"");
        escaper_.put(out, data[checked(data, edge.v)]);
        out.put("\"/>\n");
      }
    });
  }

  /// With no `values`, writes one "none".
  void write_numbers(const ResultColumn* values) {
    if (begin(Kind::numbers) && is_json()) pending_.put('[');
    put_rows(values != nullptr ? io::size_of(*values) : 1,
             [&](io::TextBuffer& out, std::size_t first, std::size_t last) {
               for (std::size_t i = first; i < last; ++i) {
                 separate(out, rows_ + i);
                 values != nullptr ? put_value(out, *values, i)
                                   : out.put(is_json() ? "null" : "none");
                 if (!is_json()) out.put('\n');
               }
             });
  }

  void write_total(Int128 value) {
    if (!begin(Kind::total)) throw InputError("a result has only one total");
    pending_.put_number(value);
    pending_.put('\n');
  }

  void write_property(std::string_view key, const ResultColumn& value) {
    if (begin(Kind::properties) && is_json()) pending_.put('{');
    separate(pending_, rows_++);
    pending_.put(is_json() ? "\"" : "");
    escaper_.put(pending_, key);
    pending_.put(is_json() ? "\": " : delimiter());
    put_value(pending_, value, 0);
    pending_.put(is_json() ? "" : "\n");
  }

  void flush() {
    or_give_up([&] { file_.write(pending_.view()); });
    pending_.clear();
  }

  [[nodiscard]] bool is_standard_output() const { return file_.is_standard_output(); }

  void finish() {
    if (kind_ == Kind::nothing && format == OutputFormat::graphml) {
      begin(Kind::pairs);
      start_table("count", {});
    }
    const Kind kind = std::exchange(kind_, Kind::finished);
    if (kind == Kind::finished) throw InputError("the result is finished, or has failed");
    if (format == OutputFormat::graphml) pending_.put("</graph>\n</graphml>\n");
    if (is_json() && kind != Kind::total) {
      pending_.put(kind == Kind::nothing ? "[]\n" : kind == Kind::properties ? "\n}\n" : "\n]\n");
    }
    flush();
    file_.commit();
  }

  const OutputFormat format;

 private:
  /// The fixed text of a row: before its first label, between two, before its value, and after it.
  struct RowShape {
    std::string start;
    std::string between;
    std::string before_value;
    std::string end;
  };

  [[nodiscard]] bool is_json() const { return format == OutputFormat::json; }
  [[nodiscard]] const char* delimiter() const { return format == OutputFormat::csv ? "," : "\t"; }

  /// Part of a batch cannot be taken back, so no more may follow it.
  template <class Write>
  void or_give_up(const Write& write) {
    try {
      write();
    } catch (...) {
      kind_ = Kind::finished;
      pending_.clear();
      throw;
    }
  }

  /// Returns whether this is the first batch.
  bool begin(Kind kind) {
    if (format == OutputFormat::graphml && kind != Kind::pairs && kind != Kind::vertices) {
      throw InputError("GraphML holds only results for edges or vertices");
    }
    if (kind_ == kind) return false;
    if (kind_ != Kind::nothing)
      throw InputError("the result is finished, has failed, or is of another kind");
    kind_ = kind;
    return true;
  }

  void start_table(std::string_view name, const ResultColumn& values) {
    io::TextBuffer escaped;
    escaper_.put(escaped, name);
    name = escaped.view();
    const bool pairs = kind_ == Kind::pairs;
    if (is_json()) {
      pending_.put('[');
      shape_ = {pairs ? R"({"u": ")" : R"({"vertex": ")", R"(", "v": ")",
                concat(R"(", ")", name, R"(": )"), "}"};
    } else if (format == OutputFormat::graphml) {
      graphml_type_ = io::graphml_type(values);
      pending_.put(concat(R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="value" for=")",
                          pairs ? "edge" : "node", R"(" attr.name=")", name, R"(" attr.type=")",
                          graphml_type_, "\"/>\n<graph edgedefault=\"undirected\">\n"));
      shape_ = pairs ? RowShape{R"(<edge source=")", R"(" target=")", R"("><data key="value">)",
                                "</data></edge>\n"}
                     : RowShape{R"(<node id=")", R"("><data key="label">)",
                                R"(</data><data key="value">)", "</data></node>\n"};
    } else {
      shape_ = {"", delimiter(), delimiter(), "\n"};
      if (!options_.header) return;
      pending_.put(
          concat(pairs ? concat("u", delimiter(), "v") : "vertex", delimiter(), name, "\n"));
    }
  }

  void separate(io::TextBuffer& out, std::size_t row) const {
    if (is_json()) out.put(row == 0 ? "\n" : ",\n");
  }

  void put_value(io::TextBuffer& out, const ResultColumn& values, std::size_t row) const {
    if (const auto* narrow = std::get_if<std::span<const std::int64_t>>(&values)) {
      out.put_number((*narrow)[row]);
    } else if (const auto* wide = std::get_if<std::span<const Int128>>(&values)) {
      out.put_number((*wide)[row]);
    } else {
      const double value = std::get<std::span<const double>>(values)[row];
      is_json() && !std::isfinite(value) ? out.put("null") : out.put_number(value);
    }
  }

  static Vertex checked(const detail::LabelData& labels, Vertex vertex) {
    if (vertex >= labels.size()) fail_unknown(vertex);
    return vertex;
  }
  [[noreturn]] static void fail_unknown(Vertex vertex) {
    throw InputError(concat("there is no vertex ", vertex, " to label"));
  }

  /// Returns whether the vertex is new to the drawing.
  bool mark_drawn(Vertex vertex) {
    if (vertex >= drawn_.size()) drawn_.resize(std::size_t{vertex} + 1);
    const bool is_new = !drawn_[vertex];
    drawn_[vertex] = true;
    return is_new;
  }

  void put_node(const detail::LabelData& labels, Vertex vertex) {
    pending_.put("<node id=\"");
    escaper_.put(pending_, labels[vertex]);
    pending_.put(R"("><data key="label">)");
    escaper_.put(pending_, labels[vertex]);
    pending_.put("</data></node>\n");
    if (pending_.view().size() > pending_bytes) flush();
  }

  using PutRows = std::function<void(io::TextBuffer&, std::size_t, std::size_t)>;

  void put_rows(std::size_t rows, const PutRows& put) {
    check_stop(options_.run);
    if (rows > rows_per_piece) {
      flush();
      or_give_up([&] { run_job(options_.run, [&] { put_rows_in_parallel(rows, put); }); });
    } else {
      or_give_up([&] { put(pending_, 0, rows); });
      if (pending_.view().size() > pending_bytes) flush();
    }
    rows_ += rows;
  }

  /// In each round, one thread writes the pieces of the round before while the others spell more.
  void put_rows_in_parallel(std::size_t rows, const PutRows& put) {
    const std::size_t pieces = std::min(8 * thread_count(), 64U);
    std::vector<io::TextBuffer> spelled(pieces);
    std::vector<io::TextBuffer> next(pieces);
    const auto write_spelled = [&] {
      for (const io::TextBuffer& piece : spelled) file_.write(piece.view());
    };
    Progress progress(options_.run, rows);
    for (std::size_t start = 0; start < rows; start += pieces * rows_per_piece) {
      parallel_for(1 + pieces, 1, [&](std::size_t task, std::size_t /*end*/) {
        if (task == 0) return write_spelled();
        const std::size_t first = std::min(rows, start + (task - 1) * rows_per_piece);
        const std::size_t last = std::min(rows, first + rows_per_piece);
        // A copy on the stack shares no cache line with another thread's.
        io::TextBuffer piece = std::move(next[task - 1]);
        piece.clear();
        put(piece, first, last);
        next[task - 1] = std::move(piece);
        progress.advance(last - first);
      });
      spelled.swap(next);
    }
    write_spelled();
  }

  static constexpr std::size_t rows_per_piece = 4096;
  static constexpr std::size_t pending_bytes = std::size_t{1} << 16;

  WriteOptions options_;
  io::Escaper escaper_;
  io::OutputFile file_;
  io::TextBuffer pending_;
  Kind kind_ = Kind::nothing;
  std::size_t rows_ = 0;
  RowShape shape_;
  std::string graphml_type_;
  std::vector<bool> drawn_;
};

ResultWriter::ResultWriter(const std::string& path, const WriteOptions& options)
    : state_(std::make_unique<State>(path, options)) {}
ResultWriter::ResultWriter(ResultWriter&&) noexcept = default;
ResultWriter& ResultWriter::operator=(ResultWriter&&) noexcept = default;
ResultWriter::~ResultWriter() = default;

OutputFormat ResultWriter::format() const {
  return state_->format;
}

bool ResultWriter::is_standard_output() const {
  return state_->is_standard_output();
}

void ResultWriter::write_pairs(const VertexLabels& labels, std::span<const Edge> pairs,
                               std::string_view name, ResultColumn values) {
  const auto vertex_at = [pairs](std::size_t row, std::size_t end) {
    return end == 0 ? pairs[row].u : pairs[row].v;
  };
  state_->write_table(labels, pairs.size(), 2, vertex_at, name, values);
}

void ResultWriter::write_vertices(const VertexLabels& labels, std::span<const Vertex> vertices,
                                  std::string_view name, ResultColumn values) {
  const auto vertex_at = [vertices](std::size_t row, std::size_t /*end*/) {
    return vertices.empty() ? static_cast<Vertex>(row) : vertices[row];
  };
  const std::size_t rows = vertices.empty() ? io::size_of(values) : vertices.size();
  state_->write_table(labels, rows, 1, vertex_at, name, values);
}

void ResultWriter::write_rest_of_graph(const VertexLabels& labels, std::span<const Edge> edges) {
  state_->write_rest_of_graph(labels, edges);
}

void ResultWriter::write_numbers(ResultColumn values) {
  state_->write_numbers(&values);
}

void ResultWriter::write_number(std::optional<Int128> value) {
  if (!value) return state_->write_numbers(nullptr);
  write_numbers(std::span<const Int128>(&*value, 1));
}

void ResultWriter::write_total(Int128 value) {
  state_->write_total(value);
}

void ResultWriter::write_property(std::string_view key, std::variant<Int128, double> value) {
  std::visit([&](const auto& number) { state_->write_property(key, std::span(&number, 1)); },
             value);
}

void ResultWriter::flush() {
  state_->flush();
}

void ResultWriter::finish() {
  state_->finish();
}

}  // namespace pathcount
