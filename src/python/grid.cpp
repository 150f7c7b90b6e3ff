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

/// A Grid that Python's threads take turns on.
class SharedGrid {
 public:
  /// `numbers` are the sides if `point_dimensions` is 0, and otherwise the points' coordinates.
  SharedGrid(const py::buffer& numbers, std::size_t point_dimensions, const py::list& operations,
             const Options& options) {
    const std::stop_source stop;
    GridOptions chosen{{}, {}, parse_grid_method(std::get<0>(options)), run_options(options, stop)};
    for (const py::handle operation : operations) {
      if (const int code = operation.cast<int>(); code < first_query) {
        chosen.updates.push_back(static_cast<Update>(code));
      } else {
        chosen.queries.push_back(static_cast<Query>(code - first_query));
      }
    }
    const auto values = to_vector<std::int64_t>(numbers);
    run_job(stop, point_dimensions == 0, [&] {
      grid_ = std::make_unique<Grid>(point_dimensions == 0
                                         ? Grid(values, chosen)
                                         : Grid::on_points(point_dimensions, values, chosen));
    });
  }

  [[nodiscard]] py::object bounds() const { return to_view(grid_->bounds(), "q"); }

  py::object apply(int code, const py::buffer& ends, std::int64_t constant) {
    const auto box = to_vector<Range>(ends);
    const bool is_update = code < first_query;
    // Starting a thread costs more than most operations do. The long ones follow other long ones,
    // or are queries that must catch up with many updates.
    const bool quick =
        last_took_ < std::chrono::milliseconds(1) && (is_update || updates_since_query_ < 100);
    updates_since_query_ = is_update ? updates_since_query_ + 1 : 0;
    last_took_ = Clock::duration::max();  // in case it is interrupted

    const std::stop_source stop;
    std::optional<Int128> answer;
    Clock::duration took{};
    run_job(stop, quick, [&] {
      const std::lock_guard turn(mutex_);
      const auto start = Clock::now();
      grid_->set_stop(stop.get_token());
      if (is_update) {
        grid_->update(static_cast<Update>(code), box, constant);
      } else {
        answer = grid_->query(static_cast<Query>(code - first_query), box);
      }
      took = Clock::now() - start;
    });
    last_took_ = took;
    return answer ? to_int(*answer) : py::none();
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  std::unique_ptr<Grid> grid_;
  // The GIL guards these.
  Clock::duration last_took_ = Clock::duration::max();
  std::size_t updates_since_query_ = 0;
};

}  // namespace

void bind_grid(py::module_& module) {
  py::class_<SharedGrid>(module, "Grid", py::module_local())
      .def(py::init<const py::buffer&, std::size_t, const py::list&, const Options&>())
      .def("bounds", &SharedGrid::bounds)
      .def("apply", &SharedGrid::apply);
}

}  // namespace pathcount::python
