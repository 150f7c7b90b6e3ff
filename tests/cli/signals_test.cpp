#include <fcntl.h>
#include <sys/syscall.h>

#include <csignal>

#include "confined.hpp"
#include "program.hpp"

namespace pathcount::testing {
namespace {

TEST_CASE("a signal leaves no draft, even on a file system without unnamed files") {
  const Scratch files;
  const std::string path = files.write("out", "old");
  on_own_thread([&] {
    REQUIRE(make_fail(SYS_openat, EOPNOTSUPP, O_TMPFILE));
    Program program({"cycles", "-", "-o", path});
    // It is more than a pipe holds, so the command has started to read.
    std::string edges;
    while (edges.size() < 1 << 18) edges += "1 2\n";
    program.send(edges);
    CHECK(files.file_count() == 2);
    program.signal(SIGTERM);
    CHECK(program.wait().status == -SIGTERM);
    CHECK(files.file_count() == 1);
    CHECK(files.read("out") == "old");

    CHECK(run({"cycles", "-", "-o", path, "--output-format", "orca"}, "1 2\n2 3\n").status == 0);
    CHECK(files.file_count() == 1);
    CHECK(files.read("out") == "0\n0\n");
  });
}

}  // namespace
}  // namespace pathcount::testing
