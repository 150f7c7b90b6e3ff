// METIS: "vertices edges [code [weights a vertex]]", and then each vertex's neighbours on a line.
// Every edge is listed at both ends. It is taken where it first appears.
#include <set>

#include "io/graph/formats.hpp"

namespace pathcount::io {
namespace {

struct MetisHeader {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  /// The vertex's size and weights, which start each line.
  std::uint64_t leading_numbers = 0;
  bool edge_weights = false;
};

std::optional<MetisHeader> parse_metis_header(std::string_view line) {
  std::array<std::uint64_t, 4> numbers{0, 0, 0, 1};
  std::size_t count = 0;
  for (std::string_view word; !(word = take_word(line)).empty(); ++count) {
    const ParsedInteger parsed = parse_integer(word);
    if (count == numbers.size() || parsed.fault != nullptr || parsed.value < 0) return std::nullopt;
    numbers[count] = parsed.value;
  }
  const std::uint64_t code = numbers[2];
  if (count < 2 || code > 111 || code / 10 % 10 > 1 || code % 10 > 1) return std::nullopt;
  const std::uint64_t vertex_weights = code / 10 % 10 * std::max<std::uint64_t>(numbers[3], 1);
  return MetisHeader{numbers[0], numbers[1], code / 100 + vertex_weights, code % 10 == 1};
}

bool is_metis_comment(std::string_view line) {
  return line.starts_with('%') || line.starts_with('#');
}

/// Whether `lines`, of vertices 1, 2 and so on, agree with the header and with one another.
bool are_consistent(const MetisHeader& header, std::span<const std::vector<std::uint32_t>> lines,
                    bool complete) {
  std::set<std::pair<std::uint64_t, std::uint64_t>> arcs;
  std::uint64_t entries = 0;
  for (std::size_t u = 1; u <= lines.size(); ++u) {
    const std::vector<std::uint32_t>& line = lines[u - 1];
    if (u > header.vertices && !line.empty()) return false;
    if (header.edge_weights && !line.empty() && (line.size() - header.leading_numbers) % 2 != 0)
      return false;
    for (auto i = header.leading_numbers; i < line.size();
         i += 1 + header.edge_weights, ++entries) {
      if (line[i] == 0 || line[i] == u || line[i] > header.vertices) return false;
      if (line[i] <= lines.size()) arcs.emplace(u, line[i]);
    }
  }
  // Rows of one width that never refer to one another prove nothing.
  const auto like_first = [&](const auto& line) { return line.size() == lines[0].size(); };
  if (!complete && arcs.empty() && std::all_of(lines.begin(), lines.end(), like_first))
    return false;
  return (complete ? entries == 2 * header.edges : entries <= 2 * header.edges) &&
         std::all_of(arcs.begin(), arcs.end(), [&](const auto& arc) {
           return arcs.contains({arc.second, arc.first});
         });
}

}  // namespace

bool looks_like_metis(std::string_view sample, bool complete, bool named_so) {
  std::optional<MetisHeader> header;
  std::vector<std::vector<std::uint32_t>> lines;
  std::set<std::size_t> widths;
  for (; !sample.empty() && lines.size() < 2000;) {
    std::string_view line = trimmed(take_line(sample));
    if (is_metis_comment(line) || (line.empty() && !header)) continue;
    if (!header) {
      if (header = parse_metis_header(line); !header) return false;
      continue;
    }
    std::vector<std::uint32_t>& numbers = lines.emplace_back();
    for (std::string_view word; !(word = take_word(line)).empty();) {
      if (!is_number(word)) return false;
      numbers.push_back(plain_number(word).value_or(0));
    }
    if (!numbers.empty()) widths.insert(numbers.size());
  }
  if (!header) return false;
  // An edge list has rows of one width, and a few of those could pass for METIS by chance.
  const bool like_edge_list = widths.size() == 1 && *widths.begin() == 2;
  if (named_so && (widths.size() > 1 || widths.contains(1))) return true;
  if (!named_so && (like_edge_list || widths.empty())) return false;
  return are_consistent(*header, lines, complete && sample.empty());
}

GraphFile read_metis(GraphBuilder& graph) {
  TextReader& reader = graph.reader();
  graph.refuse_bipartite("METIS");
  reader.allow_long_lines();
  const std::string_view first = reader.next_content_line().value_or("");
  const auto header = parse_metis_header(first);
  if (!header) {
    reader.fail(in_quotes(first),
                " is not a METIS header, \"vertices edges [code]\" (see --format)");
  }
  graph.declare(header->vertices);
  graph.state_direction(Direction::both_ways);

  Vertex u = 0;
  std::uint64_t entries = 0;
  std::uint64_t loops = 0;
  std::uint64_t balance = 0;
  while (const auto whole_line = reader.next_line()) {
    std::string_view line = trimmed(*whole_line);
    if (is_metis_comment(line) || (line.empty() && u == header->vertices)) continue;
    if (u == header->vertices) {
      reader.fail("there are more lines than the ", u, " vertices that the METIS header declares; ",
                  "if this is an edge list, pass --format edgelist");
    }
    ++u;
    for (std::uint64_t i = 0; i < header->leading_numbers; ++i) {
      std::ignore = reader.integer(take_word(line), "the vertex's weight");
    }
    for (std::string_view word; !(word = take_word(line)).empty(); ++entries) {
      const Vertex v = graph.declared_key(word);
      const std::string_view field = header->edge_weights ? take_word(line) : "1";
      if (field.empty()) reader.fail("the weight of the edge to ", v, " is missing");
      const std::int64_t weight = graph.decimal_weight(field);
      if (u <= v) graph.add({u, v}, weight);
      if (u < v) balance += arc_fingerprint({u, v}, weight);
      if (u > v) balance -= arc_fingerprint({u, v}, weight);
      loops += u == v;
    }
  }
  // Editors drop the empty lines of isolated vertices at the end, which the edge count shows.
  if (entries != 2 * header->edges && entries + loops != 2 * header->edges) {
    reader.fail("the METIS header declares ", header->vertices, " vertices and ", header->edges,
                " edges, to be listed at both ends, but there are ", u, " lines with ", entries,
                " neighbours");
  }
  if (balance != 0) reader.fail_at(0, "a METIS file must list each edge alike at both of its ends");
  return graph.finish();
}

}  // namespace pathcount::io
