// The integers in which one graph's walks of one length are counted.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "walks/index/counter.hpp"

namespace pathcount::walks {

/// Upper bounds on sums of magnitudes.
struct Bounds {
  double weight;       ///< of one edge
  double strength;     ///< of the edges at one vertex
  double two_walks;    ///< between one pair
  double three_walks;  ///< between one pair
};

class Arithmetic {
 public:
  /// Reads the weights, if there are any, in parallel.
  Arithmetic(const Lists& lists, Length length);

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  /// Of the ring, in bytes.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// How many times each table is built and each query answered.
  [[nodiscard]] std::size_t copies() const { return 1 + residues_.size(); }
  /// What this object holds.
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] std::string describe() const;

  /// Turns counters modulo the ring into one that is exact or throws OverflowError. Calls `make`
  /// once for each copy. The result must not outlive this object.
  [[nodiscard]] std::unique_ptr<Counter> exact_counter(
      const std::function<std::unique_ptr<Counter>(const Lists&)>& make) const;

 private:
  Lists lists_;
  Bounds bounds_{};
  std::size_t width_ = 4;
  std::vector<Buffer<std::int64_t>> residues_;  ///< the weights modulo each check's modulus
};

}  // namespace pathcount::walks
