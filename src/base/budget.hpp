// How the library draws from a MemoryBudget.
//
// Each thread has a current budget, and parallel loops hand it on to their workers. Every Buffer
// counts against the budget that was current when it was made. Other memory needs a MemoryShare.
#pragma once

#include <memory>
#include <pathcount/memory_budget.hpp>
#include <pathcount/run_options.hpp>
#include <string>

namespace pathcount {

/// `run`, with a budget of its own if it shares none. An object that keeps its options keeps these.
[[nodiscard]] RunOptions budgeted(RunOptions run);

/// Makes a budget current on this thread while it lives. run_job opens one.
class BudgetScope {
 public:
  explicit BudgetScope(std::shared_ptr<MemoryBudget> budget);
  BudgetScope(const BudgetScope&) = delete;
  BudgetScope& operator=(const BudgetScope&) = delete;
  ~BudgetScope();

 private:
  std::shared_ptr<MemoryBudget> budget_;
  const std::shared_ptr<MemoryBudget>* outer_;
};

/// Null outside any scope.
[[nodiscard]] const std::shared_ptr<MemoryBudget>& current_budget();

/// What the current budget has left. Outside any scope there is no limit.
[[nodiscard]] std::size_t spare_memory();

/// A share of the current budget.
[[nodiscard]] inline MemoryShare hold_memory(std::size_t bytes = 0) {
  return MemoryShare(current_budget(), bytes);
}

/// Throws MemoryLimitError, which names `what`, unless the current budget has `bytes` left.
void require_spare(double bytes, std::string_view what);

/// Such as "1.5 GiB".
[[nodiscard]] std::string format_bytes(double bytes);

}  // namespace pathcount
