#include <algorithm>
#include <pathcount/measures.hpp>

#include "graph_commands.hpp"
#include "graph_job.hpp"

namespace pathcount::cli {
namespace {

void score_given_pairs(Job& job, const GraphJob& input) {
  PairReader reader(job.text("PAIRS"), input.labels(), job.read_options("pairs-"));
  job.for_each_batch(reader, [&](std::span<const Edge> pairs) {
    const RunOptions run = input.count_options().run;
    const std::vector<double> scores =
        job.counting([&] { return l3_scores(input.graph(), pairs, run); });
    job.writing(
        [&] { job.output().write_pairs(input.labels(), pairs, "score", std::span(scores)); });
  });
}

void write_best_pairs(Job& job, const GraphJob& input, std::span<const ScoredPair> best) {
  constexpr std::size_t batch = std::size_t{1} << 16;
  std::vector<Edge> pairs;
  std::vector<double> scores;
  for (; !best.empty(); best = best.subspan(pairs.size())) {
    pairs.clear();
    scores.clear();
    for (const ScoredPair& pair : best.first(std::min(batch, best.size()))) {
      pairs.push_back({pair.u, pair.v});
      scores.push_back(pair.score);
    }
    job.output().write_pairs(input.labels(), pairs, "score", std::span<const double>(scores));
  }
}

void run_predict(Job& job) {
  const std::size_t top = job.number("--top");
  if (job.has("PAIRS") && job.has("--top")) throw UsageError("--top does not go with PAIRS");
  job.require_one_standard_input("GRAPH", "PAIRS");
  job.require_input_for("pairs-", "PAIRS");
  GraphJob input(job, GraphJob::Loops::kept);
  input.release_edges();
  if (job.has("PAIRS")) {
    score_given_pairs(job, input);
  } else {
    const RunOptions run = input.count_options().run;
    const std::vector<ScoredPair> best =
        job.counting([&] { return top_l3_scores(input.graph(), top == 0 ? all_pairs : top, run); });
    job.writing([&] { write_best_pairs(job, input, best); });
  }
  // The header, if there was no row.
  job.output().write_pairs(input.labels(), {}, "score", std::span<const double>());
}

}  // namespace

Command predict_command() {
  Command command{
      "predict",
      "Predict missing links by their L3 scores, or score given pairs",
      {graph_argument,
       {"PAIRS", "Score these rows of two labels instead; - is standard input", "", {}, ""},
       {"--top", "How many pairs to list; 0 lists all with a positive score", "K", {}, "100"},
       {"--method", "Scores are summed along adjacency lists", "", {"auto", "sparse"}, "auto"}},
      "Prints \"u v score\", best first or in the order of PAIRS. The score of two vertices that "
      "no\n"
      "edge joins sums 1 / sqrt(degree(a) * degree(b)) over the walks u-a-b-v. Loops are kept.\n\n"
      "Example: pathcount predict proteins.tsv --top 20",
      run_predict};
  add_graph_arguments(command);
  add_layout_arguments(command, "PAIRS", "pairs-");
  return command;
}

}  // namespace pathcount::cli
