#include <pathcount/paths.hpp>
#include <pathcount/walk_index.hpp>

#include "graph_commands.hpp"
#include "graph_job.hpp"
#include "result_array.hpp"

namespace pathcount::cli {
namespace {

const Argument pairs_to_ask{
    "PAIRS", "Rows of two labels; - or nothing is standard input", "", {}, "-"};

template <class Count>
void count_walks(Job& job, GraphJob& input, unsigned length) {
  // Every walk of one edge is simple.
  const bool simple = job.has("--simple") && length != 1;
  const Walk path = length == 2 ? Walk::simple_two_paths : Walk::simple_three_paths;
  PairReader reader(job.text("PAIRS"), input.labels(), job.read_options("pairs-"));
  std::optional<WalkIndex> index;
  job.for_each_batch(reader, [&](std::span<const Edge> pairs) {
    ResultArray<Count> results(job, pairs.size());
    const std::span<Count> counts = results.span();
    const CountOptions options = input.count_options();
    job.counting([&] {
      if (!index) index.emplace(input.graph(), options, reader.at_end() ? pairs.size() : 0);
      simple ? index->count<Count>(path, pairs, counts)
             : index->count_walks<Count>(length, pairs, counts);
    });
    job.writing([&] {
      job.output().write_pairs(input.labels(), pairs, "count", std::span<const Count>(counts));
    });
  });
  if (!index) job.output().write_pairs(input.labels(), {}, "count", {});
}

void run_walks(Job& job) {
  const auto length = static_cast<unsigned>(job.number("--length", 1, WalkIndex::max_length));
  if (length > 3 && job.has("--simple")) {
    throw UsageError("--simple counts paths of at most 3 edges, but --length is " +
                     std::to_string(length));
  }
  job.require_one_standard_input("GRAPH", "PAIRS");
  GraphJob input(job);
  const bool is_wide = length > 3 || input.graph().is_weighted();
  (is_wide ? count_walks<Int128> : count_walks<std::int64_t>)(job, input, length);
}

void run_paths(Job& job) {
  const PathOptions options{static_cast<unsigned>(job.number("--length")),
                            job.has("--limit") ? job.number("--limit", 1) : UINT64_MAX,
                            job.run_options()};
  job.require_one_standard_input("GRAPH", "PAIRS");
  GraphJob input(job);
  PairReader reader(job.text("PAIRS"), input.labels(), job.read_options("pairs-"));
  PathFinder finder = job.counting([&] { return PathFinder(input.graph(), options); });
  const auto write = [&](std::span<const Vertex> paths) {
    job.writing([&] { job.output().write_paths(input.labels(), paths, options.length); });
  };
  job.for_each_batch(reader, [&](std::span<const Edge> pairs) {
    job.counting([&] {
      finder.start(pairs);
      for (auto paths = finder.next_batch(); !paths.empty(); paths = finder.next_batch())
        write(paths);
    });
  });
  write({});
}

}  // namespace

Command walks_command() {
  Command command{"walks",
                  "Count the walks or simple paths between pairs of vertices",
                  {graph_argument,
                   pairs_to_ask,
                   {"--length", "The number of edges, from 1 to 16", "K", {}, "3"},
                   {"--simple", "Count only paths, which repeat no vertex; up to length 3"}},
                  "Prints \"u v count\" for each pair, in order. Pairs from a pipe are answered as "
                  "they come.\n\n"
                  "Example: echo \"alice bob\" | pathcount walks friends.csv --simple",
                  run_walks};
  add_direction_argument(command);
  add_weight_arguments(command);
  add_method_arguments(command);
  add_graph_arguments(command);
  add_layout_arguments(command, "PAIRS", "pairs-");
  return command;
}

Command paths_command() {
  Command command{
      "paths",
      "List the simple 3-paths or 2-paths between pairs of vertices",
      {graph_argument,
       pairs_to_ask,
       {"--length", "The number of edges", "", {"3", "2"}, "3"},
       {"--limit", "List at most this many paths for each pair", "N"}},
      "Prints \"u a b v\", or \"u a v\", for each path, pair by pair. Pairs from a pipe are "
      "answered as they come. GraphML output is the subgraph that the paths cover.\n\n"
      "Example: echo \"alice bob\" | pathcount paths friends.csv -o between.graphml",
      run_paths};
  add_direction_argument(command);
  add_graph_arguments(command);
  add_layout_arguments(command, "PAIRS", "pairs-");
  return command;
}

}  // namespace pathcount::cli
