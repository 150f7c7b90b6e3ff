#include "base/machine.hpp"

#include <map>

#include "scratch.hpp"
#include "testing.hpp"

namespace pathcount::testing {
namespace {

GroupLimits limits_of(const std::map<std::string, std::string>& files) {
  const Scratch root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, text + "\n");
  }
  return read_group_limits(root.path("."));
}

}  // namespace

TEST_CASE("a version 2 group has the least limits of itself and its ancestors") {
  const GroupLimits limits =
      limits_of({{"proc/self/cgroup", "0::/slurm/job_7/step_0"},
                 {"proc/self/mountinfo",
                  "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                  "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate"},
                 {"sys/fs/cgroup/slurm/memory.max", "9000"},
                 {"sys/fs/cgroup/slurm/cpu.max", "250000 100000"},
                 {"sys/fs/cgroup/slurm/job_7/memory.max", "5000"},
                 {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"},
                 {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "max 100000"},
                 {"sys/fs/cgroup/slurm/job_8/memory.max", "10"}});
  CHECK(limits.memory_bytes == 5000);
  CHECK(limits.cores == 3);
}

TEST_CASE("version 1 has a hierarchy for each controller, of which a container mounts a part") {
  const GroupLimits limits = limits_of(
      {{"proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/box/a\n3:memory:/box/a/inner\n0::/"},
       {"proc/self/mountinfo",
        "31 22 0:27 /box/a /cg/memory rw - cgroup cgroup rw,memory\n"
        "32 22 0:28 / /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct"},
       {"cg/memory/memory.limit_in_bytes", "9223372036854771712"},
       {"cg/memory/inner/memory.limit_in_bytes", "7000"},
       {"cg/cpu,cpuacct/box/a/cpu.cfs_quota_us", "-1"},
       {"cg/cpu,cpuacct/box/a/cpu.cfs_period_us", "100000"},
       {"cg/cpu,cpuacct/box/cpu.cfs_quota_us", "50000"},
       {"cg/cpu,cpuacct/box/cpu.cfs_period_us", "100000"}});
  CHECK(limits.memory_bytes == 7000);
  CHECK(limits.cores == 1);
}

TEST_CASE("without control groups there is no limit") {
  const GroupLimits limits = limits_of({{"proc/self/cgroup", "0::/"}});
  CHECK_FALSE(limits.memory_bytes);
  CHECK_FALSE(limits.cores);
}

}  // namespace pathcount::testing
