// Room for many results, drawn from the job's budget. It is first touched by the threads that
// count.
#pragma once

#include <cstddef>
#include <span>

#include "job.hpp"

namespace pathcount::cli {

template <class T>
class ResultArray {
 public:
  ResultArray(Job& job, std::size_t size)
      : budget_(job.budget()),
        values_(static_cast<T*>(budget_.allocate(size * sizeof(T), alignof(T))), size) {}
  ResultArray(const ResultArray&) = delete;
  ResultArray& operator=(const ResultArray&) = delete;
  ~ResultArray() { budget_.deallocate(values_.data(), values_.size_bytes(), alignof(T)); }

  [[nodiscard]] std::span<T> span() { return values_; }

 private:
  MemoryBudget& budget_;
  std::span<T> values_;
};

}  // namespace pathcount::cli
