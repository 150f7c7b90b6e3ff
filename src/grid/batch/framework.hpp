// The batch framework: an online solver from a static one.
//
// Operations are taken k at a time. The overlay cuts the grid at the ends of a batch's boxes, so
// each update of the batch treats all of an overlay cell alike. A cell's aggregate is then the
// batch's composed updates applied to its initial value, the aggregate that it had when the batch
// began, and a static structure can give that. Cells sit in one lazy tree for each line. An initial
// value is looked up only when a query needs it, and never for a cell that has been overwritten.
#pragma once

#include <optional>

#include "grid/core/solver.hpp"

namespace pathcount::grid {

/// The grid as it was when a batch began. At first the overlay has one cell, numbered 0.
class InitialValues : public Metered {
 public:
  struct Cell {
    std::uint32_t number;
    Box box;
    Int128 value = 0;
  };

  InitialValues() = default;
  InitialValues(const InitialValues&) = delete;
  InitialValues& operator=(const InitialValues&) = delete;
  virtual ~InitialValues() = default;

  /// Fills in the values of distinct cells.
  virtual void evaluate(std::span<Cell> cells) = 0;

  /// Hears that a cell, whose side in `dimension` is `side`, is cut at `x`. The lower half keeps
  /// its number. Returns the number of the upper half.
  virtual std::uint32_t divide(std::uint32_t /*cell*/, std::size_t /*dimension*/, Range /*side*/,
                               std::int64_t /*x*/) {
    return 0;
  }

  /// Called once all the cells on a cut are divided. May ask for one more cut in that dimension.
  virtual std::optional<std::int64_t> finish_cut() { return std::nullopt; }
};

/// What one use of the framework adds to it.
class BatchMethod : public Metered {
 public:
  BatchMethod() = default;
  BatchMethod(const BatchMethod&) = delete;
  BatchMethod& operator=(const BatchMethod&) = delete;
  virtual ~BatchMethod() = default;

  /// The k for a batch that starts after so many updates. Its constant factor is measured.
  [[nodiscard]] virtual double batch_size(double updates) const = 0;
  /// `history` outlives the result, but grows.
  virtual std::unique_ptr<InitialValues> freeze(const History& history) = 0;
  [[nodiscard]] virtual std::string describe() const = 0;
};

/// For any updates with max, or for {add,set}/sum.
SolverPointer make_batches(const Job& job, std::unique_ptr<BatchMethod> method);

}  // namespace pathcount::grid
