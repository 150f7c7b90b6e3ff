// XML, streamed through Expat within the limits and the memory budget.
#pragma once

#include <deque>
#include <exception>
#include <pathcount/memory_budget.hpp>
#include <string>
#include <string_view>

struct XML_ParserStruct;

namespace pathcount::io {

/// Its own faults are BadBytes. What a handler throws comes out of feed().
class XmlParser {
 public:
  XmlParser();
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;
  virtual ~XmlParser();

  /// The text is UTF-8, whatever its declaration says. An empty piece ends it.
  void feed(std::string_view piece);
  [[nodiscard]] std::size_t xml_line() const;

 protected:
  /// An element's name comes without any prefix.
  virtual void open(std::string_view name) = 0;
  virtual void close(std::string_view name) = 0;

  /// Only inside open(). Empty if there is none. ":id" stands for "id" with any prefix.
  [[nodiscard]] std::string_view attribute(std::string_view name);
  /// Inside open(): gathers the element's own text, which text() has when the element closes.
  void gather_text();
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  struct Callbacks;

  void start_element(std::string_view name, const char** attributes);
  void add_text(std::string_view text);
  [[nodiscard]] std::string_view value_in_raw_tag(std::size_t index);

  std::size_t longest_token_;
  std::size_t most_expat_bytes_;
  MemoryShare expat_share_;
  MemoryShare text_share_;
  XML_ParserStruct* parser_ = nullptr;
  std::exception_ptr failure_;
  std::size_t bytes_in_token_ = 0;
  std::size_t depth_ = 0;
  const char** attributes_ = nullptr;
  /// The depth of the element whose text is gathered, or 0.
  std::size_t text_depth_ = 0;
  std::string text_;

  // Expat drops the entities of an external DTD from attributes without a word, so in a document
  // that has one they are taken from the tag as it is written.
  bool has_external_dtd_ = false;
  std::string_view raw_tag_;
  std::deque<std::string> raw_values_;
};

}  // namespace pathcount::io
