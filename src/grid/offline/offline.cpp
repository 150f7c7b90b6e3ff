#include "grid/offline/offline.hpp"

#include "base/run.hpp"

namespace pathcount::grid {
namespace {

/// Whether sets soon cover nearly all corners of a sample of the updates. The adaptive partition
/// frees what is buried, so it then stays small and beats division.
bool buries_its_updates(const Script& script, std::size_t updates) {
  constexpr std::size_t samples = 64, longest_wait = 1024;
  if (updates < 8 * samples) return false;
  const std::size_t wait = std::min(longest_wait, updates / 4), stride = (updates - wait) / samples;
  struct Corner {
    std::int64_t x, y;
    std::size_t last_turn;
  };
  std::vector<Corner> watched;
  std::size_t turn = 0, buried = 0;
  script.for_each({}, [&](const Script::Step& step) {
    std::erase_if(watched, [&](const Corner& corner) { return corner.last_turn < turn; });
    buried += std::erase_if(watched, [&](const Corner& corner) {
      return step.update == Update::set && step.x.lo <= corner.x && corner.x < step.x.hi &&
             step.y.lo <= corner.y && corner.y < step.y.hi;
    });
    if (turn % stride == 0 && turn / stride < samples) {
      for (const std::int64_t x : {step.x.lo, step.x.hi - 1}) {
        for (const std::int64_t y : {step.y.lo, step.y.hi - 1}) {
          watched.push_back({x, y, turn + wait});
        }
      }
    }
    ++turn;
  });
  return 10 * buried >= 9 * (4 * samples);
}

}  // namespace

Preview answer_offline(const Job& job, const Script& script) {
  // Each route starts from the first update, so the batch must be a fair share of the script.
  constexpr std::size_t longest_past = 16;
  if (job.dimensions() > 2 || script.batch_size() < 4 * job.tuning.scan_size ||
      script.size() > longest_past * script.batch_size()) {
    return {};
  }
  Job seen = job.narrowed({}, {});
  UnionCheck unions;
  std::size_t queries = 0, updates = 0;
  const Queries wanted =
      job.dimensions() == 1 ? Queries{Query::sum, Query::max, Query::min} : Queries{Query::sum};
  script.for_each(wanted, [&](const Script::Step& step) {
    if (step.query) {
      seen.queries.insert(*step.query);
      ++queries;
    } else {
      seen.updates.insert(step.update);
      ++updates;
      unions.add(step.update, step.constant);
    }
  });
  if (queries == 0) return {};

  Preview preview{seen.queries, {}};
  const char* name = "flat trees over runs of equal cells";
  auto route = answer_on_runs;
  if (job.dimensions() == 2) {
    if (!seen.updates.within({Update::add, Update::set})) return {};
    if (!job.must_reduce && unions.favours_sweeps(queries, job.tuning)) return {};
    const bool only_adds = !job.must_reduce && seen.updates.within({Update::add});
    if (!job.must_reduce && !only_adds && buries_its_updates(script, updates)) return {};
    route = only_adds ? answer_by_time_halving : answer_by_division;
    name = only_adds ? "sweeps over halves of the script" : "division down to stripes";
  }
  explain(*job.run, seen.mix(), " is solved offline for ", queries, " queries, by ", name);
  try {
    preview.answers.resize(script.batch_size());
    route(seen, script, preview.answers);
  } catch (const MemoryLimitError&) {
    explain(*job.run, "memory ran out, so they are answered one at a time");
    return {};
  } catch (const OverflowError&) {
    // The method `reduction` has met its limit. One at a time, the error names its query.
    return {};
  }
  return preview;
}

}  // namespace pathcount::grid
