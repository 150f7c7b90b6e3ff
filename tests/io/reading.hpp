// Each reader's result as one line of text, so that a test case is a table of inputs and lines.
#pragma once

#include <functional>
#include <pathcount/array_input.hpp>
#include <pathcount/graph_input.hpp>
#include <pathcount/grid_input.hpp>

#include "base/run.hpp"
#include "scratch.hpp"
#include "testing.hpp"

namespace pathcount::testing {

struct Reading {
  /// Empty after an error.
  std::string result;
  std::string notes;
  std::string error;
};

using ReadText = std::function<std::string(const Input&, const ReadOptions&)>;

inline Reading attempt(const ReadText& read, const Input& input, ReadOptions options = {}) {
  Reading reading;
  options.note = [&](std::string_view note) { reading.notes += concat(note, "\n"); };
  try {
    reading.result = read(input, options);
  } catch (const Error& error) {
    reading.error = error.what();
  }
  return reading;
}

inline std::string edge_text(const VertexLabels& labels, Edge edge) {
  return concat(" ", labels.label(edge.u), "-", labels.label(edge.v));
}

/// Such as "3: a-b b-c", or with weights "3: a-b=5 b-c=7".
inline ReadText graph_text(const GraphReadOptions& graph_options = {}) {
  return [graph_options](const Input& input, const ReadOptions& text) {
    GraphReadOptions options = graph_options;
    options.text = text;
    const GraphFile file = read_graph(input, options);
    std::string result = concat(file.labels.size(), ":");
    for (std::size_t i = 0; i < file.edges.size(); ++i) {
      result += edge_text(file.labels, file.edges[i]);
      if (options.weighted) result += concat("=", file.weights[i]);
    }
    return result;
  };
}

inline ReadText pairs_text(std::string_view graph) {
  return [labels = read_graph(Input::from_bytes(graph)).labels](const Input& input,
                                                                const ReadOptions& options) {
    PairReader reader(input, labels, options);
    std::string result = "pairs:";
    for (auto batch = reader.next_batch(); !batch.empty(); batch = reader.next_batch()) {
      for (const Edge pair : batch) result += edge_text(labels, pair);
    }
    return result;
  };
}

inline std::string array_text(const Input& input, const ReadOptions& options) {
  std::string result = "array:";
  for (const std::int64_t value : read_array(input, options)) result += concat(" ", value);
  return result;
}

inline std::string ranges_text(const Input& input, const ReadOptions& options) {
  RangeReader reader(input, 100, options);
  std::string result = "ranges:";
  for (auto batch = reader.next_batch(); !batch.empty(); batch = reader.next_batch()) {
    for (const RangeRow& row : batch) {
      result += concat(" ", row.lo, "-", row.hi,
                       row.has_second ? concat("&", row.lo2, "-", row.hi2) : "");
    }
  }
  return result;
}

inline std::string script_text(const Input& input, const ReadOptions& options) {
  ScriptReader reader(input, options);
  std::string result = "grid";
  for (const std::int64_t side : reader.sides()) result += concat(" ", side);
  for (auto batch = reader.next_batch(); !batch.empty(); batch = reader.next_batch()) {
    for (const GridOperation& operation : batch) {
      const int kind =
          std::visit([](auto value) { return static_cast<int>(value); }, operation.kind);
      result += concat("; ", operation.kind.index() == 0 ? "u" : "q", kind);
      for (const Range range : operation.box) result += concat(" ", range.lo, "-", range.hi);
      result += concat(" ", operation.constant);
    }
  }
  return result;
}

struct Example {
  std::string_view text;
  /// The result, or "!" and a part of the error.
  std::string_view expected;
  /// A part of the notes. If it is empty, there must be none.
  std::string_view note = {};
};

inline void check_examples(const ReadText& read, std::initializer_list<Example> examples,
                           const ReadOptions& options = {}, const std::string& name = "f") {
  for (const Example& example : examples) {
    const Reading got = attempt(read, Input::from_bytes(example.text, name), options);
    const std::string story = concat(example.text.substr(0, 300), "\n=> ", got.notes, got.error);
    INFO(story);
    if (example.expected.starts_with('!')) {
      CHECK(got.error.starts_with(name));
      CHECK(contains(got.error, example.expected.substr(1)));
    } else {
      CHECK(got.result == std::string(example.expected));
      CHECK((example.note.empty() ? got.notes.empty() : contains(got.notes, example.note)));
    }
  }
}

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string result(text);
  while (result.size() < times * text.size()) result += result;
  result.resize(times * text.size());
  return result;
}

}  // namespace pathcount::testing
