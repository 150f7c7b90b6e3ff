#include <pathcount/grid.hpp>

#include "grid/checked_grid.hpp"

namespace pathcount {
namespace {

std::optional<std::int64_t> narrow_extreme(const std::optional<Int128>& value) {
  if (!value) return std::nullopt;
  return static_cast<std::int64_t>(*value);
}

}  // namespace

class Grid::State : public grid::CheckedGrid {
 public:
  using CheckedGrid::CheckedGrid;
};

Grid::Grid(std::unique_ptr<State> state) : state_(std::move(state)) {}

Grid::Grid(const std::vector<std::int64_t>& sides, GridOptions options)
    : state_(std::make_unique<State>(grid::Cells{grid::bounds_of(sides)}, std::move(options))) {}

Grid Grid::within(const Box& bounds, GridOptions options) {
  return Grid(std::make_unique<State>(grid::Cells{bounds}, std::move(options)));
}

Grid Grid::from_values(const Box& bounds, std::span<const std::int64_t> values,
                       GridOptions options) {
  return Grid(
      std::make_unique<State>(grid::Cells{.bounds = bounds, .values = values}, std::move(options)));
}

Grid Grid::on_points(std::size_t dimensions, const std::vector<std::int64_t>& coordinates,
                     GridOptions options) {
  grid::require_dimensions(dimensions);
  return Grid(std::make_unique<State>(grid::Cells{.bounds = Box(dimensions), .points = coordinates},
                                      std::move(options)));
}

Grid::Grid(Grid&& other) noexcept = default;
Grid& Grid::operator=(Grid&& other) noexcept = default;
Grid::~Grid() = default;

std::size_t Grid::dimensions() const {
  return bounds().size();
}

const Grid::Box& Grid::bounds() const {
  return state_->bounds();
}

void Grid::update(Update kind, const Box& box, std::int64_t constant) {
  state_->update(kind, box, constant);
}

Int128 Grid::sum(const Box& box) {
  return query(Query::sum, box).value_or(0);
}

std::optional<std::int64_t> Grid::max(const Box& box) {
  return narrow_extreme(query(Query::max, box));
}

std::optional<std::int64_t> Grid::min(const Box& box) {
  return narrow_extreme(query(Query::min, box));
}

std::optional<Int128> Grid::query(Query kind, const Box& box) {
  return state_->query(kind, box);
}

GridAnswer Grid::argmax(const Box& box) {
  return state_->answer(Query::argmax, box);
}

GridAnswer Grid::argmin(const Box& box) {
  return state_->answer(Query::argmin, box);
}

std::vector<GridAnswer> Grid::run(std::span<const GridOperation> operations) {
  std::vector<GridAnswer> answers;
  std::size_t done = 0;
  run(operations, answers, done);
  return answers;
}

void Grid::run(std::span<const GridOperation> operations, std::vector<GridAnswer>& answers,
               std::size_t& done) {
  state_->run(operations, answers, done);
}

void Grid::set_stop(std::stop_token stop) {
  state_->set_stop(std::move(stop));
}

std::string Grid::describe() const {
  return state_->describe();
}

}  // namespace pathcount
