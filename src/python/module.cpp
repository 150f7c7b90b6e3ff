#include <algorithm>
#include <chrono>
#include <future>
#include <pathcount/errors.hpp>
#include <pathcount/version.hpp>

#include "bindings.hpp"

namespace pathcount::python {

RunOptions run_options(const Options& options, const std::stop_source& stop) {
  return {.threads = std::get<1>(options),
          .memory_bytes = std::get<2>(options),
          .stop = stop.get_token()};
}

void run_job(const std::stop_source& stop, bool quick, const std::function<void()>& job) {
  if (quick) {
    const py::gil_scoped_release released;
    return job();
  }
  auto done = std::async(std::launch::async, std::cref(job));
  const auto finishes_soon = [&] {
    const py::gil_scoped_release released;
    return done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!finishes_soon()) {
    if (PyErr_CheckSignals() == 0) continue;
    std::stop_source(stop).request_stop();
    while (!finishes_soon()) {
    }
    throw py::error_already_set();
  }
  done.get();
}

py::object to_view(std::span<const std::byte> bytes, const char* format) {
  const py::bytearray copy(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  return py::memoryview(copy).attr("cast")(format);
}

py::object to_int(Int128 value) {
  if (const auto low = static_cast<std::int64_t>(value); low == value) return py::int_(low);
  return py::int_(py::str(to_string(value)));
}

py::object to_integers(const std::vector<Int128>& values) {
  const std::vector<std::int64_t> narrow(values.begin(), values.end());
  if (std::equal(narrow.begin(), narrow.end(), values.begin())) return to_view(narrow, "q");
  py::list list;
  for (const Int128 value : values) list.append(to_int(value));
  return list;
}

PYBIND11_MODULE(_core, module) {
  module.attr("version") = version();
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is pybind11's
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      PyErr_SetString(PyExc_ValueError, error.what());
    } catch (const OverflowError& error) {
      PyErr_SetString(PyExc_OverflowError, error.what());
    } catch (const MemoryLimitError& error) {
      PyErr_SetString(PyExc_MemoryError, error.what());
    }
  });
  bind_graphs(module);
  bind_grid(module);
  bind_ranges(module);
}

}  // namespace pathcount::python
