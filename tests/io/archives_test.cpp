// Zip archives, workbooks, and matrices in binary.
#include "../fuzz/stored_zip.hpp"
#include "reading.hpp"

namespace pathcount::testing {
namespace {

using fuzz::little_endian;
using fuzz::stored_zip;

/// A file that Python's zipfile or SciPy wrote, without the fuzzer's byte of options.
std::string written(std::string_view seed) {
  std::ifstream file(concat(PATHCOUNT_FUZZ_INPUTS "/", seed), std::ios::binary);
  return std::string(std::istreambuf_iterator<char>(file), {}).substr(1);
}

TEST_CASE("a zip archive of one file serves every reader") {
  const std::string two = stored_zip({{"a.txt", "1 2\n"}, {"d/b.sif", "x to y\n"}});
  std::string damaged = stored_zip({{"a.txt", "1 2\n"}});
  damaged[damaged.find("1 2")] = '3';
  check_examples(graph_text(), {{written("zip/seed-deflated"), "3: 1-2 2-3"},
                                {stored_zip({{"nodes.csv", "1\n"}, {"edges.csv", "1,2\n"}}),
                                 "2: 1-2", "\"edges.csv\" is read"},
                                {two, R"(!--part must name one file of "a.txt", "d/b.sif")"},
                                {two.substr(0, 60), "!cut short"},
                                {damaged, "!is damaged"},
                                {stored_zip({{"a.zip", two}}), "!inside an archive"}});
  check_examples(graph_text(), {{two, "2: x-y"}, {"1 2\n", "!--part is for"}}, {.part = "b.sif"});
  check_examples(array_text, {{stored_zip({{"a", "3\n4\n"}}), "array: 3 4"},
                              {written("zip/seed-scipy"), "!NumPy arrays"}});
}

TEST_CASE("a workbook's sheet is read as a table") {
  const std::string strings =
      "<si><t>From</t></si><si><t>To</t></si><si><r><t>a "
      "\"</t></r><r><t>b</t></r><rPh><t>x</t></rPh></si>";
  const std::string rows =
      "<row r='2'><c r='B2' t='s'><v>0</v></c><c r='D2' t='s'><v>1</v></c></row>"
      "<row r='5'><c r='B5' t='s'><v>2</v></c><c/><c><f>3+4</f><v>7</v></c></row>";
  const auto book = [&](const std::string& more) {
    return fuzz::stored_workbook(rows + more, strings);
  };
  check_examples(
      graph_text(),
      {{book(""), "2: a \"b-7", "line 2: "},
       {book("<row><c r='B6' t='s'><v>3</v></c></row>"), "!text that the workbook lacks"},
       {book("<row r='4'/>"), "!out of order"},
       {fuzz::stored_workbook(rows, strings, "visible"), "2: a \"b-7", "\"Two\" is read"}});
  check_examples(graph_text(), {{book(""), "0:"}}, {.part = "Nodes"});
}

TEST_CASE("a small workbook may not stand for a huge text") {
  const std::string row = "<row>" + repeated("<c t='s'><v>0</v></c>", 3) + "</row>";
  const std::string bomb =
      fuzz::stored_workbook(repeated(row, 600), "<si><t>" + std::string(50'000, '#') + "</t></si>");
  check_examples(graph_text(), {{bomb, "!unpacks to over 500 times"}});
}

std::string npy(std::string_view type, std::string_view shape,
                std::initializer_list<std::uint64_t> entries) {
  const std::string header =
      concat("{'descr': '", type, "', 'fortran_order': False, 'shape': (", shape, "), }\n");
  std::string bytes =
      concat("\x93NUMPY", little_endian(1, 2), little_endian(header.size(), 2), header);
  for (const std::uint64_t entry : entries) bytes += little_endian(entry, type[2] - '0');
  return bytes;
}

TEST_CASE("NumPy's arrays and SciPy's sparse matrices") {
  const auto csr = [](std::uint64_t last_offset, std::uint64_t index) {
    return stored_zip({{"adj_shape.npy", npy("<i8", "2,", {2, 3})},
                       {"adj_indptr.npy", npy("<i4", "3,", {0, 1, last_offset})},
                       {"adj_indices.npy", npy("<i4", "2,", {index, 0})},
                       {"adj_data.npy", npy("|b1", "2,", {1, 0})}});
  };
  check_examples(graph_text(),
                 {{csr(2, 2), "5: L:0-R:2", "1 stored zero"},
                  {csr(3, 2), "!the offset 3 is out of range"},
                  {csr(2, 3), "!the index 3 is out of range"},
                  {npy("<i2", "3, 2", {0, 1, 1, 5, 5, 0}), "3: 0-1 1-5 5-0", "list of edges"},
                  {npy("<i2", "2, 3", {0, 1, 5, 1, 5, 0}), "3: 0-1 1-5 5-0", "list of edges"},
                  {npy("<i2", "1, 3", {0, 1, 5}), "!--format matrix or --format edgelist"},
                  {npy("<i2", "2, 2", {0, 1, 1}), "!cut short"},
                  {npy("<c8", "1, 1", {0}), "!not real numbers"},
                  {npy("<i2", "1,", {0}), "!has 1 dimensions"},
                  {npy("<i8", "100000000, 100000000", {}), "!--memory"}});
  check_examples(graph_text({.weighted = true}),
                 {{written("zip/seed-scipy"), "3: 1-0=2 2-1=3"},
                  {npy(">i2", "2, 2", {0, 0xFEFF, 0, 0}), "2: 0-1=-2"},
                  {npy("<f4", "1, 1", {0x3F000000}), "!the weight 0.5 is not a whole number"}});
  check_examples(graph_text({.format = GraphFormat::edge_list, .weighted = true}),
                 {{npy("<i2", "1, 3", {0, 1, 5}), "2: 0-1=5"}});
}

TEST_CASE("MATLAB's files") {
  const std::string problem = written("matlab/seed-struct");
  std::string packed = written("matlab/seed-compressed");
  check_examples(graph_text({.weighted = true}),
                 {{problem, "3: 2-1=2 3-2=3", "\"Problem.A\" is read"},
                  {packed, "3: 2-1=2 3-2=3", "\"W\" is read"}});
  check_examples(graph_text({.directed = true}), {{packed, "3: 2-1 1-2 3-2 2-3"}}, {.part = "W"});
  packed.back() ^= 1;
  check_examples(graph_text(), {{packed, "!damaged"},
                                {problem.substr(0, 300), "!cut short"},
                                {problem.substr(0, 128), "!has no real matrix"}});

  const auto element = [](std::uint64_t type, const std::string& bytes) {
    return little_endian(type, 4) + little_endian(bytes.size(), 4) + bytes;
  };
  const std::string cell =
      element(6, little_endian(1, 8)) + element(5, little_endian(0x100000001, 8)) + element(1, "");
  std::string nested;
  for (int depth = 0; depth < 1001; ++depth) nested = element(14, concat(cell, nested));
  check_examples(graph_text(), {{problem.substr(0, 128) + nested, "!nest more than 1000"}});
}

TEST_CASE("other binary files are named") {
  check_examples(graph_text(), {{"PAR1\x15", "!a Parquet file: save it as CSV"},
                                {"\x89HDF\r\n\x1A\n", "!an HDF5 file"},
                                {"MATLAB 7.3 MAT-file", "!save it again with -v7"}});
}

TEST_CASE("a bgzip file needs its end block") {
  const auto block = [](const std::string& text) {
    const auto sum = crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size());
    return concat("\x1F\x8B\x08\x04", little_endian(0, 6), little_endian(6, 2), "BC",
                  little_endian(2, 2), little_endian(30 + text.size(), 2), "\1",
                  little_endian(text.size(), 2), little_endian(~text.size(), 2), text,
                  little_endian(sum, 4), little_endian(text.size(), 4));
  };
  check_examples(graph_text(),
                 {{block("1 2\n") + block(""), "2: 1-2"}, {block("1 2\n"), "!cut short"}});
}

}  // namespace
}  // namespace pathcount::testing
