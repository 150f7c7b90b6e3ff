#include "io/output/escaper.hpp"

#include <algorithm>

#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

bool looks_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
  if (text.find_first_of("=+-@") != 0) return false;
  // A signed number is only a number.
  return !is_number(text) || text.find_first_not_of("0123456789.", 1) != not_found;
}

void put_json_text(TextBuffer& out, std::string_view text) {
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20) {
      out.put(c < 0x10 ? "\\u000" : "\\u001");
      out.put("0123456789abcdef"[c % 16]);
    } else {
      if (c == '"' || c == '\\') out.put('\\');
      out.put(c);
    }
  }
}

void put_xml_text(TextBuffer& out, std::string_view text) {
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = text[0];
    if (std::string_view("&<>\"\t\n\r").find(c) != not_found) {
      out.put("&#");
      out.put_number(std::int64_t{c});
      out.put(';');
    } else if (static_cast<unsigned char>(c) < 0x20) {
      // XML cannot hold these at all, so their pictures from U+2400 stand in.
      out.put("\xE2\x90");
      out.put(static_cast<char>(0x80 + c));
    } else if (text.starts_with("\xEF\xBF\xBE") || text.starts_with("\xEF\xBF\xBF")) {
      out.put("\xEF\xBF\xBD");
      text.remove_prefix(2);
    } else {
      out.put(c);
    }
  }
}

}  // namespace

Escaper::Escaper(OutputFormat format, bool guard_formulas)
    : format_(format), guard_formulas_(guard_formulas) {
  const bool table = format == OutputFormat::tsv || format == OutputFormat::csv;
  if (!table) std::fill_n(special_.begin(), 0x20, true);
  const std::string_view specials = format == OutputFormat::tsv    ? "\t\r\n"
                                    : format == OutputFormat::csv  ? "\t\r\n,;\""
                                    : format == OutputFormat::json ? "\"\\"
                                                                   : "&<>\"\xEF";
  for (const char c : specials) special_[static_cast<unsigned char>(c)] = true;
}

std::string Escaper::escaped(std::string_view text) const {
  std::string result;
  TextBuffer out(TextBuffer::least_capacity, [&](std::string_view part) { result += part; });
  put(out, text);
  out.flush();
  return result;
}

void Escaper::put(TextBuffer& out, std::string_view prefix, std::string_view text) const {
  const bool plain = std::none_of(text.begin(), text.end(),
                                  [&](char c) { return special_[static_cast<unsigned char>(c)]; });
  if (format_ == OutputFormat::tsv || format_ == OutputFormat::csv) {
    return put_cell(out, prefix, text, plain);
  }
  out.put(prefix);
  if (plain) return out.put(text);
  (format_ == OutputFormat::json ? put_json_text : put_xml_text)(out, text);
}

void Escaper::put_cell(TextBuffer& out, std::string_view prefix, std::string_view text,
                       bool plain) const {
  const bool simple_start = !text.empty() && (is_letter(text[0]) || is_digit(text[0]));
  if (!simple_start && prefix.empty() && guard_formulas_ && looks_like_formula(text)) prefix = "'";
  // Readers take a row that starts with one of the other marks as a comment.
  const bool needs_quotes = !plain || (!simple_start && text.find_first_of("\"#%/`") == 0) ||
                            trimmed(text).size() != text.size();
  if (needs_quotes) out.put('"');
  out.put(prefix);
  if (!needs_quotes) return out.put(text);
  for (const char c : text) {
    if (c == '"') out.put('"');
    out.put(c);
  }
  out.put('"');
}

}  // namespace pathcount::io
