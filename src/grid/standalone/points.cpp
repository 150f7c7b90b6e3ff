#include "grid/standalone/points.hpp"

#include <numeric>

#include "base/run.hpp"

namespace pathcount::grid {
namespace {

class KdTree final : public Solver {
 public:
  KdTree(const Job& job, const PointTree& points) : points_(points) {
    Job line = job;
    line.bounds = Box(std::array{Range{0, points.size()}});
    line_ = make_solver(GridMethod::lines, line);
  }

  void update(Update kind, BoxView box, std::int64_t constant) override {
    points_.find(box, intervals_);
    for (const Range& interval : intervals_) line_->update(kind, {&interval, 1}, constant);
  }

  Int128 query(Query kind, BoxView box) override {
    points_.find(box, intervals_);
    Int128 result = line_->query(kind, {intervals_.data(), 1});
    for (const Range& interval : std::span(intervals_).subspan(1)) {
      const Int128 part = line_->query(kind, {&interval, 1});
      result = kind == Query::sum   ? result + part
               : kind == Query::max ? std::max(result, part)
                                    : std::min(result, part);
    }
    return result;
  }

  [[nodiscard]] std::string describe() const override {
    return concat("kd-tree: ", points_.size(), " points on ", line_->describe());
  }

 private:
  const PointTree& points_;
  SolverPointer line_;
  Vector<Range> intervals_;
};

}  // namespace

PointTree::PointTree(std::size_t dimensions, std::span<const std::int64_t> coordinates,
                     const RunOptions& run)
    : dimensions_(dimensions), size_(to_id(coordinates.size() / dimensions)) {
  if (coordinates.size() % dimensions != 0) {
    throw InputError(concat(coordinates.size(), " coordinates do not make whole points of ",
                            dimensions, " dimensions"));
  }
  for (const std::int64_t x : coordinates) {
    if (x < -Grid::max_side || x > Grid::max_side) {
      throw InputError(concat("the coordinate ", x, " is more than 10^18 in size"));
    }
  }
  boxes_.resize(std::max<std::int64_t>(2 * size_ - 1, 1) * dimensions);
  Vector<std::uint32_t> points(size_);
  std::iota(points.begin(), points.end(), 0);
  if (size_ != 0) build(0, 0, points, coordinates, run);
}

void PointTree::build(std::size_t node, std::size_t depth, std::span<std::uint32_t> points,
                      std::span<const std::int64_t> coordinates, const RunOptions& run) {
  check_stop(run);
  const auto coordinate = [&](std::uint32_t point, std::size_t i) {
    return coordinates[point * dimensions_ + i];
  };
  Range* box = &boxes_[node * dimensions_];
  if (points.size() == 1) {
    for (std::size_t i = 0; i < dimensions_; ++i) {
      box[i] = {coordinate(points[0], i), coordinate(points[0], i) + 1};
    }
    return;
  }
  const std::size_t half = points.size() / 2;
  const std::size_t axis = depth % dimensions_;
  std::nth_element(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(half), points.end(),
                   [&](std::uint32_t a, std::uint32_t b) {
                     return std::pair(coordinate(a, axis), a) < std::pair(coordinate(b, axis), b);
                   });
  build(node + 1, depth + 1, points.first(half), coordinates, run);
  build(node + 2 * half, depth + 1, points.subspan(half), coordinates, run);
  for (std::size_t i = 0; i < dimensions_; ++i) {
    const Range lower = node_box(node + 1)[i];
    const Range upper = node_box(node + 2 * half)[i];
    box[i] = {std::min(lower.lo, upper.lo), std::max(lower.hi, upper.hi)};
  }
}

bool PointTree::has_point_in(std::size_t node, std::size_t count, BoxView box) const {
  if (!meets(box, node_box(node))) return false;
  const std::size_t half = count / 2;
  return covers(box, node_box(node)) || has_point_in(node + 1, half, box) ||
         has_point_in(node + 2 * half, count - half, box);
}

void PointTree::find(BoxView box, Vector<Range>& intervals) const {
  intervals.clear();
  if (size_ != 0) find(0, {0, size_}, box, intervals);
}

void PointTree::find(std::size_t node, Range points, BoxView box, Vector<Range>& intervals) const {
  if (!meets(box, node_box(node))) return;
  if (!covers(box, node_box(node))) {
    const std::int64_t half = points.size() / 2;
    find(node + 1, {points.lo, points.lo + half}, box, intervals);
    find(node + 2 * half, {points.lo + half, points.hi}, box, intervals);
  } else if (!intervals.empty() && intervals.back().hi == points.lo) {
    intervals.back().hi = points.hi;
  } else {
    intervals.push_back(points);
  }
}

SolverPointer make_kd_tree(const Job& job, const PointTree& points) {
  return std::make_unique<KdTree>(job, points);
}

}  // namespace pathcount::grid
