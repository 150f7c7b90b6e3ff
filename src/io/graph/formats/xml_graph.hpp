// What the readers of GraphML and GEXF share.
#pragma once

#include "io/graph/formats/node_table.hpp"
#include "io/markup/xml_parser.hpp"

namespace pathcount::io {

class XmlGraphReader : public XmlParser {
 public:
  GraphFile read();

 protected:
  /// `format` is the name of the root element too, in any case.
  XmlGraphReader(GraphBuilder& graph, std::string_view format, std::string_view usual_label = {})
      : graph_(graph), nodes_(graph, format, usual_label), format_(format) {}

  /// Of each element below the root. Returns a kind for it, which its children and end() are told.
  /// The root's is 0.
  virtual int start(std::string_view name, int parent) = 0;
  virtual void end(int kind) = 0;

  [[nodiscard]] std::size_t line() const { return lines_before_ + xml_line(); }
  [[noreturn]] void fail(std::string_view cause) const { graph_.reader().fail_at(line(), cause); }
  /// Fails the second time.
  void start_graph();
  /// text() without the white space around it.
  [[nodiscard]] std::string_view trimmed_text() const;

  GraphBuilder& graph_;
  NodeTable nodes_;

 private:
  void open(std::string_view name) final;
  void close(std::string_view name) final;

  std::string_view format_;
  std::size_t lines_before_ = 0;
  std::vector<int> path_;
  bool has_graph_ = false;
};

}  // namespace pathcount::io
