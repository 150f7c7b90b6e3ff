#include <chrono>
#include <mutex>
#include <pathcount/grid.hpp>

#include "bindings.hpp"

namespace pathcount::python {
namespace {

template <class T>
std::vector<T> to_vector(const py::buffer& buffer) {
  const Items<T> items(buffer);
  return {items.span().begin(), items.span().end()};
}

/// Operations are numbered as the Update values and then the Query values.
constexpr int first_query = static_cast<int>(Update::chmax) + 1;

std::variant<Update, Query> kind_of(std::int64_t code) {
  if (code < first_query) return static_cast<Update>(code);
  return static_cast<Query>(code - first_query);
}

/// None, a number, or for argmax and argmin a number and a cell.
py::object to_answer(const GridAnswer& answer) {
  if (!answer.value) return py::none();
  if (answer.cell.empty()) return to_int(*answer.value);
  py::tuple cell(answer.cell.size());
  for (std::size_t i = 0; i < answer.cell.size(); ++i) cell[i] = answer.cell[i];
  return py::make_tuple(to_int(*answer.value), cell);
}

/// A Grid that Python's threads take turns on.
class SharedGrid {
 public:
  /// `numbers` are the half-open bounds if `point_dimensions` is 0, and otherwise the points'
  /// coordinates. `values` is None or a buffer.
  SharedGrid(const py::buffer& numbers, std::size_t point_dimensions, const py::object& values,
             bool inclusive, const py::list& operations, const Options& options)
      : inclusive_(inclusive) {
    const std::stop_source stop;
    GridOptions chosen{{}, {}, parse_grid_method(std::get<0>(options)), run_options(options, stop)};
    for (const py::handle operation : operations) {
      const auto kind = kind_of(operation.cast<int>());
      if (const auto* update = std::get_if<Update>(&kind)) {
        chosen.updates.push_back(*update);
      } else {
        chosen.queries.push_back(std::get<Query>(kind));
      }
    }
    const auto make = [&](bool quick, const auto& build) {
      run_job(stop, quick, [&] { grid_ = std::make_unique<Grid>(build()); });
    };
    if (point_dimensions != 0) {
      const auto coordinates = to_vector<std::int64_t>(numbers);
      make(false, [&] { return Grid::on_points(point_dimensions, coordinates, chosen); });
      return;
    }
    const auto bounds = to_vector<Range>(numbers);
    if (values.is_none()) {
      make(true, [&] { return Grid::within(bounds, chosen); });
    } else {
      const Items<std::int64_t> cells(values);
      make(false, [&] { return Grid::from_values(bounds, cells.span(), chosen); });
    }
  }

  [[nodiscard]] py::object bounds() const {
    Grid::Box box = grid_->bounds();
    for (Range& side : box) side.hi -= inclusive_ ? 1 : 0;
    return to_view(box, "q");
  }

  py::object apply(int code, const py::buffer& ends, std::int64_t constant) {
    const auto box = half_open(Items<Range>(ends).span());
    const auto kind = kind_of(code);
    const auto* update = std::get_if<Update>(&kind);
    // Starting a thread costs more than most operations do. The long ones follow other long ones,
    // or are queries that must catch up with many updates.
    const bool quick = last_took_ < std::chrono::milliseconds(1) &&
                       (update != nullptr || updates_since_query_ < 100);
    updates_since_query_ = update != nullptr ? updates_since_query_ + 1 : 0;
    GridAnswer answer;
    take_turn(quick, [&] {
      if (update != nullptr) return grid_->update(*update, box, constant);
      const Query query = std::get<Query>(kind);
      answer = query == Query::argmax   ? grid_->argmax(box)
               : query == Query::argmin ? grid_->argmin(box)
                                        : GridAnswer{grid_->query(query, box)};
    });
    return to_answer(answer);
  }

  /// Each row of `table` is a code, a constant and the ends of a box. If one fails, `done` gets its
  /// index.
  py::list run(const py::buffer& table, py::list done) {
    const Items<Range> pairs(table);
    const std::size_t width = 1 + grid_->dimensions();
    std::vector<GridOperation> operations;
    operations.reserve(pairs.span().size() / width);
    for (auto rest = pairs.span(); rest.size() >= width; rest = rest.subspan(width)) {
      operations.push_back(
          {kind_of(rest[0].lo), half_open(rest.subspan(1, width - 1)), rest[0].hi});
    }
    updates_since_query_ += operations.size();
    std::vector<GridAnswer> answers;
    std::size_t count = 0;
    try {
      take_turn(false, [&] { grid_->run(operations, answers, count); });
    } catch (const Error&) {
      done.append(count);
      throw;
    }
    py::list list;
    for (const GridAnswer& answer : answers) list.append(to_answer(answer));
    return list;
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// A reversed range stays so, to be refused.
  [[nodiscard]] Grid::Box half_open(std::span<const Range> ends) const {
    Grid::Box box(ends.begin(), ends.end());
    for (Range& side : box) {
      if (inclusive_ && side.lo <= side.hi && side.hi != INT64_MAX) ++side.hi;
    }
    return box;
  }

  void take_turn(bool quick, const std::function<void()>& work) {
    last_took_ = Clock::duration::max();  // in case it is interrupted
    const std::stop_source stop;
    Clock::duration took{};
    run_job(stop, quick, [&] {
      const std::lock_guard turn(mutex_);
      const auto start = Clock::now();
      grid_->set_stop(stop.get_token());
      work();
      took = Clock::now() - start;
    });
    last_took_ = took;
  }

  bool inclusive_;
  std::mutex mutex_;
  std::unique_ptr<Grid> grid_;
  // The GIL guards these.
  Clock::duration last_took_ = Clock::duration::max();
  std::size_t updates_since_query_ = 0;
};

}  // namespace

void bind_grid(py::module_& module) {
  py::class_<SharedGrid>(module, "Grid", py::module_local())
      .def(py::init<const py::buffer&, std::size_t, const py::object&, bool, const py::list&,
                    const Options&>())
      .def("bounds", &SharedGrid::bounds)
      .def("apply", &SharedGrid::apply)
      .def("run", &SharedGrid::run);
}

}  // namespace pathcount::python
