#include "program.hpp"

namespace pathcount::testing {
namespace {

constexpr std::string_view six_values = "5 -2 5\n0 5\t-2\n";

TEST_CASE("inversions and equal-pairs answer one range or two, by every method") {
  const Scratch scratch;
  const std::string array = scratch.write("array.txt", six_values);
  const std::string ranges = scratch.write("ranges.txt", "0 6\n0 2 2 4\n3 3\n0 6 0 6\n1 5\n");
  for (const std::string method : {"auto", "direct", "reduction"}) {
    CHECK(run({"inversions", array, ranges, "--method", method}).out == "7\n1\n0\n11\n1\n");
    CHECK(run({"equal-pairs", array, ranges, "--method", method}).out == "4\n1\n0\n14\n1\n");
  }
  CHECK(run({"inversions", "-", ranges}, six_values).out == "7\n1\n0\n11\n1\n");
  CHECK(run({"inversions", scratch.write("empty.txt", "")}, "0 0\n").out == "0\n");
  const Outcome no_ranges = run({"equal-pairs", array});
  CHECK(no_ranges.status == 0);
  CHECK(no_ranges.out.empty());
}

TEST_CASE("array commands hold a conversation through pipes") {
  const Scratch scratch;
  const std::string array = scratch.write("array.txt", six_values);
  for (const std::string method : {"auto", "direct", "reduction"}) {
    Program program({"inversions", array, "--method", method});
    const std::string first = program.ask("0 4");
    CHECK(first == "3");
    CHECK(program.ask("0 " + first) == "1");
    CHECK(program.ask("4 6 0 2") == "1");
    program.send("0 7\n");
    const Outcome outcome = program.wait();
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.err, "line 4"));
  }
}

TEST_CASE("--explain prints the chain with each instance's size") {
  const Scratch scratch;
  const std::string array = scratch.write("array.txt", six_values);
  const Outcome outcome = run({"inversions", array, "--method", "reduction", "--explain"}, "1 6\n");
  CHECK(outcome.out == "4\n");
  CHECK(contains(outcome.err, "inversions between arrays of 6 and 6 values"));
  CHECK(contains(outcome.err, "equal pairs between arrays of 4 and 5 values"));
  CHECK(contains(outcome.err, "2-walks in a graph of"));
}

TEST_CASE("weighted counts are exact, or an error that names the line") {
  const Scratch scratch;
  const std::string array = scratch.write("array.txt", "4 3 2 1\n");
  const std::string most = "9223372036854775807\n";
  const std::string weights = scratch.write("weights.txt", most + most + most + "-1\n");
  CHECK(run({"inversions", array, "--weights", weights}, "0 2\n2 4\n").out ==
        "85070591730234615847396907784232501249\n-" + most);

  const std::string ranges = scratch.write("ranges.txt", "0 2\n# too large\n0 3\n");
  const Outcome overflow =
      run({"inversions", array, ranges, "--weights", weights, "-o", scratch.path("out.txt")});
  CHECK(overflow.status == 1);
  CHECK(contains(overflow.err, "ranges.txt, line 3"));
  CHECK(scratch.file_count() == 3);

  const Outcome too_few = run({"inversions", array, "--weights", scratch.write("two.txt", "1 2")});
  CHECK(too_few.status == 1);
  CHECK(contains(too_few.err, "2 weights for 4 values"));
}

TEST_CASE("array commands refuse bad ranges and bad usage") {
  const Scratch scratch;
  const std::string array = scratch.write("array.txt", six_values);
  for (const std::string bad : {"3 2", "0 7", "0 1 5 4", "-1 2", "0 1 2"}) {
    const Outcome outcome = run({"equal-pairs", array, scratch.write("ranges.txt", "0 1\n" + bad)});
    CHECK(outcome.status == 1);
    CHECK(contains(outcome.err, "ranges.txt, line 2"));
  }
  CHECK(run({"inversions", "-"}).status == 2);
  CHECK(run({"inversions", array, "--weights", "-"}).status == 2);
  CHECK(run({"inversions", array, "--method", "sparse"}).status == 2);
}

}  // namespace
}  // namespace pathcount::testing
