#include "io/graph/formats/xml_graph.hpp"

namespace pathcount::io {

GraphFile XmlGraphReader::read() {
  TextReader& reader = graph_.reader();
  reader.sample(Wait::forever);
  lines_before_ = reader.line_number();
  try {
    bool started = false;
    for (std::string_view piece; !(piece = reader.next_piece()).empty();) {
      // XML allows nothing before its declaration.
      for (; !started && !piece.empty(); piece.remove_prefix(1)) {
        if ((started = piece[0] != '\n' && !is_blank(piece[0]))) break;
        lines_before_ += piece[0] == '\n';
      }
      if (!piece.empty()) feed(piece);
    }
    feed({});
  } catch (const BadBytes& fault) {
    fail(fault.what());
  }
  if (!has_graph_) {
    reader.fail_at(0, format_ == "GEXF" ? "this XML is \"gexf\", not GraphML, and has no <graph>"
                                        : "the GraphML file has no <graph>");
  }
  return nodes_.finish();
}

void XmlGraphReader::open(std::string_view name) {
  if (path_.empty() && lowered(name) != lowered(format_)) {
    fail(concat("this XML is ", in_quotes(name), ", not ", format_));
  }
  path_.push_back(path_.empty() ? 0 : start(name, path_.back()));
}

void XmlGraphReader::close(std::string_view /*name*/) {
  end(path_.back());
  path_.pop_back();
}

void XmlGraphReader::start_graph() {
  if (std::exchange(has_graph_, true)) fail("there is a second graph: keep one to a file");
}

std::string_view XmlGraphReader::trimmed_text() const {
  std::string_view rest = text();
  rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t\n")));
  return trimmed(rest.substr(0, rest.find_last_not_of(" \t\n") + 1));
}

}  // namespace pathcount::io
