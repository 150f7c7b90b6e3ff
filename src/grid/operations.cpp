// The operations of a grid that are made of others: argmax, argmin and batches.
#include "base/bisect.hpp"
#include "base/pages.hpp"
#include "base/run.hpp"
#include "grid/checked_grid.hpp"
#include "grid/offline/offline.hpp"

namespace pathcount::grid {

GridAnswer CheckedGrid::answer(Query kind, BoxView box) {
  GridAnswer answer{query(kind, box)};
  if (kind == without_place(kind) || !answer.value) return answer;
  // Each coordinate in turn is the end of the shortest prefix that still has the value.
  Box rest = intersect(box, bounds_);
  for (std::size_t i = 0; i < rest.size(); ++i) {
    const std::int64_t lo = rest[i].lo;
    const auto has_value = [&](std::size_t last) {
      const Range prefix = Range::inclusive(lo, lo + static_cast<std::int64_t>(last));
      return query(kind, rest.with(i, prefix)) == answer.value;
    };
    const std::size_t offset =
        first_where(0, static_cast<std::size_t>(rest[i].size() - 1), has_value);
    answer.cell.push_back(lo + static_cast<std::int64_t>(offset));
    rest[i] = Range::inclusive(answer.cell.back(), answer.cell.back());
  }
  return answer;
}

std::size_t CheckedGrid::count_safe(std::span<const GridOperation> operations) const {
  Limits limits = limits_;
  const auto is_safe = [&](const GridOperation& operation) {
    const auto& [kind, box, constant] = operation;
    const auto is_reversed = [](Range side) { return side.lo > side.hi; };
    if (box.size() != bounds_.size() || !covers(bounds_, box) ||
        std::any_of(box.begin(), box.end(), is_reversed)) {
      return false;
    }
    if (const auto* asked = std::get_if<Query>(&kind)) {
      return job_.queries.has(without_place(*asked)) &&
             (*asked != Query::sum || limits.fit_sum(box));
    }
    const Update update = std::get<Update>(kind);
    const bool shifts = update == Update::add;
    const Int128 least = Int128{constant} + (shifts ? limits.low : 0);
    const Int128 most = Int128{constant} + (shifts ? limits.high : 0);
    if (!declared_.has(update) || (update != Update::chmax && least < -max_value) ||
        (update != Update::chmin && most > max_value)) {
      return false;
    }
    limits.widen(update, constant, covers(box, bounds_));
    return true;
  };
  std::size_t count = 0;
  while (count < operations.size() && is_safe(operations[count])) ++count;
  return count;
}

void CheckedGrid::run(std::span<const GridOperation> operations, std::vector<GridAnswer>& answers,
                      std::size_t& done) {
  done = 0;
  const auto is_query = [](const GridOperation& operation) { return operation.kind.index() == 1; };
  const std::size_t needed =
      answers.size() + std::count_if(operations.begin(), operations.end(), is_query);
  if (needed > answers.capacity()) {
    answers.reserve(std::max(needed, 2 * answers.size()));
    const std::size_t bytes = needed * sizeof(GridAnswer);
    if (bytes >= 2 * huge_page) prefer_huge_pages(answers.data(), bytes);
  }
  const bool may_preview = !parts_->points && parts_->values.empty() &&
                           (method_ == GridMethod::automatic || method_ == GridMethod::reduction);
  Progress progress(run_, operations.size());
  const MemoryMeter::Scope scope(meter_);
  while (done < operations.size()) {
    const auto rest = operations.subspan(done);
    const auto safe = rest.first(may_preview ? count_safe(rest) : 0);
    const Preview preview = answer_offline(job_, Script(parts_->history, safe, bounds_));
    // The one after the safe operations is checked on true values, and may be refused.
    for (std::size_t i = 0; i <= safe.size() && i < rest.size(); ++i) {
      const auto& [kind, box, constant] = rest[i];
      if (const auto* change = std::get_if<Update>(&kind)) {
        update(*change, box, constant);
      } else if (i < safe.size() && preview.answered.has(std::get<Query>(kind)) && check_box(box)) {
        answers.push_back({static_cast<Int128>(preview.answers[i])});
        ++answered_offline_;
      } else {
        answers.push_back(answer(std::get<Query>(kind), box));
      }
      ++done;
      progress.advance(1);
    }
  }
}

}  // namespace pathcount::grid
