#include "io/markup/xml_parser.hpp"

#include <expat.h>

#include <cstdlib>

#include "base/run.hpp"
#include "io/limits.hpp"
#include "io/markup/entities.hpp"
#include "io/text/byte_stream.hpp"
#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.rfind(':') + 1);
}

std::size_t whole_budget() {
  return current_budget() ? current_budget()->limit() : limits::list_bytes;
}

}  // namespace

struct XmlParser::Callbacks {
  /// Expat tells its allocator nothing of who is asking.
  static inline thread_local XmlParser* allocating = nullptr;

  struct alignas(std::max_align_t) BlockHead {
    XmlParser* owner;
    std::size_t bytes;
  };

  static void* reallocate(void* block, std::size_t bytes) {
    BlockHead* const old = block == nullptr ? nullptr : static_cast<BlockHead*>(block) - 1;
    XmlParser* const owner = old == nullptr ? allocating : old->owner;
    // The last term is what malloc itself takes.
    const std::size_t taken = bytes + sizeof(BlockHead) + 16;
    const std::size_t total =
        owner->expat_share_.bytes() - (old == nullptr ? 0 : old->bytes) + taken;
    if (total > owner->most_expat_bytes_) return nullptr;
    auto* const head = static_cast<BlockHead*>(std::realloc(old, sizeof(BlockHead) + bytes));
    if (head == nullptr) return nullptr;
    *head = {owner, taken};
    owner->expat_share_.resize(total);
    return head + 1;
  }

  static void release(void* block) {
    if (block == nullptr) return;
    BlockHead* const head = static_cast<BlockHead*>(block) - 1;
    head->owner->expat_share_.resize(head->owner->expat_share_.bytes() - head->bytes);
    std::free(head);
  }

  /// Exceptions must not pass through Expat, which is C.
  template <class Work>
  static void guarded(void* data, const Work& work) {
    auto& self = *static_cast<XmlParser*>(data);
    if (self.failure_) return;
    try {
      self.bytes_in_token_ = 0;
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_, XML_FALSE);
    }
  }

  static void install(XML_Parser parser) {
    XML_SetElementHandler(
        parser,
        [](void* data, const char* name, const char** attributes) {
          guarded(data, [&](XmlParser& self) { self.start_element(name, attributes); });
        },
        [](void* data, const char* name) {
          guarded(data, [&](XmlParser& self) {
            if (self.depth_-- == self.text_depth_) self.text_depth_ = 0;
            self.close(without_prefix(name));
          });
        });
    XML_SetCharacterDataHandler(parser, [](void* data, const char* text, int size) {
      guarded(data, [&](XmlParser& self) { self.add_text({text, text + size}); });
    });
    XML_SetSkippedEntityHandler(parser, [](void* data, const char* name, int /*is_parameter*/) {
      guarded(data,
              [&](XmlParser& self) { self.add_text(without_entities(concat("&", name, ";"))); });
    });
    XML_SetNotStandaloneHandler(parser, [](void* data) -> int {
      static_cast<XmlParser*>(data)->has_external_dtd_ = true;
      return XML_STATUS_OK;
    });
    XML_SetDefaultHandlerExpand(parser, [](void* data, const char* text, int size) {
      static_cast<XmlParser*>(data)->raw_tag_ = {text, text + size};
    });
    // No graph needs entities of its own, and they can multiply without bound.
    XML_SetEntityDeclHandler(parser, [](void* data, auto...) {
      guarded(data, [](XmlParser& /*self*/) { throw BadBytes("XML entities are not allowed"); });
    });
  }
};

XmlParser::XmlParser()
    : longest_token_(
          std::clamp(whole_budget(), limits::free_bytes, limits::row_bytes - limits::free_bytes) +
          limits::free_bytes),
      most_expat_bytes_(std::max(whole_budget(), limits::free_parser_bytes)),
      expat_share_(hold_memory()),
      text_share_(hold_memory()) {
  static constexpr XML_Memory_Handling_Suite memory{
      [](std::size_t bytes) { return Callbacks::reallocate(nullptr, bytes); },
      Callbacks::reallocate, Callbacks::release};
  Callbacks::allocating = this;
  parser_ = XML_ParserCreate_MM("UTF-8", &memory, nullptr);
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
  Callbacks::install(parser_);
}

XmlParser::~XmlParser() {
  XML_ParserFree(parser_);
}

void XmlParser::feed(std::string_view piece) {
  bytes_in_token_ += piece.size();
  Callbacks::allocating = this;
  const XML_Status status =
      XML_Parse(parser_, piece.data(), static_cast<int>(piece.size()), piece.empty());
  if (failure_) std::rethrow_exception(failure_);
  if (status != XML_STATUS_OK) {
    const XML_Error code = XML_GetErrorCode(parser_);
    if (code == XML_ERROR_NO_MEMORY) {
      throw BadBytes("the names of the XML's tags need more memory than there is (--memory)");
    }
    throw BadBytes(concat(piece.empty() ? "the XML is cut short: " : "the XML is not well formed: ",
                          XML_ErrorString(code)));
  }
  if (bytes_in_token_ > longest_token_) {
    throw BadBytes(
        concat("an XML tag is longer than ", format_bytes(static_cast<double>(longest_token_))));
  }
}

std::size_t XmlParser::xml_line() const {
  return XML_GetCurrentLineNumber(parser_);
}

void XmlParser::start_element(std::string_view name, const char** attributes) {
  if (depth_++ == limits::nesting) {
    throw BadBytes(concat("elements nest more than ", limits::nesting, " deep"));
  }
  attributes_ = attributes;
  if (has_external_dtd_) {
    raw_values_.clear();
    XML_DefaultCurrent(parser_);
  }
  open(without_prefix(name));
}

std::string_view XmlParser::attribute(std::string_view name) {
  for (std::size_t i = 0; attributes_[2 * i] != nullptr; ++i) {
    const std::string_view given = attributes_[2 * i];
    if (name[0] == ':' ? !given.ends_with(name) : given != name) continue;
    const std::string_view raw = has_external_dtd_ ? value_in_raw_tag(i) : "";
    if (raw.find('&') == not_found) return attributes_[2 * i + 1];
    return raw_values_.emplace_back(without_entities(raw));
  }
  return {};
}

std::string_view XmlParser::value_in_raw_tag(std::size_t index) {
  for (std::size_t start = 0; (start = raw_tag_.find_first_of("\"'", start)) != not_found;) {
    const std::size_t end = raw_tag_.find(raw_tag_[start], start + 1);
    if (index-- == 0) return raw_tag_.substr(start + 1, end - start - 1);
    start = end + 1;
  }
  return {};
}

void XmlParser::gather_text() {
  text_depth_ = depth_;
  text_.clear();
}

void XmlParser::add_text(std::string_view text) {
  if (text_depth_ == 0 || depth_ != text_depth_) return;
  if (text_.size() + text.size() > longest_token_) throw BadBytes("an element's text is too long");
  text_ += text;
  text_share_.resize(text_.capacity());
}

}  // namespace pathcount::io
