#include <algorithm>
#include <array>
#include <pathcount/link_scores.hpp>

#include "graph_commands.hpp"
#include "graph_job.hpp"

namespace pathcount::cli {
namespace {

constexpr std::array<std::pair<std::string_view, LinkScore>, 5> score_names{
    {{"l3", LinkScore::l3},
     {"common", LinkScore::common_neighbours},
     {"jaccard", LinkScore::jaccard},
     {"adamic-adar", LinkScore::adamic_adar},
     {"resource-allocation", LinkScore::resource_allocation}}};

LinkScore chosen_score(const Job& job) {
  return std::ranges::find(score_names, job.text("--score"),
                           &decltype(score_names)::value_type::first)
      ->second;
}

void score_given_pairs(Job& job, const GraphJob& input, LinkScore score) {
  PairReader reader(job.text("PAIRS"), input.labels(), job.read_options("pairs-"));
  job.for_each_batch(reader, [&](std::span<const Edge> pairs) {
    const std::vector<double> scores =
        job.counting([&] { return link_scores(input.graph(), score, pairs, job.run_options()); });
    const MemoryShare share = job.hold(scores.size() * sizeof(double));
    job.writing(
        [&] { job.output().write_pairs(input.labels(), pairs, "score", std::span(scores)); });
  });
}

void write_best_pairs(Job& job, const GraphJob& input, std::span<const ScoredPair> best) {
  std::vector<Edge> pairs;
  std::vector<double> scores;
  const auto in_batches = [&](const auto& write) {
    constexpr std::size_t batch = std::size_t{1} << 16;
    for (std::span rest = best; !rest.empty(); rest = rest.subspan(pairs.size())) {
      pairs.clear();
      scores.clear();
      for (const ScoredPair& pair : rest.first(std::min(batch, rest.size()))) {
        pairs.push_back({pair.u, pair.v});
        scores.push_back(pair.score);
      }
      write();
    }
  };
  ResultWriter& out = job.output();
  const auto write_rows = [&] {
    out.write_pairs(input.labels(), pairs, "score", std::span<const double>(scores));
  };
  if (out.format() == OutputFormat::graphml) {
    // All vertices come before the first edge.
    write_rows();
    in_batches([&] { out.write_ends(input.labels(), pairs); });
  }
  in_batches(write_rows);
}

void run_predict(Job& job) {
  const std::size_t top = job.number("--top");
  for (const std::string flag : {"--top", "--per-vertex"}) {
    if (job.has("PAIRS") && job.has(flag)) throw UsageError(flag + " does not go with PAIRS");
  }
  const LinkScore score = chosen_score(job);
  job.require_one_standard_input("GRAPH", "PAIRS");
  job.require_input_for("pairs-", "PAIRS");
  GraphJob input(job, GraphJob::Results::other,
                 score == LinkScore::l3 ? GraphJob::Loops::kept : GraphJob::Loops::dropped);
  if (job.has("PAIRS")) {
    score_given_pairs(job, input, score);
  } else {
    const auto rank = job.has("--per-vertex") ? top_link_scores_per_vertex : top_link_scores;
    const std::vector<ScoredPair> best = job.counting(
        [&] { return rank(input.graph(), score, top == 0 ? all_pairs : top, job.run_options()); });
    const MemoryShare share = job.hold(best.size() * sizeof(ScoredPair));
    job.writing([&] { write_best_pairs(job, input, best); });
  }
  // The header, if there was no row.
  job.output().write_pairs(input.labels(), {}, "score", std::span<const double>());
}

}  // namespace

Command predict_command() {
  std::vector<std::string> scores;
  scores.reserve(score_names.size());
  for (const auto& [name, score] : score_names) scores.emplace_back(name);
  Command command{
      "predict",
      "Predict missing links by L3 or by common neighbours, or score given pairs",
      {graph_argument,
       {"PAIRS", "Score these rows of two labels instead; - is standard input", "", {}, ""},
       {"--score", "What to score pairs by", "", scores, "l3"},
       {"--top", "How many pairs to list; 0 lists all with a positive score", "K", {}, "100"},
       {"--per-vertex", "List the K best partners v of each vertex u"},
       {"--method", "Scores are summed along adjacency lists", "", {"auto", "sparse"}, "auto"}},
      "Prints \"u v score\": the best pairs that no edge joins, or PAIRS in order. With k the "
      "degree,\n"
      "l3 sums 1 / sqrt(k(a) * k(b)) over the walks u-a-b-v, and keeps loops. Over the common\n"
      "neighbours z, common sums 1, adamic-adar 1 / ln k(z) and resource-allocation 1 / k(z).\n"
      "jaccard is the share of the two vertices' neighbours that are common.\n\n"
      "Example: pathcount predict friends.csv --score adamic-adar --top 10 --per-vertex",
      run_predict};
  add_graph_arguments(command);
  add_layout_arguments(command, "PAIRS", "pairs-");
  return command;
}

}  // namespace pathcount::cli
