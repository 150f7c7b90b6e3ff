#include "program.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

namespace pathcount::testing {
namespace {

void close_descriptor(int& descriptor) {
  if (descriptor >= 0) ::close(std::exchange(descriptor, -1));
}

/// The reading end, then the writing end.
std::array<int, 2> open_channel(bool terminal) {
  std::array<int, 2> ends{-1, -1};
  if (terminal) {
    ends[0] = ::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (::unlockpt(ends[0]) == 0)
      ends[1] = ::open(::ptsname(ends[0]), O_WRONLY | O_NOCTTY | O_CLOEXEC);
  } else {
    std::ignore = ::pipe2(ends.data(), O_CLOEXEC);
  }
  if (ends[1] < 0) throw std::runtime_error("cannot open a pipe or terminal");
  return ends;
}

void drain(int& descriptor, std::string& text) {
  std::array<char, 1 << 16> bytes;
  const ssize_t count = ::read(descriptor, bytes.data(), bytes.size());
  if (count <= 0) return close_descriptor(descriptor);
  text.append(bytes.data(), count);
}

}  // namespace

Program::Program(const std::vector<std::string>& arguments, bool terminal) {
  std::signal(SIGPIPE, SIG_IGN);
  const std::array channels{open_channel(false), open_channel(false), open_channel(terminal)};
  std::array theirs{channels[0][0], channels[1][1], channels[2][1]};
  in_ = channels[0][1];
  out_ = channels[1][0];
  err_ = channels[2][0];
  ::fcntl(in_, F_SETFL, O_NONBLOCK);

  std::vector<char*> words{const_cast<char*>(PATHCOUNT_PROGRAM)};
  for (const std::string& word : arguments) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream) {
    posix_spawn_file_actions_adddup2(&actions, theirs[stream], stream);
  }
  const int code = posix_spawn(&process_, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  for (int& descriptor : theirs) close_descriptor(descriptor);
  if (code != 0) throw std::runtime_error("cannot start " PATHCOUNT_PROGRAM);
}

Program::~Program() {
  for (int* descriptor : {&in_, &out_, &err_}) close_descriptor(*descriptor);
  if (process_ <= 0) return;
  ::kill(process_, SIGKILL);
  ::waitpid(process_, nullptr, 0);
}

void Program::exchange(std::string_view& to_send) {
  std::array<pollfd, 3> requests{
      {{to_send.empty() ? -1 : in_, POLLOUT, 0}, {out_, POLLIN, 0}, {err_, POLLIN, 0}}};
  if (::poll(requests.data(), requests.size(), 60'000) == 0) {
    throw std::runtime_error("the command is silent; it has said: " + outcome_.err);
  }
  if (requests[0].revents != 0) {
    const ssize_t count = ::write(in_, to_send.data(), to_send.size());
    if (count >= 0 || errno != EAGAIN) to_send.remove_prefix(count < 0 ? to_send.size() : count);
  }
  if (requests[1].revents != 0) drain(out_, outcome_.out);
  if (requests[2].revents != 0) drain(err_, outcome_.err);
}

void Program::send(std::string_view text) {
  while (!text.empty()) exchange(text);
}

std::string Program::read_line() {
  for (std::string_view nothing; !contains(outcome_.out, "\n"); exchange(nothing)) {
    if (out_ < 0) return "";
  }
  std::string line = outcome_.out.substr(0, outcome_.out.find('\n'));
  outcome_.out.erase(0, line.size() + 1);
  return line;
}

std::string Program::ask(const std::string& line) {
  send(line + "\n");
  return read_line();
}

void Program::close_output() {
  close_descriptor(out_);
}

void Program::signal(int number) const {
  ::kill(process_, number);
}

Outcome Program::wait() {
  for (std::string_view nothing; out_ >= 0 || err_ >= 0;) exchange(nothing);
  int status = 0;
  ::waitpid(std::exchange(process_, -1), &status, 0);
  outcome_.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
  return outcome_;
}

Outcome Program::finish() {
  close_descriptor(in_);
  return wait();
}

Outcome run(const std::vector<std::string>& arguments, std::string_view input) {
  Program program(arguments);
  program.send(input);
  return program.finish();
}

}  // namespace pathcount::testing
