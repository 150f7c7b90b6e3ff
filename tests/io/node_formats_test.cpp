// Formats whose nodes have ids and attributes.
#include "reading.hpp"

namespace pathcount::testing {
namespace {

TEST_CASE("GML's own keys go before attributes of the same name") {
  const std::string nodes = "graph [ node [ id 1 Id 9 name x ] node [ ID 8 id 2 name y ] ";
  const std::string graph = nodes + "edge [ source 1 Source 2 target 2 weight 2.000 Weight 7 ] ]";
  check_examples(graph_text({.weighted = true}), {{graph, "2: 1-2=2"}});
  check_examples(graph_text({.vertex_label = "name"}), {{graph, "2: x-y"}});
  check_examples(graph_text(), {{"graph [ node [ id \"&eacute;&Omega;&x;\" ] edge [ source "
                                 "\"&#233;&#x3A9;&x;\" target \"éΩ&x;\" ] ]",
                                 "1: éΩ&x;-éΩ&x;"}});
}

std::string graphml_of(std::string_view keys, std::string_view body) {
  return concat("<graphml>", keys, "<graph>", body, "</graph></graphml>");
}

TEST_CASE("GraphML's keys, declarations and entities") {
  const std::string loop = "<node id='a'/><edge source='a' target='a'/>";
  const auto with_default = [&](std::string_view domain) {
    return graphml_of(
        concat("<key id='w' for='", domain, "' attr.name='weight'><default>7.000</default></key>"),
        loop);
  };
  check_examples(
      graph_text({.weighted = true}),
      {{with_default("all"), "1: a-a=7"}, {with_default("graph"), "1: a-a=1", "other than 1"}});
  check_examples(
      graph_text(),
      {{"<?xml version = '1.0' encoding = 'KOI8-R'?>" +
            graphml_of("", "<node id='\xC4'/><edge source='\xC4' target='\xC4'/>"),
        "1: д-д"},
       {"<!DOCTYPE graphml SYSTEM 'g.dtd'>" +
            graphml_of(
                "",
                "<node id='r&#233;'/><node id='r'/><edge id=\"'\" source='r&eacute;' target='r'/>"),
        "2: ré-r"}});
}

TEST_CASE("--vertex-label") {
  const auto named = [](std::string_view second) {
    return graphml_of(
        "<key id='k' for='node' attr.name='name'/>",
        concat("<node id='n0'><data key='k'>ann</data></node><node id='n1'><data key='k'>", second,
               "</data></node><edge source='n0' target='n1'/>"));
  };
  check_examples(graph_text(), {{named("bob"), "2: n0-n1", "--vertex-label name"}});
  check_examples(graph_text({.vertex_label = "id"}), {{named("bob"), "2: n0-n1"}});
  check_examples(graph_text({.vertex_label = "name"}),
                 {{named("bob"), "2: ann-bob"},
                  {named("ann"), "!\"n1\" has no \"name\" of its own"},
                  {"graph { 0 [name=ann]; 1 [name=bob]; 1 -- 0 }", "2: bob-ann"},
                  {R"({"nodes": [{"id": 5, "name": "ann"}], "links": [[5, 5]]})", "1: ann-ann"},
                  {"1 2\n", "!--vertex-label is for"}});
  check_examples(
      graph_text({.vertex_label = "label"}),
      {{named("bob"), R"(!the attributes are "id" "name")"},
       {graphml_of(
            "",
            "<node id='a'><data><y:S><y:NodeLabel>x<y:M/>\n</y:NodeLabel></y:S></data></node><edge "
            "source='a' target='a'/>"),
        "1: x-x"}});
}

TEST_CASE("the XML parser's memory counts against the budget") {
  std::string tags;
  for (int i = 0; i < 40; ++i) tags += concat("<t", i, std::string(100'000, 'x'), "/>");
  const auto budget = std::make_shared<MemoryBudget>(2 << 20);
  check_examples(graph_text(), {{graphml_of("", tags), "0:"}}, {.run = {.budget = budget}});
  CHECK(budget->peak() > tags.size());
  CHECK(budget->used() == 0);
}

TEST_CASE("GEXF") {
  const std::string file =
      "<?xml version='1.0'?>\n<gexf><graph><attributes class='node'><attribute id='0' "
      "title='code'/></attributes>"
      "<nodes><node id='1' label='ann'><attvalues><attvalue for='0' value='A'/></attvalues><nodes>"
      "<node id='2' label='bob'><attvalues><attvalue for='0' "
      "value='B'/></attvalues></node></nodes></node></nodes>"
      "<edges><edge source='1' target='2' weight='3.0'/><edge source='2' target='1' "
      "type='directed'/></edges></graph></gexf>";
  check_examples(graph_text({.weighted = true, .directed = true}),
                 {{file, "2: ann-bob=3 bob-ann=3 bob-ann=1"}});
  check_examples(graph_text({.vertex_label = "code"}), {{file, "2: A-B B-A"}});
  check_examples(graph_text({.vertex_label = "id"}), {{file, "2: 1-2 2-1"}});
  check_examples(graph_text(), {{file.substr(0, 200), "!line 2: the XML is cut short"},
                                {"<gexf/>", "!has no <graph>"}});
}

TEST_CASE("JSON") {
  check_examples(
      graph_text(),
      {{R"({"links": [{"source": "b", "target": "a", "x": [NaN, -Infinity]}], "nodes": [{"id": "a"}, {"id": "b"}, {"id": "N\"I"}]})",
        "3: b-a"},
       {R"({"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]})",
        "2: b-a"},
       {R"({"nodes": [{"id": 1}, {"id": 0}, {"id": 2}], "edges": [{"from": 0, "to": 2}]})",
        "3: 0-2"},
       {R"({"nodes": [{"name": "1"}, {"name": "0"}], "links": [{"source": "1", "target": "0"}]})",
        "2: 1-0"},
       {R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]})",
        "2: b-a"},
       {R"({"nodes": [{"id": [0, 1]}], "links": [{"source": [0, 1], "target": [0, 1]}]})",
        "1: (0, 1)-(0, 1)"},
       {R"({"elements": [{"data": {"id": "7", "name": "a"}}, {"data": {"id": "e", "source": "7", "target": "7"}}]})",
        "1: a-a"},
       {R"({"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"source": "x"}}]}})",
        "2: a-b"},
       {R"([{"u": "a", "v": "b", "count": 3}])", "2: a-b"},
       {"[[1, 2],\n [2, 3]]", "3: 1-2 2-3"},
       {"[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "!too long for a node or an edge"},
       {R"({"a": ["b"]})", "!has no list of"},
       {"{\"nodes\": [\"a\"],\n\"links\": [[\"a\", \"b\"]]}", "!line 2: the edge names \"b\""},
       {"{\"links\": [\n[1, 2],\n", "!line 3: the JSON is cut short"},
       {"{\"a\": " + repeated("[", 5000), "!nests more than 1000"}});
  check_examples(graph_text({.weighted = true, .directed = true}),
                 {{R"({"links": [{"source": 1, "target": 2, "value": 2.000}], "directed": false})",
                   "2: 1-2=2 2-1=2"},
                  {R"({"edges": [[1, 2, 3], [2, 1, {"weight": 4}]]})", "2: 1-2=3 2-1=4"},
                  {R"({"edges": [[1, 2, NaN]]})", "!\"NaN\" is not a number"}});
}

TEST_CASE("DOT") {
  check_examples(
      graph_text(),
      {{"/* x\n*/ GRAPH \"a {\"\n{ rankdir=LR node [shape=box] a--b--c; d // e\n}", "4: a-b b-c"},
       {"digraph { a:p:n -> {b c b} -> subgraph s { d -> e } }", "5: d-e a-b a-c b-d b-e c-d c-e"},
       {"graph { \"a\\\"\" + \"b\\\nc\" -- <<i>x</i>>, -1.5 [label=\"]\"] }",
        "3: a\"bc-<i>x</i> a\"bc--1.5"},
       {"graph { a\u00A0--\u00A0b }", "2: a-b"},
       {"graph a\nb c\n", "4: graph-a b-c"},
       {"graph {\na -- }", "!line 2: DOT needs a name"},
       {"graph { a", "!not the end"},
       {"graph { } graph { }", "!keep one to a file"},
       {"graph " + repeated("{", 5000), "!nest more than 1000"}});
  check_examples(graph_text({.weighted = true}),
                 {{"graph { { edge [weight=2] a -- b } b -- c; c -- d [weight=\"3.0\"] }",
                   "4: a-b=2 b-c=1 c-d=3"},
                  {"strict graph { a -- b; b -- a [weight=5]; a -- b }", "2: a-b=5"}});
  check_examples(graph_text({.directed = true}),
                 {{"graph { a -- b }", "2: a-b b-a"}, {"digraph { a -> b }", "2: a-b"}});
}

}  // namespace
}  // namespace pathcount::testing
