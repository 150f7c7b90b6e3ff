// The real peak memory of the command under --memory. GNU time measures it, because the peak of a
// child of this program would start at this program's own.
#include <sys/wait.h>

#include <cstdlib>

#include "program.hpp"
#include "random_graphs.hpp"

namespace pathcount::testing {
namespace {

class MeasuredJobs {
 public:
  struct Result {
    int status;
    std::string out;
    std::string err;
    double mebibytes;
  };

  MeasuredJobs() {
    files_.write("idle", "1 2\n");
    idle_ = run("stats idle", 1).mebibytes;
  }

  void write(const std::string& name, std::string_view text) const { files_.write(name, text); }

  void write_graph(const std::string& name, Vertex vertex_count, std::size_t edge_count) const {
    Random random(1);
    std::string text;
    for (const auto [u, v] : skewed_graph(random, vertex_count, edge_count).edges) {
      text += std::to_string(u) + ' ' + std::to_string(v) + '\n';
    }
    write(name, text);
  }

  [[nodiscard]] Result run(const std::string& job, int budget) const {
    const std::string command = "cd '" + files_.path("") +
                                "' && env time -q -f %M -o peak '" PATHCOUNT_PROGRAM "' " + job +
                                " --threads 2 --memory " + std::to_string(budget) + "M >out 2>err";
    const int status = std::system(command.c_str());
    const std::string peak = files_.read("peak");
    REQUIRE_MESSAGE(!peak.empty(), "GNU time did not run: ", files_.read("err"));
    return {WEXITSTATUS(status), files_.read("out"), files_.read("err"), std::stod(peak) / 1024};
  }

  /// A second thread and the code of a larger job add up to 2 MiB to an idle process.
  [[nodiscard]] double allowance(int budget) const { return 1.1 * budget + idle_ + 2; }

  void check_fits(const std::string& job, int budget) const {
    INFO(job, " --memory ", budget, "M");
    const Result tight = run(job, budget);
    CHECK(tight.status == 0);
    CHECK_FALSE(contains(tight.err, "--memory"));
    CHECK(tight.mebibytes <= allowance(budget));
    CHECK((tight.out == run(job, ample).out));
  }

  static constexpr int ample = 1024;

 private:
  Scratch files_;
  double idle_ = 0;
};

TEST_CASE("counting, sorting and writing stay within --memory, and give the same answers") {
  const MeasuredJobs jobs;
  jobs.write_graph("graph", 20'000, 250'000);
  jobs.check_fits("cycles graph", 18);
  jobs.check_fits("cycles graph --top 0 --output-format graphml", 18);
  jobs.check_fits("walks graph graph", 18);
}

TEST_CASE("a long label on every row stays within --memory") {
  const MeasuredJobs jobs;
  std::string star;
  for (int leaf = 0; leaf < 2000; ++leaf) {
    star += std::string(8000, 'x') + " leaf" + std::to_string(leaf) + '\n';
  }
  jobs.write("star", star);
  jobs.check_fits("cycles star", 4);
}

TEST_CASE("a ranking that cannot fit is refused before it passes --memory") {
  const MeasuredJobs jobs;
  jobs.write_graph("graph", 4000, 40'000);
  const auto refused = jobs.run("predict graph --top 0", 8);
  CHECK(refused.status == 1);
  CHECK(contains(refused.err, "8.0 MiB that --memory allows"));
  CHECK(refused.mebibytes <= jobs.allowance(8));
}

TEST_CASE("a count that cannot fit runs, and its warning says truly what it needs") {
  const MeasuredJobs jobs;
  jobs.write_graph("graph", 20'000, 250'000);
  const auto over = jobs.run("cycles graph", 8);
  CHECK(over.status == 0);
  CHECK((over.out == jobs.run("cycles graph", MeasuredJobs::ample).out));
  CHECK(contains(over.err, "8.0 MiB that --memory allows"));
  constexpr std::string_view lead = "this job needs ";
  REQUIRE(contains(over.err, lead));
  const int needed = std::stoi(over.err.substr(over.err.find(lead) + lead.size()));
  CHECK(over.mebibytes <= jobs.allowance(needed));
  CHECK(over.mebibytes >= 0.75 * needed);
}

}  // namespace
}  // namespace pathcount::testing
