// Stand-ins for file systems and users that the machine under test may not have.
#pragma once

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <future>

namespace pathcount::testing {

/// Runs `work` on a thread of its own, so that what it gives up is not lost to other tests.
template <class Work>
void on_own_thread(const Work& work) {
  std::async(std::launch::async, work).get();
}

/// Makes a system call fail with `error`, in this thread and the programs that it starts, if its
/// third argument has all of `flags`. Returns false if the kernel cannot.
inline bool make_fail(std::uint32_t call, std::uint32_t error, std::uint32_t flags = 0) {
  std::array<sock_filter, 7> steps{{
      {BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, nr)},
      {BPF_JMP | BPF_JEQ | BPF_K, 0, 4, call},
      {BPF_LD | BPF_W | BPF_ABS, 0, 0, offsetof(seccomp_data, args) + 2 * sizeof(std::uint64_t)},
      {BPF_ALU | BPF_AND | BPF_K, 0, 0, flags},
      {BPF_JMP | BPF_JEQ | BPF_K, 0, 1, flags},
      {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ERRNO | error},
      {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW},
  }};
  const sock_fprog program{steps.size(), steps.data()};
  return ::prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         ::prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

}  // namespace pathcount::testing
