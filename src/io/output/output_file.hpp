// A file that is written whole or not at all, or else a pipe or device.
#pragma once

#include <string>
#include <string_view>

namespace pathcount::io {

class OutputFile {
 public:
  /// "-" is standard output.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards a file that was not committed.
  ~OutputFile();

  [[nodiscard]] bool is_standard_output() const { return !owned_; }
  void write(std::string_view bytes);
  void commit();

 private:
  void open_draft();
  /// Calls create(name) on new names beside the target until one is free.
  template <class Create>
  void name_draft(const Create& create);
  [[noreturn]] void fail(int code) const;

  std::string name_;
  /// Where the draft goes when it is committed. Empty if bytes go straight out.
  std::string target_;
  /// Empty while the draft has no name.
  std::string draft_;
  int descriptor_ = -1;
  bool owned_ = false;
};

}  // namespace pathcount::io
