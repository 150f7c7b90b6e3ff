// The text goes to a draft, which at the end is renamed over the target. Where the file system
// allows, the draft has no name until then, so even a killed program leaves nothing behind. If a
// new file could not stand in for the old one, the draft is copied into that instead.
#include "io/output/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <pathcount/output.hpp>
#include <system_error>

#include "base/run.hpp"

namespace pathcount::io {
namespace {

constexpr mode_t new_file_mode = 0666;
using CopyBuffer = std::array<char, 1 << 15>;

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

/// Such as an access list. Security labels are left aside, as a new file gets its own.
bool has_extended_attributes(const std::string& path) {
  std::array<char, 4096> names{};
  const ssize_t size = ::listxattr(path.c_str(), names.data(), names.size());
  for (ssize_t start = 0; start < size; start += std::strlen(&names[start]) + 1) {
    if (!std::string_view(&names[start]).starts_with("security.")) return true;
  }
  return size < 0 && errno == ERANGE;
}

/// An unnamed file in any folder for temporary files, or -1.
int open_temporary_file() {
  for (const char* folder :
       std::array<const char*, 4>{std::getenv("TMPDIR"), "/tmp", "/var/tmp", "/dev/shm"}) {
    if (folder == nullptr || *folder == '\0') continue;
    std::string name = concat(folder, "/.pathcount-XXXXXX");
    const int descriptor = ::mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0) continue;
    ::unlink(name.c_str());
    return descriptor;
  }
  return -1;
}

/// While it lives, signals to this thread wait.
class HeldSignals {
 public:
  HeldSignals() {
    sigset_t all;
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

bool Descriptor::reset(int number) {
  const int old = std::exchange(number_, number);
  return old < 0 || ::close(old) == 0;
}

OutputFile::OutputFile(const std::string& path) : name_(path) {
  struct stat old {};
  const bool exists = path != "-" && ::stat(path.c_str(), &old) == 0;
  if (!exists && path != "-" && (errno != ENOENT || path.empty())) fail(errno);
  // What a caller has open already must not be swapped for another file.
  if (path == "-" || (exists && is_open_as(STDOUT_FILENO, old))) {
    name_ = "standard output";
    return;
  }
  const bool is_descriptor =
      is_open_as(STDERR_FILENO, old) || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
  if (exists && (is_descriptor || !S_ISREG(old.st_mode))) {
    stream_.reset(::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (!stream_) fail(errno);
    return;
  }
  if (exists && ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) fail(errno);
  target_ = link_target(path);
  if (!open_draft(exists ? S_IRUSR | S_IWUSR : new_file_mode)) {
    const int cause = errno;
    if (!exists || !hold_back()) fail(cause);
    return;
  }
  renames_ = !exists || (old.st_nlink == 1 && !has_extended_attributes(target_) &&
                         ::fchown(*draft_, old.st_uid, old.st_gid) == 0 &&
                         ::fchmod(*draft_, old.st_mode & 0777) == 0);
}

OutputFile::~OutputFile() {
  discard_draft();
}

void OutputFile::discard_draft() {
  draft_.reset();
  if (!draft_path_.empty()) ::unlink(draft_path_.c_str());
  draft_path_.clear();
}

template <class Create>
bool OutputFile::name_draft(const Create& create) {
  for (unsigned attempt = 0; draft_path_.empty(); ++attempt) {
    std::string name = concat(folder_of(target_), ".pathcount-", ::getpid(), "-", attempt);
    if (create(name.c_str())) {
      draft_path_ = std::move(name);
    } else if (errno != EEXIST) {
      return false;
    }
  }
  return true;
}

bool OutputFile::open_draft(mode_t mode) {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", X_OK) == 0) {
    const std::string folder = folder_of(target_) + ".";
    draft_.reset(::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode));
    if (draft_) return true;
  }
#endif
  return name_draft([&](const char* name) {
    draft_.reset(::open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode));
    return static_cast<bool>(draft_);
  });
}

bool OutputFile::hold_back() {
  if (!draft_) draft_.reset(open_temporary_file());
  return has_draft();
}

void OutputFile::write(std::string_view bytes) {
  write_to(draft_ ? *draft_ : stream(), bytes);
  size_ += bytes.size();
}

int OutputFile::stream() const {
  return stream_ ? *stream_ : STDOUT_FILENO;
}

void OutputFile::write_to(int descriptor, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd request{descriptor, POLLOUT, 0};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

std::string_view OutputFile::read_draft(std::size_t start, std::span<char> room) const {
  const ssize_t count = ::pread(*draft_, room.data(), room.size(), static_cast<off_t>(start));
  if (count != std::ssize(room)) fail(count < 0 ? errno : EIO);
  return {room.data(), room.size()};
}

void OutputFile::replace_start(std::size_t old_size, std::string_view text) {
  const auto write_at = [&](std::size_t start, std::string_view bytes) {
    if (::lseek(*draft_, static_cast<off_t>(start), SEEK_SET) < 0) fail(errno);
    write_to(*draft_, bytes);
  };
  const std::size_t shift = text.size() - old_size;
  CopyBuffer buffer;
  for (std::size_t end = size_; shift != 0 && end > old_size;) {
    const std::size_t count = std::min(buffer.size(), end - old_size);
    end -= count;
    write_at(end + shift, read_draft(end, {buffer.data(), count}));
  }
  write_at(0, text);
  size_ += shift;
}

void OutputFile::copy_draft_to(int descriptor) const {
  CopyBuffer buffer;
  for (std::size_t start = 0; start < size_; start += buffer.size()) {
    write_to(descriptor,
             read_draft(start, {buffer.data(), std::min(buffer.size(), size_ - start)}));
  }
}

bool OutputFile::rename_draft() {
  const std::string unnamed = concat("/proc/self/fd/", *draft_);
  const auto link = [&](const char* name) {
    return ::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
  };
  if (!name_draft(link)) return false;
  // Network file systems report a full disk only here.
  if (!draft_.reset()) fail(errno);
  if (std::rename(draft_path_.c_str(), target_.c_str()) == 0) {
    draft_path_.clear();
    return true;
  }
  const int cause = errno;
  draft_.reset(::open(draft_path_.c_str(), O_RDONLY | O_CLOEXEC));
  if (!draft_) fail(cause);
  errno = cause;
  return false;
}

void OutputFile::overwrite_target() {
  const int cause = errno;
  stream_.reset(::open(target_.c_str(), O_WRONLY | O_CLOEXEC));
  if (!stream_) fail(renames_ ? cause : errno);
  // A full disk must show before the old text is touched.
  const auto size = static_cast<off_t>(size_);
  if (::fallocate(*stream_, FALLOC_FL_KEEP_SIZE, 0, size) != 0 &&
      (errno == ENOSPC || errno == EDQUOT)) {
    fail(errno);
  }
  copy_draft_to(*stream_);
  if (::ftruncate(*stream_, size) != 0 || !stream_.reset()) fail(errno);
}

void OutputFile::commit() {
  if (!draft_) return;
  if (target_.empty()) return copy_draft_to(stream());
  const HeldSignals held;
  // A file that is a mount point, for one, cannot be renamed over.
  if (!renames_ || !rename_draft()) overwrite_target();
  discard_draft();
}

void OutputFile::fail(int code) const {
  const std::string message =
      concat("cannot write ", name_, ": ", std::generic_category().message(code));
  if (code == EPIPE) throw ClosedPipeError(message);
  throw FileError(message);
}

}  // namespace pathcount::io
