#include "graph_job.hpp"

#include <algorithm>

namespace pathcount::cli {
namespace {

constexpr std::array<std::pair<std::string_view, GraphFormat>, 10> graph_formats{
    {{"auto", GraphFormat::automatic},
     {"edgelist", GraphFormat::edge_list},
     {"mtx", GraphFormat::matrix_market},
     {"konect", GraphFormat::konect},
     {"metis", GraphFormat::metis},
     {"dimacs", GraphFormat::dimacs},
     {"pace", GraphFormat::dimacs},
     {"pajek", GraphFormat::pajek},
     {"gml", GraphFormat::gml},
     {"graphml", GraphFormat::graphml}}};

CountOptions chosen_method(const Job& job) {
  const std::string name = job.text("--method");
  const auto threshold = [&](std::string_view flag) -> std::optional<std::uint32_t> {
    if (!job.has(flag)) return std::nullopt;
    if (name == "sparse") throw UsageError("--method sparse has no threshold to force");
    return static_cast<std::uint32_t>(job.number(flag, 0, UINT32_MAX));
  };
  return {name == "matrix"   ? Method::matrix
          : name == "sparse" ? Method::sparse
                             : Method::automatic,
          threshold("--high-degree"), threshold("--middle-degree")};
}

GraphFile read_graph_argument(Job& job) {
  GraphReadOptions options{.bipartite = job.has("--bipartite"),
                           .weighted = job.has("--weighted"),
                           .text = job.read_options()};
  for (const auto& [name, format] : graph_formats) {
    if (job.text("--format") == name) options.format = format;
  }
  return job.reading([&] { return read_graph(job.text("GRAPH"), options); });
}

std::string counted(std::size_t count, const std::string& thing) {
  return std::to_string(count) + " " + thing + (count == 1 ? "" : "s");
}

}  // namespace

void add_method_arguments(Command& command) {
  const std::string group = "Method (all give the same answers)";
  command.arguments.insert(
      command.arguments.end(),
      {{"--method",
        "matrix uses tables built by matrix products; sparse uses none",
        "",
        {"auto", "matrix", "sparse"},
        "auto",
        group},
       {"--high-degree", "Force the degree above which a vertex is high", "D", {}, {}, group},
       {"--middle-degree",
        "Force the degree above which the middle of a 2-walk goes through the product",
        "D",
        {},
        {},
        group}});
}

void add_weight_arguments(Command& command) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--parallel-edges", "keep counts in the multigraph", "", {"merge", "keep"}, "merge"},
       {"--weighted", "Count each walk or cycle as the product of its edges' integer weights"}});
}

void add_graph_arguments(Command& command) {
  add_layout_arguments(command, "GRAPH");
  const std::string group = command.arguments.back().group;
  std::vector<std::string> formats;
  formats.reserve(graph_formats.size());
  for (const auto& [name, format] : graph_formats) formats.emplace_back(name);
  command.arguments.insert(
      command.arguments.end(),
      {{"--format", "The file's format", "", formats, {}, group},
       {"--bipartite", "Keep the two columns' labels apart, as L:label and R:label"},
       {"--raw-labels",
        "Put no ' before labels that a spreadsheet would run as formulas",
        "",
        {},
        {},
        "Output"}});
}

GraphJob::GraphJob(Job& job, Loops loops)
    : job_(job),
      method_(chosen_method(job)),
      keeps_parallel_(job.text("--parallel-edges") == "keep"),
      file_(read_graph_argument(job)),
      file_share_(job.hold(file_bytes())),
      graph_(build()) {
  file_.weights = std::vector<std::int64_t>();
  file_share_.resize(file_bytes());
  report_cleaning(loops);
}

Graph GraphJob::build() {
  const RunOptions run = job_.run_options();
  const bool weighted = job_.has("--weighted");
  return job_.counting([&] {
    if (weighted) return Graph(file_.labels.size(), file_.edges, file_.weights, run);
    return Graph(file_.labels.size(), file_.edges,
                 keeps_parallel_ ? ParallelEdges::keep : ParallelEdges::merge, run);
  });
}

void GraphJob::report_cleaning(Loops loops) const {
  const std::size_t repeats =
      graph_.edge_count() - graph_.loop_count() - graph_.distinct_edge_count();
  std::string text;
  if (loops == Loops::dropped && graph_.loop_count() != 0) {
    text = "dropped " + counted(graph_.loop_count(), "loop");
  }
  if (!keeps_parallel_ && repeats != 0) {
    text +=
        (text.empty() ? "merged " : " and merged ") + counted(repeats, "repeated or opposite edge");
    if (job_.has("--weighted")) text += ", adding their weights";
  }
  if (graph_.edge_count() == 0) text = job_.text("GRAPH") + " has no edges";
  if (!text.empty()) job_.note(text);
}

void GraphJob::release_edges() {
  if (job_.output().format() != OutputFormat::graphml) file_.edges = std::vector<Edge>();
  file_share_.resize(file_bytes());
}

void GraphJob::draw_edges() {
  if (job_.output().format() != OutputFormat::graphml) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < file_.edges.size(); ++i) {
    if (has_row(i)) file_.edges[kept++] = file_.edges[i];
  }
  job_.output().write_rest_of_graph(file_.labels, edges().first(kept));
}

std::size_t GraphJob::file_bytes() const {
  return file_.labels.bytes() + file_.edges.size() * sizeof(Edge) +
         file_.weights.size() * sizeof(std::int64_t);
}

CountOptions GraphJob::count_options() const {
  CountOptions options = method_;
  options.run = job_.run_options();
  return options;
}

}  // namespace pathcount::cli
