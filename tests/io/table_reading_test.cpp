// Large tables: the fast path, the threads and the budget.
#include <pathcount/memory_budget.hpp>

#include "io/table/row_scanner.hpp"
#include "reading.hpp"

namespace pathcount::testing {
namespace {

TEST_CASE("whatever the scanner takes, it reads as the general splitter does") {
  Random random(4);
  const io::TextReader reader(Input::from_bytes(""), {});
  const io::TextPool no_labels;
  const std::array parts{"a",  "gene_with_a_long_name",
                         "7",  "12",
                         " ",  "\t",
                         "\"", "#",
                         ",",  ":",
                         "::", "\xC2\xA0",
                         "é",  "%"};
  std::size_t taken = 0;
  for (const io::Dialect dialect :
       {io::Dialect{' '}, {','}, {'\t'}, {'\t', true}, {':', false, true}}) {
    const std::string gap(dialect.doubled ? 2 : 1, dialect.delimiter);
    for (int trial = 0; trial < 4000; ++trial) {
      io::TableLayout layout;
      layout.dialect = dialect;
      if (trial % 2 == 0) layout.ends = {2, 0};
      io::RowScanner scanner(reader, layout);
      scanner.look_up_in(no_labels, no_labels);
      std::string line;
      for (int field = 0; field < 4; ++field) {
        const char* const quote = random.chance(0.2) ? "\"" : "";
        line += concat(field == 0 ? "" : gap, quote);
        for (auto count = random.below(3); count > 0; --count)
          line += parts[random.below(parts.size())];
        line += quote;
      }
      const std::string padded = line + std::string(1 + io::TextReader::padding, '\n');
      io::ScannedRows rows;
      scanner.scan({padded.data(), line.size() + 1}, 1, rows);
      if (rows.count == 0) continue;
      ++taken;
      io::FieldCursor cursor(padded, dialect);
      io::Row row;
      row.assign(cursor);
      bool agrees = cursor.fault() == io::FieldCursor::Fault::none &&
                    cursor.length() == rows.bytes && !reader.is_comment(io::trimmed(line));
      for (const std::uint32_t end : {0, 1}) {
        const Vertex key = rows.end_at(end);
        const bool is_text = std::count(rows.fresh_ends.begin(), rows.fresh_ends.end(), end) != 0;
        agrees &= (is_text ? std::string(rows.fresh[0][key]) : concat(key)) ==
                  io::label_in(row[layout.ends[end]], reader, dialect);
      }
      if (!agrees) FAIL_CHECK(io::in_quotes(line));
    }
  }
  CHECK(taken > 2000);
}

TEST_CASE("text labels are numbered in order of appearance on any number of threads") {
  Random random(5);
  std::string text = "weight,source,target,remark\n";
  std::vector<std::array<std::string, 2>> ends;
  std::vector<std::int64_t> weights;
  while (text.size() < 700'000) {
    auto& [u, v] = ends.emplace_back();
    u = concat("gene_", random.below(ends.size()));
    v = concat(random.chance(0.1) ? "" : "gene_", random.below(3000));
    weights.push_back(random.between(-9, 9));
    // A remark of many lines has rows inside it, and may cover the start of a piece.
    const bool odd = ends.size() > 1000 && random.chance(0.001);
    text += concat(weights.back(), ",", u, ",\"", v, "\",",
                   odd ? "\"" + repeated("1,not,these\n", 1000) + "\"\n\n# why\n" : "x\n");
  }
  for (const bool bipartite : {false, true}) {
    const GraphFile file =
        read_graph(Input::from_bytes(text), {.bipartite = bipartite,
                                             .weighted = true,
                                             .text = {.run = {.threads = bipartite ? 1U : 4U}}});
    CHECK((file.weights == weights));
    REQUIRE(file.edges.size() == ends.size());
    std::array<std::optional<Vertex>, 2> newest;
    std::size_t faults = 0;
    for (std::size_t place = 0; place < 2 * ends.size(); ++place) {
      const std::size_t end = place % 2;
      const Vertex vertex = end == 0 ? file.edges[place / 2].u : file.edges[place / 2].v;
      const std::string& label = ends[place / 2][end];
      faults += file.labels.label(vertex) != concat(!bipartite ? ""
                                                    : end == 0 ? "L:"
                                                               : "R:",
                                                    label);
      if (label[0] != 'g') continue;
      std::optional<Vertex>& last = newest[bipartite ? end : 0];
      faults += last && vertex > *last + 1;
      last = std::max(last.value_or(0), vertex);
    }
    CHECK(faults == 0);
  }
}

TEST_CASE("labels and batches count against the budget for as long as they live") {
  std::string text;
  for (int i = 0; i < 20'000; ++i) text += concat("vertex_", i, " ", 3 * i, "\n");
  const auto budget = std::make_shared<MemoryBudget>(1 << 30);
  const ReadOptions options{.run = {.budget = budget}};
  {
    const VertexLabels labels = read_graph(Input::from_bytes(text), {.text = options}).labels;
    const std::size_t held = budget->used();
    CHECK(held >= labels.bytes());
    CHECK(held <= labels.bytes() * 11 / 10);
    CHECK(budget->peak() >= held + 20'000 * sizeof(Edge));
    PairReader pairs(Input::from_bytes(text), labels, options);
    CHECK(pairs.next_batch().size() == 20'000);
    CHECK(budget->used() >= held + 20'000 * sizeof(Edge));
  }
  CHECK(budget->used() == 0);
}

TEST_CASE("a line says whether it is a note or a warning, and is safe to print") {
  check_examples(graph_text(), {{"source target\na b\n", "2: a-b", "note: f, line 1: "},
                                {"4 1\n5 4.0\n", "4: 4-1 5-4.0", "warning: f: "},
                                {"a b\n\x1B[2J\xC2\x9B\n", "!\"\\x1b[2J\\u009b\""}});
}

}  // namespace
}  // namespace pathcount::testing
