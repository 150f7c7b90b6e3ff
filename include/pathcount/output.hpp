// Writing results for other tools to open. docs/output.md shows each format.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <pathcount/errors.hpp>
#include <pathcount/graph_input.hpp>
#include <pathcount/integer.hpp>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pathcount {

/// The reader at the other end of a pipe has gone. Thrown only where SIGPIPE is ignored.
class ClosedPipeError : public FileError {
 public:
  using FileError::FileError;
};

enum class OutputFormat {
  automatic,  ///< By the file's extension, and otherwise TSV.
  tsv,
  csv,
  json,
  graphml,
  orca,  ///< Values alone, with single spaces between them: no header, labels or keys.
};

struct WriteOptions {
  OutputFormat format = OutputFormat::automatic;

  /// Whether a TSV or CSV table starts with its columns' names.
  bool header = true;

  /// Whether TSV and CSV put ' before a label that a spreadsheet would run as a formula.
  bool guard_formulas = true;

  RunOptions run = {};

  /// Whether GraphML says that each edge leads from u to v.
  bool directed = false;
};

/// A column of results. A double is written with the fewest digits that read back exactly.
using ResultColumn =
    std::variant<std::span<const std::int64_t>, std::span<const Int128>, std::span<const double>>;

struct NamedColumn {
  std::string_view name;
  ResultColumn values;
  /// Row i has values[i * stride].
  std::size_t stride = 1;
};

/// Views of the columns of `table`, which holds one row after another, each with a value for each
/// of `names`. Throws InputError unless it is whole rows.
[[nodiscard]] std::vector<NamedColumn> row_major_columns(std::span<const std::string_view> names,
                                                         ResultColumn table);

/// Writes one result, in any number of batches of one kind, whose columns are named by the first. A
/// file appears, or replaces the old one, only in finish(): if that is never reached, nothing
/// changes.
///
/// Calls take time linear in what they write. They throw FileError if writing fails, Cancelled, or
/// InputError for batches of mixed kinds, columns of unequal length, an unknown vertex, or a kind
/// that the format cannot hold. After an error in the middle of a batch, so does every later call,
/// and a file is not put in place. One thread may use it at a time.
class ResultWriter {
 public:
  /// "-" is standard output. Throws FileError at once if `path` cannot be written.
  explicit ResultWriter(const std::string& path, const WriteOptions& options = {});
  ResultWriter(ResultWriter&&) noexcept;
  ResultWriter& operator=(ResultWriter&&) noexcept;
  ~ResultWriter();

  /// Never `automatic`.
  [[nodiscard]] OutputFormat format() const;
  /// Whether the path is "-" or another name for standard output.
  [[nodiscard]] bool is_standard_output() const;

  /// The file that holds the text until finish(), on a file system that needs it to have a name.
  /// Otherwise empty. A program that is ended by a signal should remove it.
  [[nodiscard]] std::string temporary_path() const;

  /// Rows "u v `name`". An empty batch still writes the header.
  void write_pairs(const VertexLabels& labels, std::span<const Edge> pairs, std::string_view name,
                   ResultColumn values);

  /// Rows "vertex `name`". If `vertices` is empty, value i belongs to vertex i.
  void write_vertices(const VertexLabels& labels, std::span<const Vertex> vertices,
                      std::string_view name, ResultColumn values);

  /// The same two with any number of columns.
  void write_pairs(const VertexLabels& labels, std::span<const Edge> pairs,
                   std::span<const NamedColumn> columns);
  void write_vertices(const VertexLabels& labels, std::span<const Vertex> vertices,
                      std::span<const NamedColumn> columns);

  /// Rows such as "u a b v". `vertices` holds one path of `length` edges after another; `length` is
  /// from 1 to 21. GraphML has each of their vertices and edges once.
  void write_paths(const VertexLabels& labels, std::span<const Vertex> vertices,
                   std::size_t length);

  // The next two may follow any of those. They add to a GraphML drawing, and other formats ignore
  // them.

  /// The ends of `pairs` that are not yet written, so that they can precede all edges.
  void write_ends(const VertexLabels& labels, std::span<const Edge> pairs);
  /// Every vertex not yet written, and `edges` with no value.
  void write_rest_of_graph(const VertexLabels& labels, std::span<const Edge> edges);

  // GraphML cannot hold the kinds below.

  /// One bare number a line; in JSON, an array.
  void write_numbers(ResultColumn values);
  /// One more of those. An empty value is "none"; in JSON, null.
  void write_number(std::optional<Int128> value);
  /// One more line, which has several numbers; in JSON, an array within the array.
  void write_number_row(std::span<const std::int64_t> values);

  /// A result that is a single number.
  void write_total(Int128 value);

  /// A row "key value" with no header; in JSON, a member of one object.
  void write_property(std::string_view key, std::variant<Int128, double> value);

  /// Hands all that was written to a pipe or terminal. Call it before waiting for more input.
  /// GraphML with a column of Int128 waits for finish(), as only then is its type known.
  void flush();

  /// Ends the result and puts the file in place. Nothing may be written afterwards.
  void finish();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace pathcount
