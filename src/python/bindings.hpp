// What the parts of pathcount._core share. That module speaks only in vertex numbers and flat
// buffers; the Python files beside it translate to and from the caller's terms.
#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <pathcount/errors.hpp>
#include <pathcount/integer.hpp>
#include <pathcount/run_options.hpp>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace pathcount::python {

namespace py = pybind11;

/// The method's name, threads and memory.
using Options = std::tuple<std::string, unsigned, std::size_t>;

RunOptions run_options(const Options& options, const std::stop_source& stop);

/// Runs `job` without the GIL. Unless it is `quick`, it gets its own thread while this one watches
/// for signals: if a handler raises, a stop is requested, and the handler's exception is thrown.
void run_job(const std::stop_source& stop, bool quick, const std::function<void()>& job);

/// An index keeps one stop token for life, so one that was interrupted is replaced by a new one.
template <class Index>
class Restarting {
 public:
  explicit Restarting(std::function<Index(const std::stop_source&)> make)
      : make_(std::move(make)), index_(make_(stop_)) {}

  /// As run_job.
  void ask(bool quick, const std::function<void(const Index&)>& question) {
    while (true) {
      if (stop_.stop_requested()) {
        const std::stop_source fresh;
        index_ = make_(fresh);
        stop_ = fresh;
      }
      const Index index = index_;  // the member may change once the GIL is released
      try {
        return run_job(stop_, quick, [&] { question(index); });
      } catch (const Cancelled&) {
        // It was another thread's question that was interrupted.
      }
    }
  }

 private:
  std::function<Index(const std::stop_source&)> make_;
  std::stop_source stop_;
  Index index_;
};

/// A contiguous buffer, seen as an array of T.
template <class T>
class Items {
 public:
  explicit Items(const py::buffer& buffer) : info_(buffer.request()) {
    if (!PyBuffer_IsContiguous(info_.view(), 'C') || info_.view()->len % sizeof(T) != 0) {
      throw py::value_error("the buffer is not a contiguous array of the right type");
    }
  }
  [[nodiscard]] std::span<const T> span() const {
    return {static_cast<const T*>(info_.ptr), info_.view()->len / sizeof(T)};
  }

 private:
  py::buffer_info info_;
};

/// A copy, as a memoryview with the struct module's `format`.
py::object to_view(std::span<const std::byte> bytes, const char* format);

template <class T>
py::object to_view(const std::vector<T>& values, const char* format) {
  return to_view(std::as_bytes(std::span(values)), format);
}

py::object to_int(Int128 value);

/// A memoryview if all of `values` fit 64 bits, and otherwise a list.
py::object to_integers(const std::vector<Int128>& values);

void bind_graphs(py::module_& module);
void bind_grid(py::module_& module);
void bind_ranges(py::module_& module);

}  // namespace pathcount::python
