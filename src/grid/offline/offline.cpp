#include "grid/offline/offline.hpp"

#include "base/run.hpp"

namespace pathcount::grid {

Preview answer_offline(const Job& job, const Script& script) {
  // Each route starts from the first update, so the batch must be a fair share of the script.
  constexpr std::size_t longest_past = 16;
  if (job.dimensions() > 2 || script.batch_size() < 4 * job.tuning.scan_size ||
      script.size() > longest_past * script.batch_size()) {
    return {};
  }
  Job seen = job.narrowed({}, {});
  UnionCheck unions;
  std::size_t queries = 0;
  const Queries wanted =
      job.dimensions() == 1 ? Queries{Query::sum, Query::max, Query::min} : Queries{Query::sum};
  script.for_each(wanted, [&](const Script::Step& step) {
    if (step.query) {
      seen.queries.insert(*step.query);
      ++queries;
    } else {
      seen.updates.insert(step.update);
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
