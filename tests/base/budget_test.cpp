#include "base/budget.hpp"

#include "base/buffer.hpp"
#include "base/parallel.hpp"
#include "base/run.hpp"
#include "testing.hpp"

namespace pathcount::testing {

TEST_CASE("buffers count against the job's budget on every thread, for as long as they live") {
  const auto budget = std::make_shared<MemoryBudget>(10'000);
  std::vector<Buffer<char>> buffers(12);
  run_job({.threads = 4, .budget = budget}, [&] {
    parallel_for(buffers.size(), 1,
                 [&](std::size_t i, std::size_t /*end*/) { buffers[i] = Buffer<char>(1000); });
    CHECK(spare_memory() == 0);
  });
  CHECK(budget->used() == 12'000);
  const Buffer<char> outside_the_job(500);
  buffers.resize(3);
  CHECK(budget->spare() == 7000);
  CHECK(budget->peak() == 12'000);
}

TEST_CASE("a share that is refused changes nothing, and names the user's figure") {
  const auto budget = std::make_shared<MemoryBudget>(2048);
  MemoryShare first(budget, 2000), second(budget);
  CHECK(second.try_resize(48));
  CHECK_FALSE(second.try_resize(49));
  CHECK_THROWS_WITH_AS(second.require(49, "the table"),
                       "the table needs more than the 2.0 KiB that --memory allows",
                       MemoryLimitError);
  CHECK(budget->used() == 2048);
  first = std::move(second);
  CHECK(budget->used() == 48);
  const std::pmr::vector<char> text(100, budget.get());
  CHECK(budget->used() == 148);
}

TEST_CASE("buffers that share pages never overlap, and reused memory is zeroed on request") {
  Random random(3);
  std::vector<Buffer<char>> buffers(24);
  std::size_t faults = 0;
  for (int round = 0; round < 400; ++round) {
    const auto which = static_cast<char>(random.below(buffers.size()));
    Buffer<char>& buffer = buffers[which];
    faults += buffer.size() - std::count(buffer.begin(), buffer.end(), which + 1);
    buffer = Buffer<char>::zeroed(random.below(std::size_t{5000} << random.below(11)));
    faults += buffer.size() - std::count(buffer.begin(), buffer.end(), 0);
    std::fill(buffer.begin(), buffer.end(), which + 1);
  }
  CHECK(faults == 0);
}

}  // namespace pathcount::testing
