#include "signals.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>

namespace pathcount::cli {
namespace {

pthread_t writing_thread;
std::array<char, PATH_MAX> file_to_remove{};

void end_by_signal(int number) {
  if (::pthread_equal(::pthread_self(), writing_thread) == 0) {
    ::pthread_kill(writing_thread, number);
    return;
  }
  ::unlink(file_to_remove.data());
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void end_cleanly_on_signals(const std::string& temporary_path) {
  writing_thread = ::pthread_self();
  temporary_path.copy(file_to_remove.data(), file_to_remove.size() - 1);
  for (const int number : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
    struct sigaction action {};
    if (::sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    action.sa_handler = end_by_signal;
    action.sa_flags = SA_RESTART;
    ::sigaction(number, &action, nullptr);
  }
}

}  // namespace pathcount::cli
