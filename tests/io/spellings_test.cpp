// Every reader is given its input in every spelling, from memory and from a pipe.
#include <bzlib.h>
#include <lzma.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include <atomic>
#include <thread>

#include "reading.hpp"

namespace pathcount::testing {
namespace {

using Respell = std::function<std::string(const std::string&)>;

std::string replaced(const std::string& text, std::string_view old, std::string_view with) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const bool found = text.compare(at, old.size(), old) == 0;
    result += found ? with : std::string_view(&text[at], 1);
    at += found ? old.size() : 1;
  }
  return result;
}

Respell replacing(std::string_view old, std::string_view with) {
  return [=](const std::string& text) { return replaced(text, old, with); };
}

/// The samples' only letter beyond ASCII is é.
Respell in_wide_units(std::size_t width, bool big_endian, bool marked) {
  return [=](const std::string& text) {
    std::string bytes;
    const auto put = [&](unsigned value) {
      for (std::size_t i = 0; i < width; ++i) {
        bytes += static_cast<char>(value >> 8 * (big_endian ? width - 1 - i : i));
      }
    };
    if (marked) put(0xFEFF);
    for (const char c : replaced(replaced(text, "é", "\xE9"), "\n", "\r\n")) put(c & 0xFF);
    return bytes;
  };
}

std::string packed(std::string_view codec, std::string text) {
  std::string bytes(text.size() + text.size() / 8 + 1000, '\0');
  auto* const out = reinterpret_cast<unsigned char*>(bytes.data());
  auto* const in = reinterpret_cast<unsigned char*>(text.data());
  std::size_t size = 0;
  if (codec == "gzip") {
    z_stream stream{};
    deflateInit2(&stream, 6, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    stream.next_in = in, stream.avail_in = text.size();
    stream.next_out = out, stream.avail_out = bytes.size();
    deflate(&stream, Z_FINISH);
    size = stream.total_out;
    deflateEnd(&stream);
  } else if (codec == "bzip2") {
    unsigned room = bytes.size();
    BZ2_bzBuffToBuffCompress(bytes.data(), &room, text.data(), text.size(), 1, 0, 0);
    size = room;
  } else if (codec == "xz") {
    lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr, in, text.size(), out, &size,
                            bytes.size());
  } else {
    size = ZSTD_compress(out, bytes.size(), in, text.size(), 1);
  }
  bytes.resize(size);
  return bytes;
}

constexpr std::array codecs{"gzip", "bzip2", "xz", "zstd"};

/// Sends `bytes` through a pipe, each piece only once the one before has been taken.
Reading through_pipe(const ReadText& read, std::string_view bytes, std::size_t piece) {
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  std::atomic<bool> done = false;
  std::thread writer([&] {
    for (std::size_t at = 0; at < bytes.size() && !done; at += piece) {
      std::ignore = ::write(ends[1], &bytes[at], std::min(piece, bytes.size() - at));
      for (int waiting = 1; waiting != 0 && !done; ::ioctl(ends[0], FIONREAD, &waiting))
        ::usleep(1);
    }
    ::close(ends[1]);
  });
  Reading reading = attempt(read, concat("/dev/fd/", ends[0]));
  done = true;
  writer.join();
  ::close(ends[0]);
  return reading;
}

struct Sample {
  ReadText read;
  std::string header;
  std::string rows;
  std::string expected;
};

std::vector<Sample> samples() {
  return {{graph_text(), "Source Target\n", "é b\nb 1\n1 é\n", "3: é-b b-1 1-é"},
          {graph_text(), "a b\n", "1 20\n20 3\n3 1\n", "3: 1-20 20-3 3-1"},
          {pairs_text("é b\nb 1\n"), "FROM TO\n", "1 é\nb b\né 1\n", "pairs: 1-é b-b é-1"},
          {array_text, "Values\n", "5 -3\n7 7\n", "array: 5 -3 7 7"},
          {ranges_text, "Lo Hi Lo2 Hi2\n", "0 5\n1 2 3 4\n", "ranges: 0-5 1-2&3-4"},
          {script_text, "op lo hi value\n", "Grid 9\nADD 0 2 5\nmax 1 9\n",
           "grid 9; u0 0-2 5; q1 1-9 0"}};
}

TEST_CASE("every reader takes every spelling") {
  std::vector<Respell> spellings{
      replacing("\n", "\n"),
      replacing("\n", "\r\n"),
      replacing("\n", "\r"),
      replacing("\n", " \n\n \t\n"),
      replacing("\n", "\n# a, comment;\n% \"another\n"),
      replacing("\n", " # why\n"),
      replacing(" ", "\t"),
      replacing(" ", "  \t "),
      replacing(" ", ","),
      replacing(" ", ", "),
      replacing(" ", ";"),
      replacing(" ", "|"),
      replacing("é", "\xE9"),
      [](const std::string& text) { return "\xEF\xBB\xBF" + text; },
      [](const std::string& text) { return text.substr(0, text.size() - 1); },
      [](const std::string& text) { return "```\n" + text + "```\n"; },
      [](const std::string& text) { return "sep=;\n" + replaced(text, " ", ";"); },
      [](const std::string& text) { return replaced(replaced(text, " ", ","), "\n", ",\n,,\n"); },
      [](const std::string& text) {
        const std::string cells = replaced(replaced('"' + text, " ", "\",\""), "\n", "\"\n\"");
        return cells.substr(0, cells.size() - 1);
      },
      in_wide_units(2, false, true),
      in_wide_units(2, true, true),
      in_wide_units(2, false, false),
      in_wide_units(4, false, true)};
  for (const char* codec : codecs) {
    spellings.emplace_back([=](const std::string& text) {
      const std::string wide = in_wide_units(2, false, true)(text);
      return packed(codec, wide.substr(0, 7)) + packed(codec, wide.substr(7));
    });
  }
  for (const Sample& sample : samples()) {
    for (const std::string& top :
         {std::string(), sample.header, "The results of 2026\n\n" + sample.header}) {
      for (const Respell& respell : spellings) {
        const std::string bytes = respell(top + sample.rows);
        const Reading got = attempt(sample.read, Input::from_bytes(bytes));
        INFO(bytes, "\n=> ", got.notes, got.error);
        CHECK(got.result == sample.expected);
        CHECK(contains(got.notes, "passed over the title") ==
              (top.size() > sample.header.size() || (!top.empty() && top[0] == 'o')));
      }
    }
  }
}

TEST_CASE("a pipe may break its bytes anywhere") {
  for (const Sample& sample : samples()) {
    const std::string text =
        "A title\r\n\r\n" + replaced(sample.header + sample.rows, "\n", "\r\n");
    CHECK(through_pipe(sample.read, text, 1).result == sample.expected);
    CHECK(through_pipe(sample.read, in_wide_units(2, false, true)(sample.rows), 3).result ==
          sample.expected);
  }
  for (const char* codec : codecs) {
    CHECK(through_pipe(array_text, packed(codec, "1 2\n") + packed(codec, "3"), 3).result ==
          "array: 1 2 3");
  }
  CHECK(through_pipe(pairs_text("a,b\n\"c\nd\",a"), "a,b\n\"c\nd\",b\n", 1).result ==
        "pairs: a-b c\nd-b");
}

TEST_CASE("a pipe's rows come without waiting for more, and before the error of a later line") {
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  const auto send = [&](std::string_view text) {
    CHECK(::write(ends[1], text.data(), text.size()) > 0);
  };
  RangeReader reader(concat("/dev/fd/", ends[0]), 10);
  send("1 2\r");
  CHECK(reader.next_batch().size() == 1);
  send("\n3 4\n# comment\n5 6\n7");
  CHECK(reader.next_batch().size() == 2);
  CHECK(reader.place(1).ends_with(", line 4"));
  send(" 8\n9 8\n");
  CHECK(reader.next_batch()[0] == RangeRow{7, 8});
  CHECK(!reader.at_end());
  CHECK_THROWS_AS(std::ignore = reader.next_batch(), InputError);
  for (const int end : ends) ::close(end);
}

TEST_CASE("an archive that is cut or damaged is an error") {
  for (const char* codec : codecs) {
    const std::string whole = packed(codec, repeated("1 2\n3 4\n", 20));
    for (std::size_t size = 10; size < whole.size(); ++size) {
      check_examples(graph_text(), {{whole.substr(0, size), "!archive is cut short"}});
    }
    check_examples(graph_text(), {{whole + repeated("more\n", 5), "!archive is damaged"}});
  }
}

TEST_CASE("an archive whose window does not fit is short of memory, not damaged") {
  using namespace std::string_view_literals;
  // A zstd frame that asks for a window of 1 GiB, and then has one raw block.
  const auto input = Input::from_bytes(
      "\x28\xB5\x2F\xFD\x00\xA0\x21\x00\x00"
      "1 2\n"sv);
  CHECK_THROWS_WITH_AS(
      std::ignore = read_array(input, {.run = {.memory_bytes = 1 << 20}}),
      "text: the zstd archive needs more memory than the 1.0 MiB that --memory allows",
      MemoryLimitError);
}

TEST_CASE("encodings are named, guessed with a note, or refused") {
  using namespace std::string_view_literals;
  check_examples(graph_text(),
                 {{"a b\n\x80 \xE9t\xC3\xA9", "4: a-b €-été", "line 2: the text is not UTF-8"},
                  {"a b\n\xEF\xBB\xBFz a", "3: a-b z-a"},
                  {"\xFF\xFE"
                   "a\0 \0\x3D\xD8\x00\xDE"sv,
                   "2: a-😀"},
                  {"\xFF\xFE"
                   "a\0 \0b"sv,
                   "!cut short"},
                  {"a b\nc d\ne f\ng\0 h"sv, "!line 4: there is a zero byte"},
                  {"PK\x03\x04", "!zip archive"}});
  check_examples(graph_text(), {{"\xE4\xE0 b", "2: да-b"}}, {.encoding = "windows-1251"});
  check_examples(graph_text(), {{"a b\n\xE9 b\n", "!line 2: the text is not valid utf-8"}},
                 {.encoding = "utf-8"});
  check_examples(graph_text(), {{"a b", "!\"klingon\" is unknown"}}, {.encoding = "klingon"});
}

TEST_CASE("limits hold against endless lines and archives of huge size") {
  const ReadOptions tight{.run = {.memory_bytes = 1 << 20}};
  for (const Sample& sample : samples()) {
    CHECK(contains(attempt(sample.read, "/dev/zero", tight).error, "line 1: the line is longer"));
  }
  const std::string rows = repeated(packed("zstd", repeated("1 2\n", 1 << 16)), 1000);
  check_examples(graph_text(), {{rows, "!more than the 1.0 MiB of memory allowed"}}, tight);
  check_examples(array_text, {{rows, "!more than the 1.0 MiB of memory allowed"}}, tight);
  const std::string comments = repeated(packed("zstd", repeated("#", 1 << 17) + "\n"), 1000);
  check_examples(graph_text(), {{comments, "!over 500 times its size"}});
  check_examples(graph_text(), {{"a b", "2: a-b"}}, {.run = {.memory_bytes = 1}});
}

TEST_CASE("a tight budget splits a file into batches") {
  const std::string rows = repeated("0 1\n", 10'000);
  RangeReader whole(Input::from_bytes(rows), 1);
  CHECK(whole.next_batch().size() == 10'000);
  CHECK(whole.at_end());
  RangeReader parts(Input::from_bytes(rows), 1, {.run = {.memory_bytes = 1}});
  std::size_t count = parts.next_batch().size();
  CHECK(count < 10'000);
  while (!parts.at_end()) count += parts.next_batch().size();
  CHECK(count == 10'000);
}

TEST_CASE("reading reports progress, can be cancelled, and names a file that is missing") {
  double share = 0;
  attempt(graph_text(), Input::from_bytes("a b\n"),
          {.run = {.progress = [&](double s) { share = s; }}});
  CHECK(share == 1);
  std::stop_source source;
  source.request_stop();
  CHECK(attempt(array_text, Input::from_bytes("1"), {.run = {.stop = source.get_token()}}).error ==
        "cancelled");
  CHECK_THROWS_WITH_AS(std::ignore = read_graph("/no/such"),
                       "cannot read /no/such: No such file or directory", FileError);
  CHECK_THROWS_WITH_AS(std::ignore = read_graph("/"), "cannot read /: Is a directory", FileError);
}

}  // namespace
}  // namespace pathcount::testing
