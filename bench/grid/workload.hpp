// Seeded grid workloads. Half of the operations are updates, with constants from -1000 to 1000.
#pragma once

#include <algorithm>
#include <pathcount/errors.hpp>
#include <pathcount/grid.hpp>
#include <random>
#include <string>
#include <utility>

namespace pathcount::bench {

/// Queries are boxes with random corners. The shape of the updates is one of
///   random    the same: large boxes that often bury one another
///   small     sides up to a hundredth of the grid's
///   trellis   thin stripes across the whole grid, whose crossings all stay visible
///   static    the same stripes, all before the first query
///   curtain   static: high thin columns by the first update named, then low rows by the last
///   shred     wide stripes for add, and thin ones for the other updates
///   segments  thin in one dimension, with random ends in the others
///   sliding   boxes half as long as the grid that slide along the diagonal
///   undone    random boxes, each followed by its negative
///   mixed     stripes, with one small box in ten
///   diagonal  boxes that creep along the diagonal in order
///   nested    boxes that shrink towards the centre
class Workload {
 public:
  static constexpr std::int64_t side = 1'000'000'000;

  Workload(std::string shape, std::int64_t count, std::size_t dimensions, GridOptions mix)
      : shape_(std::move(shape)), count_(count), dimensions_(dimensions), mix_(std::move(mix)) {}

  GridOperation next() {
    GridOperation operation;
    ++made_;
    const bool is_static = shape_ == "static" || shape_ == "curtain";
    if (is_static ? 2 * made_ > count_ : below(2) == 0) {
      operation.kind = mix_.queries[below(std::ssize(mix_.queries))];
      for (std::size_t i = 0; i < dimensions_; ++i) operation.box.push_back(anywhere());
      return operation;
    }
    operation.kind = mix_.updates[below(std::ssize(mix_.updates))];
    operation.constant = below(2001) - 1000;
    if (shape_ == "curtain") return curtain_update();
    operation.box = update_box(operation.kind == decltype(operation.kind){Update::add});
    if (shape_ != "undone") return operation;
    if (!to_undo_) return *(to_undo_ = operation);
    to_undo_->constant = -to_undo_->constant;
    return *std::exchange(to_undo_, std::nullopt);
  }

 private:
  std::int64_t below(std::int64_t limit) {
    return static_cast<std::int64_t>(engine_() % static_cast<std::uint64_t>(limit));
  }

  Range anywhere() {
    const std::int64_t a = below(side);
    const std::int64_t b = below(side);
    return {std::min(a, b), std::max(a, b) + 1};
  }

  Range at_most(std::int64_t length) {
    const std::int64_t lo = below(side - length + 1);
    return {lo, lo + 1 + below(length)};
  }

  GridOperation curtain_update() {
    Grid::Box box(dimensions_, {0, side});
    const std::int64_t rows = count_ / 4 + 1;
    if (made_ < rows) {
      box.front() = at_most(std::max<std::int64_t>(side / count_, 1));
      return {mix_.updates.front(), box, 1001 + below(1000)};
    }
    // A large prime step visits the rows in a scattered order.
    const std::int64_t row = made_ * 1'000'003 % rows;
    box.back() = {row * side / rows, (row + 1) * side / rows};
    return {mix_.updates.back(), box, 1 + below(1000)};
  }

  Grid::Box update_box(bool is_add) {
    Grid::Box box(dimensions_, {0, side});
    const std::int64_t step = std::max<std::int64_t>(side / (count_ + 100), 1);
    if (shape_ == "segments") std::generate(box.begin(), box.end(), [&] { return anywhere(); });
    if (shape_ == "trellis" || shape_ == "static" || shape_ == "shred" || shape_ == "segments" ||
        (shape_ == "mixed" && below(10) != 0)) {
      const Range stripe = shape_ == "shred" && is_add ? anywhere() : at_most(step);
      box[below(std::ssize(box))] = stripe;
      return box;
    }
    for (Range& range : box) {
      if (shape_ == "sliding") {
        range = {made_ * step / 2, made_ * step / 2 + side / 2};
      } else if (shape_ == "random" || shape_ == "undone") {
        range = anywhere();
      } else if (shape_ == "small" || shape_ == "mixed") {
        range = at_most(side / 100);
      } else if (shape_ == "diagonal") {
        range = {made_ * step, made_ * step + 1 + below(100 * step)};
      } else if (shape_ == "nested") {
        range = {made_ * step / 2, side - made_ * step / 2};
      } else {
        throw InputError("there is no shape " + shape_);
      }
    }
    return box;
  }

  std::string shape_;
  std::int64_t count_;
  std::size_t dimensions_;
  GridOptions mix_;
  std::int64_t made_ = 0;
  std::optional<GridOperation> to_undo_;
  std::mt19937_64 engine_{1};
};

}  // namespace pathcount::bench
