#include <set>

#include "reading.hpp"

namespace pathcount::testing {
namespace {

TEST_CASE("labels are text") {
  check_examples(graph_text(),
                 {{"007 7\n7 07\n", "3: 007-7 7-07"},
                  {"1 4000000000\n99999999999999999999999 2147483647\n",
                   "4: 1-4000000000 99999999999999999999999-2147483647"},
                  {"# c\na u#1\nu#1 c#\n", "3: a-u#1 u#1-c#"},
                  {"\"a, \"\"b\"\"\",\"c\nd\"\n\"#x\",New York\n", "4: a, \"b\"-c\nd #x-New York"},
                  {"\"New York\" Oslo\n5\" b\n", "4: New York-Oslo 5\"-b"},
                  {"\"Big\" Al\tBo, Jr\n", "2: \"Big\" Al-Bo, Jr"},
                  {"sp|1 sp|2\n", "2: sp|1-sp|2"},
                  {"# nothing here\n", "0:"},
                  {"", "0:"}});
  check_examples(graph_text({.bipartite = true}),
                 {{"1 1\na 2\n2 a\n", "6: L:1-R:1 L:a-R:2 L:2-R:a"}});
}

TEST_CASE("integer labels come first, in rising order, and a large one costs no memory") {
  const VertexLabels labels = read_graph(Input::from_bytes("z 2000000000\n5 a\n3 z\n")).labels;
  std::string order;
  for (Vertex vertex = 0; vertex < labels.size(); ++vertex) order += labels.label(vertex) + " ";
  CHECK(order == "3 5 2000000000 z a ");
  CHECK(labels.bytes() < 1000);
  CHECK(labels.find("5") == 1);
  for (const char* absent : {"4", "05", "2", "2000000001", "b", ""}) CHECK(!labels.find(absent));
  CHECK_THROWS_AS(std::ignore = labels.label(5), InputError);
  CHECK(VertexLabels(3).label(2) == "2");
}

TEST_CASE("the delimiter is the one that the rows agree on") {
  check_examples(graph_text(), {{"1 2 {'weight': 2, 'kind': 'x'}\n2 3 {}\n", "3: 1-2 2-3"},
                                {"a b 0,5\nb c 1,5\n", "3: a-b b-c"},
                                {"a;b;0,5\nb;c;1,5\n", "3: a-b b-c"},
                                {"a,b,x;y\nb,c,z;w\n", "3: a-b b-c"},
                                {"1 2\t5\n2 3\t6\n", "3: 1-2 2-3"},
                                {"a\tb\nb c\nNew York\tc\n", "!line 2: a row needs two labels"},
                                {"a\tb\nb c\n", "3: a-b b-c"},
                                {"a\t\tb\nlonger\tc\n", "4: a-b longer-c"},
                                {"1\t2\t5\n2\t\t6\n", "!line 2: a row needs two labels"},
                                {",,a,b\n,,b,c\n", "3: a-b b-c"},
                                {"1 2\n5\n5 3\n", "!line 2: a row needs two labels, but \"5\""},
                                {"1 2\n5 # why\n", "!line 2: a row needs two labels"},
                                {"a,b\n\"c,d\ne,f\n", "!line 2: a quote opens here"},
                                {"a b x,y\nb c z,w\n", "!--delimiter space"},
                                {"0,0 0,1\n0,1 1,1\n", "!--delimiter space"},
                                {"0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n", "!adjacency matrix"},
                                {"a -> b\nb -> c\n", "!--columns 1,3"},
                                {"(0, 0) (0, 1)\n", "!splits inside its brackets"},
                                {"{\"nodes\": []}", "!JSON"},
                                {"digraph G {\na -> b\n}\n", "2: a-b"}});
  check_examples(graph_text(), {{"0,0 0,1\n0,1 1,1\n", "3: 0,0-0,1 0,1-1,1"}}, {.delimiter = ' '});
  check_examples(graph_text(), {{"1:2\n", "2: 1-2"}}, {.delimiter = ':'});
}

TEST_CASE("a header has the usual names, or is the only row with text") {
  check_examples(
      graph_text(),
      {{"id,type,target,source\n10,Undirected,a,b\n", "2: b-a", "columns 4 and 3"},
       {"FromNodeId\tTo node ID\nx\ty\n", "2: x-y",
        "line 1: \"FromNodeId\\tTo node ID\" is taken as a header"},
       {"Links;;\n;;\nFrom;To;Weight\na;b;0,5\n;;\n", "2: a-b", "the title \"Links;;\""},
       {"Road links\nsource target\na b\n", "2: a-b", "the title"},
       {"protein1 protein2\nP53 MDM2\n", "2: P53-MDM2", "header"},
       {"u\tv\tcount\nann\tbob\t3\n", "2: ann-bob", "header"},
       {"gene,disease,score\nTP53,cancer,NA\nAPC,cancer,1\n", "3: TP53-cancer APC-cancer",
        "header"},
       {"this that\n1 2\n", "2: 1-2", "--header no"},
       {",0,1\n0,a,b\n1,b,c\n", "3: a-b b-c", "columns 2 and 3"},
       {",x,y\n0,7,8\n", "2: 7-8", "columns 2 and 3"},
       {"\"from\" \"to\"\n\"1\" a b\n\"2\" b c\n", "3: a-b b-c", "header"},
       {"source,target\na,b\nsource,target\nb,c\n", "3: a-b b-c", "line 3: passed over the header"},
       {"From Node To Node Weight\n1 2 3\n", "2: 1-2", "columns 1 and 2"},
       {"id1,id2\n", "0:", "header"},
       {"id,x,y\n1,2,3\n", "!--columns"},
       {",2,5\n2,3,6\n", "!line 1: a row needs two labels"},
       {"a b\n", "2: a-b"},
       {"u v\nw x\n", "4: u-v w-x"},
       {"node1 node2\nnode3 node4\n", "4: node1-node2 node3-node4"},
       {"start end\nend middle\n", "3: start-end end-middle"},
       {"a b\nb from\nfrom to\nto a\n", "4: a-b b-from from-to to-a"}});

  const std::string late_text = "a b\n" + repeated("1 2\n", 300) + "c d\n";
  CHECK(attempt(graph_text(), Input::from_bytes(late_text)).result.starts_with("6: a-b 1-2"));
}

TEST_CASE("row numbers are passed over where quotes show them, and otherwise questioned") {
  check_examples(graph_text(),
                 {{"\"x\" \"y\"\n\"7\" 1 2\n\"3\" 2 4\n", "3: 1-2 2-4", "columns 2 and 3"},
                  {"source target\n0 a b\n1 b c\n", "!--columns 2,3"},
                  {"source target\n1 2 9\n1 3 9\n", "3: 1-2 1-3", "line 2: this row has 3 fields"},
                  {"Source,Target\nParis, TX,Rome\n", "2: Paris-TX", "the header has 2"}});
  check_examples(graph_text(), {{"source target\n0 a b\n1 b c\n", "3: a-b b-c", "header"}},
                 {.columns = {"2", "3"}});
  check_examples(pairs_text("3 4\n"), {{"\"from\" \"to\"\n\"1\" 3 4\n", "pairs: 3-4", "header"}});
}

TEST_CASE("names pick the ends, even from a comment, and times are no ends") {
  check_examples(graph_text(),
                 {{"u,v,start,end\n1,2,2001,2005\n", "2: 1-2", "columns 1 and 2"},
                  {"gene1,gene2,from,to\n1,2,2001,2005\n", "2: 1-2", "columns 1 and 2"},
                  {"n,start,end\n7,1,2\n", "2: 1-2", "columns 2 and 3"},
                  {"# time source target\n103 1 2\n", "2: 1-2", "the comment"},
                  {"# FromNodeId\tToNodeId\n1\t2\n", "2: 1-2"},
                  {"# Columns: source target\n1 2 7\n", "2: 1-2"},
                  {"# from here to there\n1 2\n", "2: 1-2"},
                  {"userId,movieId\n1,1\n", "1: 1-1", "--bipartite"}});
  check_examples(graph_text(), {{"#t\ta\tb\n9\t1\t2\n", "2: 2-1"}}, {.columns = {"b", "a"}});
  check_examples(graph_text(), {{"n,to,from\n7,1,2\n", "2: 2-1", "columns 3 and 2"}},
                 {.header = true});
}

TEST_CASE("rows of data are never passed over as a title") {
  check_examples(graph_text(),
                 {{"a b\nb c\nfrom to\nc a\n", "5: a-b b-c from-to c-a"},
                  {"a,b\nb,c\n\nsource,target\nx,y\n", "7: a-b b-c source-target x-y"}});
}

TEST_CASE("formats that only resemble an edge list are refused") {
  check_examples(graph_text(), {{"a activates b\n", "2: a-b"}}, {}, "f.sif");
  check_examples(graph_text(), {{"a activates b\n", "2: a-b"}}, {.columns = {"1", "3"}}, "f.sif");
  check_examples(graph_text(), {{"0 2 0 1\n2 0 1 0\n0 1 0 3\n1 0 3 0\n", "!adjacency matrix"},
                                {",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", "3: a-b a-c b-c"}});
}

TEST_CASE("options override what is detected") {
  check_examples(graph_text(), {{"source target\na b\n", "4: source-target a-b"}},
                 {.header = false});
  check_examples(graph_text(), {{"5 8\n1 2\n", "2: 1-2"}}, {.header = true});
  check_examples(graph_text(), {{"x\ny z\n1 2\n3\n", "!line 4"}, {"x\n", "0:"}}, {.skip_lines = 2});
  check_examples(graph_text(), {{"9 1 2\n", "2: 2-1"}}, {.columns = {"3", "2"}});
  check_examples(graph_text(),
                 {{"A title\nn,Gene A,z\n1,a,b\n", "2: b-a", "the title"},
                  {"x,y\n1,2\n", "!the header's names are \"x\", \"y\""}},
                 {.columns = {"z", "gene_a"}});
  check_examples(graph_text(), {{"#a b\n", "2: #a-b"}}, {.comments = false});
}

TEST_CASE("doubts about an edge list are told") {
  check_examples(graph_text(),
                 {{"4 1\n5 4.0\n", "4: 4-1 5-4.0", "\"4.0\" and \"4\" are different"},
                  {"3 2\n0 1\n1 2\n", "4: 3-2 0-1 1-2", "line 1: \"3 2\" is read as an edge"},
                  {"3 2\n0 1\n1 7\n", "5: 3-2 0-1 1-7"},
                  {"1 2;\n2 3;\n", "4: 1-2; 2-3;", "\"2;\" and \"2\" are different"},
                  {"a #b\n#b c\n", "2: a-#b", "line 2: this is passed over as a comment"},
                  {"a b\nNew York c\n", "4: a-b New-York", "line 2: this row has 3 fields"},
                  {"x y z\na b 1\nb c 2\n", "5: x-y a-b b-c", "may be a header"},
                  {"1,2\n2,3\nTotal,5\n", "5: 1-2 2-3 Total-5", "\"Total\" is read as a vertex"},
                  {"TF,Gene\na,b\nb,c\nc,d\nd,a\n", "6: TF-Gene a-b b-c c-d d-a",
                   "line 1: this is read as an edge"},
                  {"a,b\n#N/A,c\n", "4: a-b #N/A-c", "missing value"},
                  {"é a\ne\xCC\x81 a\n", "3: é-a e\xCC\x81-a", "separate accent"}});
}

TEST_CASE("weights are exact integers") {
  check_examples(graph_text({.weighted = true}),
                 {{"a b -3\nb c 2.0\n", "3: a-b=-3 b-c=2"},
                  {"Weight,source,target\n7,a,b\n", "2: a-b=7", "header"},
                  {"1 2 {'kind': 'x', 'weight': 4}\n", "2: 1-2=4"},
                  {"1 2 {'weight': np.int64(3)}\n2 3 {}\n", "3: 1-2=3 2-3=1"},
                  {"1 2 {}\n", "2: 1-2=1", "no edge has one other than 1"},
                  {"source,target,year,n\na,b,1999,2\n", "2: a-b=1999", "the weight in column 3"},
                  {"1 2 0.5\n", "!line 1: the weight \"0.5\" is not a whole number"},
                  {"1 2 1\n2 3\n", "!line 2: the weight is missing"}});
}

TEST_CASE("pairs name known vertices") {
  check_examples(pairs_text("u v\nv #c\n"),
                 {{"u\tv\tcount\nu\tv\t1\n\"#c\"\tv\t0\n", "pairs: u-v #c-v", "header"},
                  {"u v\n#c v\n", "pairs: u-v", "line 2: this is passed over as a comment"}});
  check_examples(pairs_text("from to\n=x 7\n"),
                 {{"a b\n", "!line 1: the graph has no vertex \"a\""}});
  check_examples(pairs_text("1 2\nfrom to\n=x 7\n"),
                 {{"from to\n1 2\n", "pairs: from-to 1-2"},
                  {"this that\n1 2\n", "pairs: 1-2", "--header no"},
                  {"u\tv\tcount\n'=x\t7\t0\n", "pairs: =x-7", "header"},
                  {"nobody 1\n1 2\n", "!line 1: the graph has no vertex \"nobody\""},
                  {"1 2\n\n1 2\n2 07\n", "!line 4: the graph has no vertex \"07\""},
                  {"1 2\n1 2\n1 3\n", "!line 3: the graph has no vertex \"3\""}});
}

TEST_CASE("large lists read alike on the fast path and off it, on any number of threads") {
  Random random(1);
  for (const std::int64_t most : {9L, 30'000L, 3'000'000'000L}) {
    const std::string gap = most == 9 ? "," : most == 30'000 ? "\t" : " ";
    std::string text;
    std::string expected;
    std::set<std::string> labels;
    for (int row = 0; text.size() < 600'000; ++row) {
      const bool odd = row > 1000 && random.chance(0.0002);
      const std::string u = *labels.insert(concat(odd ? "0" : "", random.between(0, most))).first;
      const std::string v =
          *labels.insert(concat(random.between(0, most) >> random.below(30))).first;
      text += concat(u, gap, v, gap, odd ? "\"x y\"\n\n" : "0.1234567890123456789\n");
      expected += concat(" ", u, "-", v);
    }
    const ReadOptions options{.run = {.threads = most == 9 ? 1U : 4U}};
    const Reading got = attempt(graph_text(), Input::from_bytes(text), options);
    CHECK((got.result == concat(labels.size(), ":", expected)));
    const auto lines = std::count(text.begin(), text.end(), '\n');
    CHECK(contains(attempt(graph_text(), Input::from_bytes(text + "5\n"), options).error,
                   concat("line ", lines + 1, ":")));
  }
}

}  // namespace
}  // namespace pathcount::testing
