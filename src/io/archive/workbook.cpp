// Excel's .xlsx: a zip archive of XML files. A sheet becomes text with tabs, a piece at a time, so
// that it is read as any other table. Cells give their stored values, whatever their formats.
#include <algorithm>
#include <map>

#include "base/run.hpp"
#include "io/archive/contents.hpp"
#include "io/limits.hpp"
#include "io/markup/xml_parser.hpp"
#include "io/text/words.hpp"

namespace pathcount::io {
namespace {

/// One XML file of the archive.
class WorkbookPart : public XmlParser {
 public:
  WorkbookPart(ZipArchive& archive, const std::string& path) {
    const ZipArchive::File* const file = archive.find(path);
    if (file == nullptr) throw BadBytes(concat("the workbook lacks ", in_quotes(path)));
    bytes_ = archive.open(*file);
  }

  /// Returns whether there is more.
  bool parse_some() {
    std::array<char, 1 << 14> piece{};
    feed({piece.data(), bytes_->read(piece, Wait::forever)});
    return !bytes_->ended();
  }
  void parse_all() {
    while (parse_some()) {
    }
  }

 private:
  std::shared_ptr<ByteStream> bytes_;
};

/// Three attributes of each element with some name.
class ElementList final : WorkbookPart {
 public:
  using Values = std::array<std::string, 3>;

  ElementList(ZipArchive& archive, const std::string& path, std::string_view element, Values keys)
      : WorkbookPart(archive, path), element_(element), keys_(std::move(keys)) {
    parse_all();
  }

  [[nodiscard]] const std::vector<Values>& rows() const { return rows_; }

 private:
  void open(std::string_view name) override {
    if (name != element_) return;
    Values& row = rows_.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = attribute(keys_[i]);
      share_.require(share_.bytes() + 2 * sizeof(std::string) + row[i].size(),
                     "the list of sheets");
    }
  }
  void close(std::string_view /*name*/) override {}

  std::string_view element_;
  Values keys_;
  std::vector<Values> rows_;
  MemoryShare share_ = hold_memory();
};

/// A part with cells or strings, whose text comes in runs.
class TextPart : public WorkbookPart {
 protected:
  using WorkbookPart::WorkbookPart;

  void open(std::string_view name) override {
    // A guide to how Japanese is spoken is no part of the text.
    if (name == "rPh") in_guide_ = true;
    if (name == "t" || name == "v") gather_text();
  }
  void close(std::string_view name) override {
    if (name == "rPh") in_guide_ = false;
    if ((name != "t" && name != "v") || in_guide_) return;
    value_ += text();
    if (value_.size() > limits::free_bytes) throw BadBytes("a cell of the workbook is too long");
  }

  std::string value_;

 private:
  bool in_guide_ = false;
};

class SharedStrings final : TextPart {
 public:
  SharedStrings(ZipArchive& archive, const std::string& path) : TextPart(archive, path) {
    parse_all();
  }

  [[nodiscard]] std::optional<std::string_view> find(std::string_view number) const {
    const auto index = plain_number(number);
    if (!index || *index + 1 >= starts_.size()) return std::nullopt;
    return std::string_view(strings_).substr(starts_[*index],
                                             starts_[*index + 1] - starts_[*index]);
  }

 private:
  void close(std::string_view name) override {
    TextPart::close(name);
    if (name != "si") return;
    strings_ += std::exchange(value_, {});
    starts_.push_back(strings_.size());
    share_.require(strings_.capacity() + starts_.capacity() * sizeof(std::size_t),
                   "the workbook's text");
  }

  std::string strings_;
  std::vector<std::size_t> starts_{0};
  MemoryShare share_ = hold_memory();
};

class SheetStream final : public ByteStream, TextPart {
 public:
  SheetStream(const std::shared_ptr<ZipArchive>& archive, const std::string& path,
              std::unique_ptr<SharedStrings> strings)
      : TextPart(*archive, path), archive_(*archive), strings_(std::move(strings)) {}

  std::size_t read(std::span<char> room, Wait /*wait*/) override {
    while (taken_ == rows_.size() && has_more_) {
      rows_.clear();
      taken_ = 0;
      has_more_ = parse_some();
    }
    const std::size_t count = rows_.copy(room.data(), room.size(), taken_);
    taken_ += count;
    ended_ = count == 0;
    return count;
  }

 private:
  static constexpr std::size_t most_rows = std::size_t{1} << 20;
  static constexpr std::size_t most_columns = std::size_t{1} << 14;

  void open(std::string_view name) override {
    TextPart::open(name);
    if (name == "row") {
      const std::size_t number = plain_number(attribute("r")).value_or(row_ + 1);
      if (number <= row_ || number > std::max(most_rows, row_ + 1)) {
        throw BadBytes("the sheet's rows are out of order");
      }
      put(std::string(number - row_ - 1, '\n'));
      row_ = number;
      column_ = filled_column_ = 0;
    } else if (name == "c") {
      start_cell();
    }
  }

  void start_cell() {
    // Such as "AB12". Empty cells may be left out.
    std::size_t number = 0;
    for (const char c : attribute("r").substr(0, 4)) {
      if (is_letter(c)) number = 26 * number + (c & 0x1F);
    }
    if (number == 0) number = column_ + 1;
    if (number <= column_ || number > most_columns)
      throw BadBytes("the row's cells are out of order");
    column_ = number;
    is_shared_ = attribute("t") == "s";
    value_.clear();
  }

  void close(std::string_view name) override {
    TextPart::close(name);
    if (name == "row") put("\n");
    if (name != "c" || value_.empty() || column_ <= filled_column_) return;
    std::optional<std::string_view> cell = value_;
    if (is_shared_) cell = strings_ ? strings_->find(value_) : std::nullopt;
    if (!cell) throw BadBytes("a cell refers to text that the workbook lacks");
    put(std::string(column_ - std::max<std::size_t>(std::exchange(filled_column_, column_), 1),
                    '\t'));
    if (cell->find_first_of("\t\n\r\"") == not_found) return put(*cell);
    std::string quoted = "\"";
    for (const char c : *cell) quoted.append(c == '"' ? 2 : 1, c);
    put(quoted + '"');
  }

  void put(std::string_view part) {
    // A few bytes can stand for a long string or a wide gap.
    archive_.count_unpacked(part.size());
    rows_ += part;
    if (rows_.capacity() > share_.bytes()) share_.require(rows_.capacity(), "a row of the sheet");
  }

  /// Kept open by the part's own stream.
  ZipArchive& archive_;
  std::unique_ptr<SharedStrings> strings_;
  std::string rows_;
  MemoryShare share_ = hold_memory();
  std::size_t taken_ = 0;
  bool has_more_ = true;
  // These count from 1.
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::size_t filled_column_ = 0;
  bool is_shared_ = false;
};

/// Passes over sheets of notes, which have such names or are far smaller than another.
std::optional<std::size_t> first_with_data(const ZipArchive& archive,
                                           std::span<const std::string> names,
                                           std::span<const std::string> paths) {
  std::vector<std::uint64_t> sizes(std::min<std::size_t>(names.size(), 100));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const ZipArchive::File* const file = archive.find(paths[i]);
    const bool is_notes =
        is_keyword(column_key(names[i]), {"readme", "notes", "info", "about", "legend",
                                          "description", "contents", "nodes", "vertices"});
    if (file != nullptr && !is_notes) sizes[i] = file->size;
  }
  const std::uint64_t enough = std::max<std::uint64_t>(*std::ranges::max_element(sizes) / 4, 1);
  const auto found =
      std::ranges::find_if(sizes, [&](std::uint64_t size) { return size >= enough; });
  return found == sizes.end() ? std::nullopt : std::optional<std::size_t>(found - sizes.begin());
}

}  // namespace

std::shared_ptr<ByteStream> open_workbook(const std::shared_ptr<ZipArchive>& archive,
                                          const PartChooser& parts) {
  const ElementList links(*archive, "xl/_rels/workbook.xml.rels", "Relationship",
                          {"Id", "Type", "Target"});
  std::map<std::string_view, std::string> sheet_paths;
  std::string strings_path;
  for (const auto& [id, type, target] : links.rows()) {
    const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    if (type.ends_with("/worksheet")) sheet_paths[id] = path;
    if (type.ends_with("/sharedStrings") && archive->find(path) != nullptr) strings_path = path;
  }
  const ElementList sheets(*archive, "xl/workbook.xml", "sheet", {"name", "state", ":id"});
  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const auto& [name, state, id] : sheets.rows()) {
    if (!sheet_paths.contains(id) ||
        (is_keyword(state, {"hidden", "veryhidden"}) && !parts.is_asked()))
      continue;
    names.push_back(name);
    paths.push_back(sheet_paths[id]);
  }
  if (names.empty()) throw BadBytes("the workbook has no sheet");
  const std::string& path =
      paths[parts.choose("sheet", names, first_with_data(*archive, names, paths))];
  return std::make_shared<SheetStream>(
      archive, path,
      strings_path.empty() ? nullptr : std::make_unique<SharedStrings>(*archive, strings_path));
}

}  // namespace pathcount::io
