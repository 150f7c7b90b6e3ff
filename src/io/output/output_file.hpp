// A file that is written whole or not at all, or else a pipe or device.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <string_view>

namespace pathcount::io {

/// Owns an open file, or none.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  /// Returns false if closing the old file failed.
  bool reset(int number = -1);
  explicit operator bool() const { return number_ >= 0; }
  int operator*() const { return number_; }

 private:
  int number_ = -1;
};

class OutputFile {
 public:
  /// "-" is standard output.
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards a file that was not committed.
  ~OutputFile();

  [[nodiscard]] bool is_standard_output() const { return target_.empty() && !stream_; }
  /// Whether bytes wait for commit().
  [[nodiscard]] bool has_draft() const { return static_cast<bool>(draft_); }
  /// Empty while the draft has no name.
  [[nodiscard]] const std::string& draft_path() const { return draft_path_; }

  /// Before the first write, gives a pipe or device a draft too. Returns whether there is one.
  bool hold_back();
  void write(std::string_view bytes);
  /// After the last write to a draft, swaps its first `old_size` bytes for `text`, which is no
  /// shorter.
  void replace_start(std::size_t old_size, std::string_view text);
  void commit();

 private:
  // These three set errno if they return false.
  bool open_draft(mode_t mode);
  /// Calls create(name) on new names beside the target until one is free.
  template <class Create>
  bool name_draft(const Create& create);
  bool rename_draft();

  void overwrite_target();
  void discard_draft();
  void copy_draft_to(int descriptor) const;
  [[nodiscard]] std::string_view read_draft(std::size_t start, std::span<char> room) const;
  void write_to(int descriptor, std::string_view bytes) const;
  [[nodiscard]] int stream() const;
  [[noreturn]] void fail(int code) const;

  std::string name_;
  /// The file that the draft is for. Empty for a pipe or device.
  std::string target_;
  std::string draft_path_;
  Descriptor draft_;
  /// Where bytes end up, unless that is standard output or the draft itself.
  Descriptor stream_;
  /// Whether the draft can take the target's place, with nothing about that lost but its text.
  bool renames_ = false;
  std::size_t size_ = 0;
};

}  // namespace pathcount::io
