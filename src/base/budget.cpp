#include "base/budget.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

#include "base/machine.hpp"
#include "base/pages.hpp"
#include "base/run.hpp"

namespace pathcount {
namespace {

const std::shared_ptr<MemoryBudget> no_budget;
thread_local const std::shared_ptr<MemoryBudget>* scoped_budget = &no_budget;

void raise_to(std::atomic<std::size_t>& peak, std::size_t now) {
  std::size_t known = peak.load(std::memory_order_relaxed);
  while (known < now && !peak.compare_exchange_weak(known, now, std::memory_order_relaxed)) {
  }
}

}  // namespace

MemoryBudget::MemoryBudget(std::size_t bytes) : limit_(bytes) {
  if (bytes != 0) return;
  const MemoryLimit machine = memory_limit();
  limit_ = machine.bytes / 4 * 3;
  source_ = machine.source;
}

std::string MemoryBudget::describe() const {
  const std::string size = format_bytes(static_cast<double>(limit_));
  if (source_.empty()) return concat("the ", size, " that --memory allows");
  return concat("the default --memory of ", size, ", three quarters of what ", source_, " allows");
}

void MemoryBudget::take(std::size_t bytes) noexcept {
  raise_to(peak_, used_.fetch_add(bytes, std::memory_order_relaxed) + bytes);
}

bool MemoryBudget::take_if_spare(std::size_t bytes) noexcept {
  std::size_t before = used();
  do {
    if (before > limit_ || bytes > limit_ - before) return false;
  } while (!used_.compare_exchange_weak(before, before + bytes, std::memory_order_relaxed));
  raise_to(peak_, before + bytes);
  return true;
}

void MemoryBudget::give_back(std::size_t bytes) noexcept {
  used_.fetch_sub(bytes, std::memory_order_relaxed);
}

void* MemoryBudget::do_allocate(std::size_t bytes, std::size_t alignment) {
  if (alignment > 64) throw std::bad_alloc();
  void* block = allocate_block(bytes, false);
  take(resident_bytes(bytes));
  return block;
}

void MemoryBudget::do_deallocate(void* block, std::size_t bytes, std::size_t /*alignment*/) {
  release_block(block, bytes);
  give_back(resident_bytes(bytes));
}

bool MemoryBudget::do_is_equal(const memory_resource& other) const noexcept {
  return this == &other;
}

MemoryShare::MemoryShare(std::shared_ptr<MemoryBudget> budget, std::size_t bytes) noexcept
    : budget_(std::move(budget)) {
  resize(bytes);
}

MemoryShare::MemoryShare(MemoryShare&& other) noexcept
    : budget_(std::move(other.budget_)), bytes_(std::exchange(other.bytes_, 0)) {}

MemoryShare& MemoryShare::operator=(MemoryShare&& other) noexcept {
  MemoryShare taken(std::move(other));
  budget_.swap(taken.budget_);
  std::swap(bytes_, taken.bytes_);
  return *this;
}

MemoryShare::~MemoryShare() {
  resize(0);
}

void MemoryShare::resize(std::size_t bytes) noexcept {
  if (budget_ && bytes > bytes_) budget_->take(bytes - bytes_);
  if (budget_ && bytes < bytes_) budget_->give_back(bytes_ - bytes);
  bytes_ = bytes;
}

bool MemoryShare::try_resize(std::size_t bytes) noexcept {
  if (budget_ && bytes > bytes_) {
    if (!budget_->take_if_spare(bytes - bytes_)) return false;
    bytes_ = bytes;
  }
  resize(bytes);
  return true;
}

void MemoryShare::require(std::size_t bytes, std::string_view what) {
  if (try_resize(bytes)) return;
  throw MemoryLimitError(concat(what, " needs more than ", budget_->describe()));
}

RunOptions budgeted(RunOptions run) {
  if (!run.budget) run.budget = std::make_shared<MemoryBudget>(run.memory_bytes);
  return run;
}

BudgetScope::BudgetScope(std::shared_ptr<MemoryBudget> budget)
    : budget_(std::move(budget)), outer_(std::exchange(scoped_budget, &budget_)) {}

BudgetScope::~BudgetScope() {
  scoped_budget = outer_;
}

const std::shared_ptr<MemoryBudget>& current_budget() {
  return *scoped_budget;
}

std::size_t spare_memory() {
  return current_budget() ? current_budget()->spare() : SIZE_MAX;
}

void require_spare(double bytes, std::string_view what) {
  const auto& budget = current_budget();
  if (!budget || bytes <= static_cast<double>(budget->spare())) return;
  throw MemoryLimitError(concat(what, " would take the job to ",
                                format_bytes(bytes + static_cast<double>(budget->used())),
                                ", more than ", budget->describe()));
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f %s", unit == 0 ? 0 : 1, bytes, units[unit]);
  return text.data();
}

}  // namespace pathcount
