// ArrayIndex against Mo's algorithm, on random values and ranges. Times include all preparation.
//
//   bench_arrays [inversions|equal [VALUES [RANGES [DISTINCT [THREADS [WAY...]]]]]]
//
// The ways are auto, direct and reduction, which ask in one batch, and online and direct-online,
// which ask one range at a time with no hint of how many will come. The peak is the process's so
// far.
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <pathcount/array_index.hpp>
#include <random>
#include <string>
#include <vector>

namespace {

using namespace pathcount;
using Numbers = std::vector<std::int64_t>;

/// The inversions in a window that moves by one value at a time, from a Fenwick tree.
class InversionWindow {
 public:
  explicit InversionWindow(std::size_t ranks) : tree_(ranks + 1) {}

  /// The pairs that a value outside the window makes with those inside.
  [[nodiscard]] int before(int rank) const { return below(rank); }
  [[nodiscard]] int after(int rank) const { return size_ - below(rank + 1); }

  void change(int rank, int by) {
    size_ += by;
    for (std::size_t node = rank + 1; node < tree_.size(); node += node & -node) tree_[node] += by;
  }

 private:
  [[nodiscard]] int below(int rank) const {
    int sum = 0;
    for (; rank != 0; rank &= rank - 1) sum += tree_[rank];
    return sum;
  }

  std::vector<int> tree_;
  int size_ = 0;
};

/// Equal pairs need only a counter for each value.
class EqualWindow {
 public:
  explicit EqualWindow(std::size_t ranks) : counts_(ranks) {}

  [[nodiscard]] int before(int rank) const { return counts_[rank]; }
  [[nodiscard]] int after(int rank) const { return counts_[rank]; }
  void change(int rank, int by) { counts_[rank] += by; }

 private:
  std::vector<int> counts_;
};

/// With blocks of n / sqrt(q / 2), the best for random ranges, and alternating sweeps.
template <class Window>
Numbers by_mo(const Numbers& values, const std::vector<Range>& ranges) {
  Numbers distinct = values;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  std::vector<int> ranks(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    ranks[i] = std::lower_bound(distinct.begin(), distinct.end(), values[i]) - distinct.begin();
  }
  const auto block = static_cast<std::int64_t>(values.size() / std::sqrt(ranges.size() / 2.0)) + 1;
  std::vector<std::pair<std::int64_t, std::size_t>> order(ranges.size());
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    const std::int64_t strip = ranges[k].lo / block;
    order[k] = {(strip << 33) + (strip % 2 == 0 ? ranges[k].hi : -ranges[k].hi), k};
  }
  std::sort(order.begin(), order.end());

  Numbers answers(ranges.size());
  Window window(distinct.size());
  std::int64_t lo = 0, hi = 0, pairs = 0;
  for (const auto& [key, k] : order) {
    for (; lo > ranges[k].lo; window.change(ranks[--lo], 1)) pairs += window.before(ranks[lo - 1]);
    for (; hi < ranges[k].hi; window.change(ranks[hi++], 1)) pairs += window.after(ranks[hi]);
    for (; lo < ranges[k].lo; pairs -= window.before(ranks[lo++])) window.change(ranks[lo], -1);
    for (; hi > ranges[k].hi; pairs -= window.after(ranks[--hi])) window.change(ranks[hi - 1], -1);
    answers[k] = pairs;
  }
  return answers;
}

Numbers by_index(Pairs pairs, const Numbers& values, const std::vector<Range>& ranges,
                 const std::string& way, unsigned threads) {
  const ArrayMethod method = way.starts_with("direct") ? ArrayMethod::direct
                             : way == "reduction"      ? ArrayMethod::reduction
                                                       : ArrayMethod::automatic;
  const ArrayIndex index(pairs, values, {method, {.threads = threads}});
  if (!way.ends_with("online")) return index.count(ranges);
  Numbers answers(ranges.size());
  for (std::size_t k = 0; k < ranges.size(); ++k) answers[k] = index.count(ranges[k]);
  return answers;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto number = [&](std::size_t place, std::size_t fallback) {
    return place < words.size() ? std::stoull(words[place]) : fallback;
  };
  const Pairs pairs = !words.empty() && words[0] == "equal" ? Pairs::equal : Pairs::inversions;
  Numbers values(number(1, 100'000));
  std::vector<Range> ranges(number(2, 100'000));
  const std::uint64_t distinct = number(3, 1'000'000'000);
  const auto threads = static_cast<unsigned>(number(4, 0));
  std::vector<std::string> ways{"auto", "online"};
  if (words.size() > 5) ways.assign(words.begin() + 5, words.end());
  ways.insert(ways.begin(), "mo");

  std::mt19937_64 random(1);
  for (std::int64_t& value : values) value = static_cast<std::int64_t>(random() % distinct);
  const auto index = [&] { return static_cast<std::int64_t>(random() % (values.size() + 1)); };
  for (Range& range : ranges) {
    range = {index(), index()};
    if (range.lo > range.hi) std::swap(range.lo, range.hi);
  }

  const auto mo = pairs == Pairs::equal ? by_mo<EqualWindow> : by_mo<InversionWindow>;
  Numbers expected;
  double baseline = 0;
  std::printf("%-14s %8s %10s %9s\n", "way", "seconds", "speed / Mo", "peak MiB");
  for (const std::string& way : ways) {
    const auto start = std::chrono::steady_clock::now();
    const Numbers answers =
        way == "mo" ? mo(values, ranges) : by_index(pairs, values, ranges, way, threads);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (way == "mo") expected = answers, baseline = taken.count();
    if (answers != expected) {
      std::fprintf(stderr, "%s disagrees with Mo's algorithm\n", way.c_str());
      return 1;
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("%-14s %8.3f %10.2f %9ld\n", way.c_str(), taken.count(), baseline / taken.count(),
                usage.ru_maxrss / 1024);
  }
}
