#include <cmath>

#include "program.hpp"

namespace pathcount::testing {
namespace {

// The square a-b-c-d with the chord a-c and the tail d-e.
constexpr std::string_view kite = "a b\nb c\nc d\nd a\na c\nd e\n";

std::string on_kite(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin() + 1, "-");
  const Outcome outcome = run(arguments, kite);
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  return outcome.out;
}

TEST_CASE("a file's direction is mentioned only where --directed has a meaning") {
  const std::string_view arcs = "digraph { a -> b -> c; b -> a; a -> b }";
  CHECK(contains(run({"stats", "-"}, arcs).err, "as undirected without --directed"));
  CHECK(run({"stats", "-", "--directed"}, arcs).err == "pathcount: note: merged 1 repeated arc\n");
  CHECK_FALSE(contains(run({"clustering", "-"}, arcs).err, "--directed"));
  const Outcome refused = run({"clustering", "-", "--directed"}, arcs);
  CHECK(refused.status == 2);
  CHECK(contains(refused.err, "no directed meaning"));
}

TEST_CASE("the flags about a file reach its reader") {
  CHECK(
      run({"cycles", "-", "--vertex-label", "n", "--no-header"}, "graph { 0 [n=a] 1 [n=b] 0 -- 1 }")
          .out == "a\tb\t0\n");
  CHECK(run({"cycles", "-", "--parallel-edges", "keep", "--no-header"}, "% sym positive\n1 2 2\n")
            .out == "1\t2\t0\n1\t2\t0\n");
  CHECK(contains(run({"cycles", "-", "--part", "x"}, kite).err, "--part is for"));
}

TEST_CASE("cycles counts per edge, per vertex and in total") {
  CHECK(on_kite({"cycles"}) ==
        "u\tv\tcount\na\tb\t1\nb\tc\t1\nc\td\t1\nd\ta\t1\na\tc\t0\nd\te\t0\n");
  CHECK(on_kite({"cycles", "--per", "vertex", "--length", "3"}) ==
        "vertex\tcount\na\t2\nb\t1\nc\t2\nd\t1\ne\t0\n");
  CHECK(on_kite({"cycles", "--per", "total"}) == "1\n");
  CHECK(on_kite({"cycles", "--per=TOTAL", "--length", "3", "--method", "matrix", "--high-degree",
                 "1", "--middle-degree", "0", "--threads", "1"}) == "2\n");
}

TEST_CASE("--top lists the most cycles first, and ties in order") {
  CHECK(on_kite({"cycles", "--length", "3", "--top", "2", "--no-header"}) == "a\tc\t2\na\tb\t1\n");
  CHECK(on_kite({"cycles", "--length", "3", "--per", "vertex", "--top", "0", "--no-header"}) ==
        "a\t2\nc\t2\nb\t1\nd\t1\ne\t0\n");
  CHECK(run({"cycles", "-", "--top", "3", "--per", "vertex"}, "").out == "vertex\tcount\n");
}

TEST_CASE("loops are dropped and repeats merged, unless parallel edges are kept") {
  const std::string edges = "1 2\n2 1\n2 3\n3 3\n3 4\n4 1\n";
  const Outcome merged = run({"cycles", "-", "--no-header"}, edges);
  CHECK(merged.out == "1\t2\t1\n2\t3\t1\n3\t4\t1\n4\t1\t1\n");
  CHECK(merged.err == "pathcount: note: dropped 1 loop and merged 1 repeated or opposite edge\n");
  CHECK(run({"cycles", "-", "--quiet"}, edges).err.empty());
  CHECK(run({"cycles", "-", "--no-header", "--parallel-edges", "keep"}, edges).out ==
        "1\t2\t1\n2\t1\t1\n2\t3\t2\n3\t3\t0\n3\t4\t2\n4\t1\t2\n");
}

TEST_CASE("weights count only when asked for, and may pass 64 bits") {
  const std::string edges = "1 2 1000000\n2 3 1000000\n3 4 1000000\n4 1 -1000000\n";
  CHECK(run({"cycles", "-", "--per", "total"}, edges).out == "1\n");
  CHECK(run({"cycles", "-", "--per", "total", "--weighted"}, edges).out ==
        "-1000000000000000000000000\n");
  CHECK(contains(run({"stats", "-", "--weighted", "--histogram"}, edges).out,
                 "-1152921504606846975..-576460752303423488      3"));
}

TEST_CASE("--bipartite tells the sides apart, in results and in pairs") {
  const Scratch files;
  const std::string graph = files.write("g", "1 1\n1 2\n2 1\n2 2\n");
  CHECK(run({"cycles", graph, "--bipartite", "--per", "vertex", "--no-header"}).out ==
        "L:1\t1\nL:2\t1\nR:1\t1\nR:2\t1\n");
  CHECK(run({"walks", graph, "--bipartite", "--length", "2", "--no-header"}, "1 2\n1 L:2\n").out ==
        "L:1\tR:2\t0\nL:1\tL:2\t2\n");
}

TEST_CASE("walks answers a file, and holds a conversation") {
  const Scratch files;
  const std::string graph = files.write("g", kite);
  const std::string pairs = files.write("p.csv", "from,to\na,b\nb,d\n");
  CHECK(run({"walks", graph, pairs}).out == "u\tv\tcount\na\tb\t5\nb\td\t2\n");
  CHECK(run({"walks", graph, pairs, "--simple", "--no-header"}).out == "a\tb\t1\nb\td\t2\n");
  CHECK(contains(run({"walks", graph, pairs}).err, "--pairs-header no"));
  CHECK(run({"walks", graph}, "").out == "u\tv\tcount\n");

  Program program({"walks", graph, "--length", "2", "--no-header"});
  CHECK(program.ask("b d") == "b\td\t2");
  program.send("# a comment\n\na a\r");
  CHECK(program.read_line() == "a\ta\t3");
  program.send("\na e\na nobody\n");
  const Outcome outcome = program.wait();
  CHECK(outcome.out == "a\te\t1\n");
  CHECK(outcome.status == 1);
  CHECK(contains(outcome.err, "standard input, line 6: the graph has no vertex \"nobody\""));
}

TEST_CASE("stats prints its rows, and a histogram on request") {
  const std::string rows =
      "vertices\t5\nedges\t6\ntriangles\t2\nfour_cycles\t1\nthree_paths\t10\nrobins_alexander\t0."
      "4\n"
      "max_degree\t3\nisolated_vertices\t0\nloops\t0\nrepeated_edges\t0\n";
  CHECK(on_kite({"stats"}) == rows);
  const std::string drawn = on_kite({"stats", "--histogram"});
  CHECK(drawn.starts_with(rows + "\n4-cycles  edges\n       0      2  "));
  CHECK(contains(drawn, "\n       1      4  "));
  const Outcome json = run({"stats", "-", "--histogram", "--output-format", "json"}, kite);
  CHECK(json.out.ends_with("\"repeated_edges\": 0\n}\n"));
  CHECK(json.err.starts_with("4-cycles  edges\n"));
}

TEST_CASE("clustering prints floats that read back exactly") {
  const std::string out = run({"clustering", "-"}, "a b\nb c\nc d\nd a\nb x\nd y\n").out;
  CHECK(out.starts_with("vertex\tsquare_clustering\na\t"));
  CHECK(std::stod(out.substr(out.find("a\t") + 2)) == 1.0 / 3);
}

TEST_CASE("predict keeps loops, and scores given pairs") {
  const Scratch files;
  const std::string path = files.write("path", "a b\nb c\nc d\n");
  CHECK(run({"predict", path}).out.starts_with("u\tv\tscore\na\td\t0."));
  const std::string given = run({"predict", path, "-", "--no-header"}, "a b\nd a\n").out;
  CHECK(given.starts_with("a\tb\t0\nd\ta\t"));
  CHECK(std::stod(given.substr(10)) == doctest::Approx(0.5));

  const Outcome looped = run({"predict", "-", "--top", "0", "--no-header"}, "a b\nb b\nb c\n");
  CHECK(looped.err.empty());
  CHECK(looped.out.starts_with("a\tc\t"));
  CHECK(std::stod(looped.out.substr(4)) == doctest::Approx(1.0 / 3));
  CHECK(run({"predict", "-"}, "a b\n").out == "u\tv\tscore\n");
}

}  // namespace
}  // namespace pathcount::testing
