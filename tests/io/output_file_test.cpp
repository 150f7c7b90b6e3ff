#include <sys/fsuid.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <pathcount/output.hpp>

#include "confined.hpp"
#include "scratch.hpp"
#include "testing.hpp"

namespace pathcount::testing {
namespace {

constexpr uid_t nobody = 65534;

struct stat status_of(const std::string& path) {
  struct stat status {};
  REQUIRE(::stat(path.c_str(), &status) == 0);
  return status;
}

/// Abandons one result, and then finishes another.
void check_replacing(const Scratch& files) {
  const std::size_t file_count = files.file_count();
  const std::string old = files.read("out");
  for (const bool finishes : {false, true}) {
    ResultWriter writer(files.path("out"));
    writer.write_total(7);
    writer.flush();
    CHECK(files.read("out") == old);
    if (finishes) writer.finish();
  }
  CHECK(files.read("out") == "7\n");
  CHECK(files.file_count() == file_count);
}

TEST_CASE("a file is written whole or not at all") {
  const Scratch files;
  const std::string path = files.write("out", "old");
  REQUIRE(::chmod(path.c_str(), 0640) == 0);
  std::filesystem::create_symlink("out", files.path("link"));
  {
    ResultWriter abandoned(path);
    abandoned.write_total(1);
    abandoned.flush();
    CHECK_THROWS_AS(ResultWriter(files.path("new"))
                        .write_vertices(VertexLabels(1), {}, "n", std::vector{1.0, 2.0}),
                    InputError);
  }
  CHECK(files.read("out") == "old");
  CHECK(files.file_count() == 2);

  ResultWriter writer(files.path("link"));
  writer.write_total(2);
  writer.finish();
  CHECK(files.read("out") == "2\n");
  CHECK(files.file_count() == 2);
  CHECK(std::filesystem::status(path).permissions() == std::filesystem::perms{0640});
  CHECK_THROWS_AS(writer.write_total(3), InputError);
  CHECK_THROWS_AS(ResultWriter(files.path("no/folder")), FileError);
}

TEST_CASE("a file keeps its owner, group and hard links") {
  const Scratch files;
  const std::string path = files.write("out", "a longer text");
  if (::geteuid() == 0) REQUIRE(::chown(path.c_str(), nobody, nobody - 1) == 0);
  const struct stat before = status_of(path);
  check_replacing(files);
  CHECK(status_of(path).st_uid == before.st_uid);
  CHECK(status_of(path).st_gid == before.st_gid);

  std::filesystem::create_hard_link(files.write("out", "a longer text"), files.path("twin"));
  check_replacing(files);
  CHECK(files.read("twin") == "7\n");
}

TEST_CASE("a file is replaced in a folder that cannot be written") {
  const Scratch files;
  REQUIRE(::chmod(files.write("out", "old").c_str(), 0666) == 0);
  REQUIRE(::chmod(files.path("").c_str(), 0555) == 0);
  on_own_thread([&] {
    ::setfsuid(nobody);  // root may write anywhere
    check_replacing(files);
    CHECK_THROWS_AS(ResultWriter(files.path("new")), FileError);
  });
  ::chmod(files.path("").c_str(), 0700);
}

TEST_CASE("a file is replaced that cannot be renamed over, as a mount point cannot") {
  const Scratch files;
  const ino_t before = status_of(files.write("out", "old")).st_ino;
  on_own_thread([&] {
#ifdef SYS_rename
    REQUIRE(make_fail(SYS_rename, EBUSY));
#endif
    REQUIRE(make_fail(SYS_renameat, EBUSY));
    check_replacing(files);
  });
  CHECK(status_of(files.path("out")).st_ino == before);
}

}  // namespace
}  // namespace pathcount::testing
