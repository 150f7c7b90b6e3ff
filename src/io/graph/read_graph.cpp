// Choosing a graph's format: by content first, and by extension second.
#include "io/graph/formats.hpp"

namespace pathcount {
namespace io {
namespace {

/// In lower case, and without that of any compression.
std::string graph_extension(std::string_view path) {
  std::string name = lowered(path.substr(path.rfind('/') + 1));
  for (const std::string_view packing : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.ends_with(packing)) name.resize(name.size() - packing.size());
  }
  return name.find('.') == not_found ? "" : name.substr(name.rfind('.') + 1);
}

bool is_konect_banner(std::string_view line) {
  if (!line.starts_with('%')) return false;
  line.remove_prefix(1);
  if (!is_keyword(take_word(line), {"sym", "asym", "bip"})) return false;
  const std::string kind = lowered(take_word(line));
  return kind.empty() || kind.ends_with("weighted") || kind.ends_with("signed") ||
         is_keyword(kind, {"positive", "dynamic", "rating", "multirating"});
}

bool is_dimacs_problem_line(std::string_view line) {
  if (!is_keyword(take_word(line), {"p"})) return false;
  const std::string_view problem = take_word(line);
  return is_keyword(problem, {"edge", "edges", "col", "sp", "tw", "td", "tdp", "cep", "ds", "ocr",
                              "tww", "max", "min", "asn", "cnf", "clq", "vc", "cut"}) &&
         is_number(take_word(line)) && is_number(take_word(line));
}

bool starts_like_gml(std::string_view text) {
  for (int pairs = 0; pairs < 10; ++pairs) {
    const auto skip_space = [&] {
      text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
    };
    skip_space();
    const std::string_view key = text.substr(0, text.find_first_of(" \t\n[\""));
    text.remove_prefix(key.size());
    skip_space();
    if (is_keyword(key, {"graph"})) return text.starts_with('[');
    if (!is_keyword(key, {"creator", "version", "comment"})) return false;
    take_line(text);
  }
  return false;
}

[[noreturn]] void refuse_format(const TextReader& reader, std::string_view what) {
  reader.fail_at(0, concat("this looks like ", what, ", which is not supported; if it is an edge ",
                           "list, pass --format edgelist"));
}

void refuse_other_formats(const TextReader& reader, std::string_view line) {
  if (line == "{" || line == "[" || line.starts_with("{\"") || line.starts_with("[{") ||
      line.starts_with("[[")) {
    refuse_format(reader, "JSON");
  }
  const bool has_brace = line.find('{') != not_found;
  if (has_brace && is_keyword(take_word(line), {"graph", "digraph", "strict"}))
    refuse_format(reader, "Graphviz DOT");
}

std::optional<GraphFormat> format_of_content(const TextReader& reader, std::string_view sample) {
  bool past_first = false;
  for (std::string_view rest = sample; !rest.empty();) {
    const std::string_view from_here = rest;
    const std::string_view line = trimmed(take_line(rest));
    const std::string start = lowered(line.substr(0, 20));
    if (line.starts_with('%') && column_key(start).starts_with("matrixmarket")) {
      return GraphFormat::matrix_market;
    }
    if (is_konect_banner(line)) return GraphFormat::konect;
    if (line.empty() || reader.is_comment(line)) continue;
    if (is_dimacs_problem_line(line)) return GraphFormat::dimacs;
    if (!std::exchange(past_first, true)) {
      for (const char* xml : {"<?xml", "<graphml", "<!--", "<!doctype", "<html", "<gexf"}) {
        if (start.starts_with(xml)) return GraphFormat::graphml;
      }
      if (start.starts_with("*vertices") || start.starts_with("*network"))
        return GraphFormat::pajek;
      if (starts_like_gml(from_here)) return GraphFormat::gml;
      refuse_other_formats(reader, line);
    }
    // Only DIMACS comments may come before its problem line.
    if (start[0] != 'c') break;
  }
  return std::nullopt;
}

/// Whether the first row has three fields, as a matrix's size line does, and the second two.
bool starts_like_bare_matrix(const TextReader& reader, std::string_view sample) {
  for (std::size_t width = 3; !sample.empty();) {
    std::string_view line = trimmed(take_line(sample));
    if (line.empty() || reader.is_comment(line)) continue;
    std::size_t numbers = 0;
    while (is_number(take_word(line))) ++numbers;
    if (width == 2) return numbers >= 2;
    if (numbers != width--) return false;
  }
  return false;
}

/// SNAP's edge lists open with a comment such as "# Undirected graph: amazon.txt".
void take_direction_from_comment(GraphBuilder& graph) {
  std::string_view sample = graph.reader().sample(Wait::forever);
  std::string_view line = take_line(sample);
  if (!graph.reader().is_comment(line)) return;
  take_word(line);
  const std::string_view kind = take_word(line);
  if (!is_keyword(take_word(line), {"graph", "graph:"})) return;
  if (is_keyword(kind, {"directed"})) graph.state_direction(Direction::one_way);
  if (is_keyword(kind, {"undirected"})) graph.state_direction(Direction::both_ways);
}

GraphFile read_in_format(GraphBuilder& graph, GraphFormat format) {
  switch (format) {
    case GraphFormat::matrix_market:
      return read_matrix_market(graph);
    case GraphFormat::konect:
      return read_konect(graph);
    case GraphFormat::metis:
      return read_metis(graph);
    case GraphFormat::dimacs:
      return read_dimacs(graph);
    case GraphFormat::pajek:
      return read_pajek(graph);
    case GraphFormat::gml:
      return read_gml(graph);
    case GraphFormat::graphml:
      return read_graphml(graph);
    case GraphFormat::adjacency_list:
      return read_adjacency_list(graph);
    case GraphFormat::sif:
      return read_sif(graph);
    case GraphFormat::matrix:
      return read_matrix_table(graph);
    case GraphFormat::orca:
      return read_orca(graph);
    default:
      take_direction_from_comment(graph);
      return read_edge_list(graph);
  }
}

}  // namespace

GraphFormat detect_format(TextReader& reader) {
  std::string_view sample = reader.sample(Wait::forever);
  if (const auto format = format_of_content(reader, sample)) return *format;
  const ReadOptions& options = reader.options();
  if (options.delimiter || options.header || !options.columns.empty())
    return GraphFormat::edge_list;

  const std::string extension = graph_extension(reader.name());
  if (extension == "sif") return GraphFormat::sif;
  if (extension == "adjlist") return GraphFormat::adjacency_list;
  if (is_keyword(extension, {"tgf", "gdf"})) {
    refuse_format(reader, concat("a .", extension, " file"));
  }
  const bool complete = reader.ends_with(sample);
  sample = sample.substr(0, sample.rfind('\n') + 1);
  const bool named_metis = extension == "graph" || extension == "metis";
  if (looks_like_metis(sample, complete, named_metis)) return GraphFormat::metis;
  if (looks_like_matrix_table(reader, sample)) return GraphFormat::matrix;
  if (extension == "mtx" && starts_like_bare_matrix(reader, sample)) {
    return GraphFormat::matrix_market;
  }
  // These formats always show in their content, so a file that only has the name is damaged, or
  // has more comments than a sample holds.
  if (extension == "gml") return GraphFormat::gml;
  if (extension == "graphml") return GraphFormat::graphml;
  if (is_keyword(extension, {"clq", "col", "gr", "dimacs"}) &&
      (sample.starts_with("c ") || sample.starts_with("e ") || sample.starts_with("p "))) {
    return GraphFormat::dimacs;
  }
  if (is_keyword(extension, {"mtx", "graph", "metis", "net", "clq", "col", "gr", "dimacs"})) {
    reader.note_at(0, concat("its content is not that of a .", extension,
                             " file, so it is read as an edge list (--format)"));
  }
  return GraphFormat::edge_list;
}

}  // namespace io

GraphFile read_graph(const Input& input, const GraphReadOptions& options) {
  io::TextReader reader(input, options.text);
  io::GraphBuilder graph(reader, options);
  GraphFile file;
  run_job(reader.options().run, [&] {
    const bool detect = options.format == GraphFormat::automatic;
    const GraphFormat format = detect ? io::detect_format(reader) : options.format;
    const ReadOptions& text = options.text;
    const bool has_rows = format == GraphFormat::adjacency_list || format == GraphFormat::sif ||
                          format == GraphFormat::matrix;
    if (format != GraphFormat::edge_list &&
        (!text.columns.empty() || (!has_rows && (text.delimiter || text.header)))) {
      reader.fail_at(0,
                     "--columns, --delimiter and --header are for edge lists, and this is not one "
                     "(--format edgelist)");
    }
    file = io::read_in_format(graph, format);
  });
  if (!file.weights.empty() && std::ranges::count(file.weights, 1) == std::ssize(file.weights)) {
    reader.note_at(0, "weights were asked for, but no edge has one other than 1");
  }
  return file;
}

}  // namespace pathcount
