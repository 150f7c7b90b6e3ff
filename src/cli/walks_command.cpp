#include <pathcount/walk_index.hpp>

#include "graph_commands.hpp"
#include "graph_job.hpp"
#include "result_array.hpp"

namespace pathcount::cli {
namespace {

template <class Count>
void count_walks(Job& job, GraphJob& input) {
  const bool simple = job.has("--simple");
  const Walk walk = job.text("--length") == "2"
                        ? (simple ? Walk::simple_two_paths : Walk::two_walks)
                        : (simple ? Walk::simple_three_paths : Walk::three_walks);
  PairReader reader(job.text("PAIRS"), input.labels(), job.read_options("pairs-"));
  std::optional<WalkIndex> index;
  job.for_each_batch(reader, [&](std::span<const Edge> pairs) {
    ResultArray<Count> results(job, pairs.size());
    const std::span<Count> counts = results.span();
    const CountOptions options = input.count_options();
    job.counting([&] {
      if (!index) index.emplace(input.graph(), options, reader.at_end() ? pairs.size() : 0);
      index->count<Count>(walk, pairs, counts);
    });
    job.writing([&] {
      job.output().write_pairs(input.labels(), pairs, "count", std::span<const Count>(counts));
    });
  });
  if (!index) job.output().write_pairs(input.labels(), {}, "count", {});
}

void run_walks(Job& job) {
  job.require_one_standard_input("GRAPH", "PAIRS");
  GraphJob input(job);
  input.release_edges();
  (input.graph().is_weighted() ? count_walks<Int128> : count_walks<std::int64_t>)(job, input);
}

}  // namespace

Command walks_command() {
  Command command{"walks",
                  "Count 3-walks, 2-walks or simple paths between pairs of vertices",
                  {graph_argument,
                   {"PAIRS", "Rows of two labels; - or nothing is standard input", "", {}, "-"},
                   {"--length", "The number of edges", "", {"3", "2"}, "3"},
                   {"--simple", "Count only paths, which repeat no vertex"}},
                  "Prints \"u v count\" for each pair, in order. Pairs from a pipe are answered as "
                  "they come.\n\n"
                  "Example: echo \"alice bob\" | pathcount walks friends.csv --simple",
                  run_walks};
  add_weight_arguments(command);
  add_method_arguments(command);
  add_graph_arguments(command);
  add_layout_arguments(command, "PAIRS", "pairs-");
  return command;
}

}  // namespace pathcount::cli
