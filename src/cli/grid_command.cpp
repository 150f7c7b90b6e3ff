#include "grid_command.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <pathcount/errors.hpp>
#include <pathcount/grid.hpp>
#include <pathcount/grid_input.hpp>

#include "job.hpp"

namespace pathcount::cli {
namespace {

using Operations = std::span<const GridOperation>;

void declare(GridOptions& options, std::variant<Update, Query> kind) {
  const auto insert = [](auto& list, auto item) {
    if (std::find(list.begin(), list.end(), item) == list.end()) list.push_back(item);
  };
  if (const auto* update = std::get_if<Update>(&kind)) {
    insert(options.updates, *update);
  } else {
    insert(options.queries, std::get<Query>(kind));
  }
}

GridOptions parse_operation_list(const std::string& list) {
  const std::map<std::string, std::variant<Update, Query>> kinds{
      {"add", Update::add},     {"set", Update::set}, {"chmin", Update::chmin},
      {"chmax", Update::chmax}, {"sum", Query::sum},  {"max", Query::max},
      {"min", Query::min}};
  GridOptions options{{}, {}};
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    const std::string name = list.substr(start, end - start);
    const auto found = kinds.find(name);
    if (found == kinds.end()) {
      throw UsageError("--ops takes a list out of add,set,chmin,chmax,sum,max,min, not \"" + name +
                       "\"");
    }
    declare(options, found->second);
    start = end + 1;
  }
  return options;
}

bool can_be_read_twice(const std::string& path) {
  struct stat status {};
  return path != "-" && ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

/// The operations that occur in a script file, of which `first` is the first batch.
GridOptions read_ahead(Job& job, const ScriptReader& script, Operations first) {
  GridOptions options{{}, {}};
  for (const GridOperation& operation : first) declare(options, operation.kind);
  if (script.at_end()) return options;
  ReadOptions silent = job.read_options();
  silent.note = {};
  ScriptReader again(job.text("SCRIPT"), silent);
  for (Operations batch = again.next_batch(); !batch.empty(); batch = again.next_batch()) {
    for (const GridOperation& operation : batch) declare(options, operation.kind);
  }
  return options;
}

Grid make_grid(Job& job, const ScriptReader& script, GridOptions options) {
  std::vector<std::int64_t> points;
  if (job.has("--points")) {
    points = job.reading([&] {
      return read_points(job.text("--points"), script.sides(), job.read_options("points-"));
    });
  }
  const bool allows_all = !job.has("--ops") && !can_be_read_twice(job.text("SCRIPT"));
  options.method = parse_grid_method(job.text("--method"));
  const MemoryShare held = job.hold(points.size() * sizeof(std::int64_t));
  options.run = job.run_options();
  try {
    return job.counting([&] {
      return job.has("--points") ? Grid::on_points(script.sides().size(), points, options)
                                 : Grid(script.sides(), options);
    });
  } catch (const Error& error) {
    const std::string cause = error.what();
    const bool hint = allows_all && cause.find(", not {") != std::string::npos;
    throw Error(script.place() + ": " + cause +
                (hint ? "; name the operations that will occur with --ops" : ""));
  }
}

void run_operations(Job& job, Grid& grid, const ScriptReader& script, Operations batch) {
  std::vector<std::optional<Int128>> answers;
  std::optional<std::string> failure;
  job.counting([&] {
    for (std::size_t i = 0; i < batch.size() && !failure; ++i) {
      try {
        if (const auto* update = std::get_if<Update>(&batch[i].kind)) {
          grid.update(*update, batch[i].box, batch[i].constant);
        } else {
          answers.push_back(grid.query(std::get<Query>(batch[i].kind), batch[i].box));
        }
      } catch (const Error& error) {
        failure = script.place(i) + ": " + error.what();
      }
      if (job.console().shows_progress() && i % 64 == 0) {
        job.console().show_progress(static_cast<double>(i) / static_cast<double>(batch.size()));
      }
    }
  });
  job.writing([&] {
    for (const auto& answer : answers) job.output().write_number(answer);
    job.output().flush();
  });
  if (failure) throw Error(*failure);
}

void run_grid(Job& job) {
  job.require_plain_output();
  job.require_input_for("points-", "--points");
  job.require_one_standard_input("SCRIPT", "--points");
  GridOptions options = job.has("--ops") ? parse_operation_list(job.text("--ops")) : GridOptions{};
  ScriptReader script =
      job.reading([&] { return ScriptReader(job.text("SCRIPT"), job.read_options()); });
  const auto next_batch = [&] { return job.reading([&] { return script.next_batch(); }); };
  Operations batch = next_batch();
  if (!job.has("--ops") && can_be_read_twice(job.text("SCRIPT"))) {
    options = job.reading([&] { return read_ahead(job, script, batch); });
  }

  // An operation, its ranges, its line number and its answer.
  const std::size_t bytes_each = sizeof(GridOperation) + script.sides().size() * sizeof(Range) + 40;
  const MemoryShare held = job.hold(batch.size() * bytes_each);
  Grid grid = make_grid(job, script, std::move(options));
  job.output().write_numbers({});
  for (; !batch.empty(); batch = next_batch()) run_operations(job, grid, script, batch);
  if (!job.has("--explain")) return;
  std::string work = grid.describe();
  work.pop_back();
  job.console().print(work);
}

std::vector<std::string> grid_method_names() {
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(GridMethod::kd_tree); ++i) {
    names.emplace_back(to_string(static_cast<GridMethod>(i)));
  }
  return names;
}

}  // namespace

Command grid_command() {
  Command command{
      "grid",
      "Run updates and queries on boxes of a huge grid, or of a set of points",
      {{"SCRIPT",
        "The sides, then an operation a line; - or nothing is standard input",
        "",
        {},
        "-"},
       {"--ops",
        "The operations to allow, such as add,max (default: those in a file; all from a pipe)",
        "LIST"},
       {"--method", "The solver; all give the same answers", "", grid_method_names(), "auto"},
       {"--points", "Only these points hold values: one a row, inside the grid", "FILE"}},
      "A script starts with \"grid SIDE...\". Each later line is an operation, a half-open \"lo "
      "hi\" "
      "for each dimension and, for an update, a constant. The updates are add, set, chmin and "
      "chmax; "
      "the queries are sum, max and min. Cells start at 0.\n\n"
      "Prints one number for each query, or \"none\" for the max or min of nothing. Queries from a "
      "pipe are answered as they come.\n\n"
      "Example: printf 'grid 9 9\\nadd 0 2 0 2 5\\nsum 1 9 0 9\\n' | pathcount grid",
      run_grid};
  add_layout_arguments(command, "SCRIPT");
  std::erase_if(command.arguments, [](const Argument& argument) {
    return argument.name == "--header" || argument.name == "--columns";
  });
  add_layout_arguments(command, "the points", "points-");
  return command;
}

}  // namespace pathcount::cli
