#include "io/text/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/run.hpp"

namespace pathcount::io {

RawStream::RawStream(const Input& input) : name_(input.name()) {
  if (input.bytes()) {
    memory_ = *input.bytes();
    size_ = memory_.size();
    return;
  }
  owned_ = name_ != "-";
  if (!owned_) name_ = "standard input";
  descriptor_ = owned_ ? ::open(name_.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
  if (descriptor_ < 0) fail(errno);
  struct stat status {};
  if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
#ifdef F_SETPIPE_SZ
  // A wider pipe makes larger batches. It is only a wish, so failure does not matter.
  if (S_ISFIFO(status.st_mode)) ::fcntl(descriptor_, F_SETPIPE_SZ, 1 << 20);
#endif
}

RawStream::~RawStream() {
  if (owned_) ::close(descriptor_);
}

void RawStream::fail(int code) const {
  throw FileError(concat("cannot read ", name_, ": ", std::generic_category().message(code)));
}

std::size_t RawStream::read(std::span<char> room, Wait wait) {
  if (ended_) return 0;
  std::size_t count = 0;
  if (descriptor_ >= 0) {
    count = read_descriptor(room, wait);
  } else {
    count = memory_.copy(room.data(), room.size(), position_);
    ended_ = count == 0;
  }
  position_ += count;
  return count;
}

void RawStream::seek(std::uint64_t position) {
  if (descriptor_ >= 0 && ::lseek(descriptor_, static_cast<off_t>(position), SEEK_SET) < 0)
    fail(errno);
  position_ = position;
  ended_ = false;
}

std::size_t RawStream::read_descriptor(std::span<char> room, Wait wait) {
  for (;;) {
    pollfd request{descriptor_, POLLIN, 0};
    const int ready = size_ ? 1 : ::poll(&request, 1, static_cast<int>(wait));
    if (ready == 0) return 0;
    const ssize_t count = ready < 0 ? -1 : ::read(descriptor_, room.data(), room.size());
    if (count >= 0) {
      ended_ = count == 0;
      return static_cast<std::size_t>(count);
    }
    if (errno != EINTR && errno != EAGAIN) fail(errno);
  }
}

std::size_t Lookahead::read(std::span<char> room, Wait wait) {
  const std::size_t copied = held().copy(room.data(), room.size());
  drop(copied);
  if (copied != 0) return copied;
  const std::size_t count = source_->read(room, wait);
  ended_ = source_->ended();
  return count;
}

bool Lookahead::pull(Wait wait) {
  held_.erase(0, std::exchange(start_, 0));
  const std::size_t size = held_.size();
  held_.resize(size + (1 << 13));
  const std::size_t count = source_->read(std::span(held_).subspan(size), wait);
  held_.resize(size + count);
  return count != 0;
}

std::string_view Lookahead::first(std::size_t bytes) {
  while (held().size() < bytes && held().find_first_of("\r\n") == std::string_view::npos &&
         pull(Wait::forever)) {
  }
  return held();
}

}  // namespace pathcount::io
