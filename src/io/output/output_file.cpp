// A draft is written in the target's folder and renamed over it at the end. Where the file system
// allows, the draft has no name until then, so even a killed program leaves nothing behind.
#include "io/output/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <pathcount/output.hpp>
#include <system_error>

#include "base/run.hpp"

namespace pathcount::io {
namespace {

constexpr mode_t new_file_mode = 0666;

/// With its last slash, or empty.
std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

/// A symbolic link stays, and the file that it names is replaced.
std::string link_target(std::string path) {
  constexpr int most_links = 40;
  std::array<char, PATH_MAX> text{};
  for (int links = 0; links < most_links; ++links) {
    const ssize_t length = ::readlink(path.c_str(), text.data(), text.size());
    if (length <= 0) break;
    path = (text[0] == '/' ? "" : folder_of(path)).append(text.data(), length);
  }
  return path;
}

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open {};
  return ::fstat(descriptor, &open) == 0 && open.st_dev == file.st_dev &&
         open.st_ino == file.st_ino;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path) {
  struct stat old {};
  const bool exists = path != "-" && ::stat(path.c_str(), &old) == 0;
  if (!exists && path != "-" && (errno != ENOENT || path.empty())) fail(errno);
  // What a caller has open already must not be swapped for another file.
  if (path == "-" || (exists && is_open_as(STDOUT_FILENO, old))) {
    name_ = "standard output";
    descriptor_ = STDOUT_FILENO;
    return;
  }
  owned_ = true;
  const bool is_descriptor =
      is_open_as(STDERR_FILENO, old) || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
  if (exists && (is_descriptor || !S_ISREG(old.st_mode))) {
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) fail(errno);
  target_ = link_target(path);
  open_draft();
  if (exists) ::fchmod(descriptor_, old.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (owned_ && descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

template <class Create>
void OutputFile::name_draft(const Create& create) {
  for (unsigned attempt = 0; draft_.empty(); ++attempt) {
    std::string name = concat(folder_of(target_), ".pathcount-", ::getpid(), "-", attempt);
    if (create(name.c_str())) {
      draft_ = std::move(name);
    } else if (errno != EEXIST) {
      fail(errno);
    }
  }
}

void OutputFile::open_draft() {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) == 0) {
    const std::string folder = folder_of(target_) + ".";
    descriptor_ = ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ >= 0) return;
  }
#endif
  name_draft([&](const char* name) {
    descriptor_ = ::open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
    return descriptor_ >= 0;
  });
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd request{descriptor_, POLLOUT, 0};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void OutputFile::commit() {
  if (target_.empty()) return;
  const std::string unnamed = concat("/proc/self/fd/", descriptor_);
  name_draft([&](const char* name) {
    return ::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  });
  // Network file systems report a full disk only here.
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(errno);
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail(errno);
  draft_.clear();
}

void OutputFile::fail(int code) const {
  const std::string message =
      concat("cannot write ", name_, ": ", std::generic_category().message(code));
  if (code == EPIPE) throw ClosedPipeError(message);
  throw FileError(message);
}

}  // namespace pathcount::io
