// The two loops of numbering a caller's vertices that are too slow in Python.
#include <algorithm>
#include <bit>
#include <pathcount/graph.hpp>

#include "bindings.hpp"

namespace pathcount::python {
namespace {

/// Takes a new reference from `call`, which may run Python code. Null if it gives none.
template <class Call>
py::object result_of(const Call& call) {
  auto result = py::reinterpret_steal<py::object>(outliving_python(call));
  if (!result && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return result;
}

template <class Visit>
void for_each_item(const py::object& iterable, const Visit& visit) {
  const py::object items = result_of([&] { return PyObject_GetIter(iterable.ptr()); });
  while (const py::object item = result_of([&] { return PyIter_Next(items.ptr()); })) visit(item);
}

/// `numbers` is a dict, or None if each label equals its number.
Vertex number_of(const py::object& label, const py::object& numbers) {
  if (numbers.is_none()) return py::int_(label);
  const py::object number =
      result_of([&] { return Py_XNewRef(PyDict_GetItemWithError(numbers.ptr(), label.ptr())); });
  if (!number) throw InputError("an edge leads to a node that the graph lacks");
  return static_cast<Vertex>(PyLong_AsLong(number.ptr()));
}

/// The edges of networkx's G.adjacency() in the order of G.edges(). This loop is most of the cost
/// of a call on a networkx graph.
py::object number_adjacency(const py::object& adjacency, const py::object& numbers, bool directed) {
  std::vector<Edge> edges;
  Vertex u = 0;
  for_each_item(adjacency, [&](const py::object& entry) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    for_each_item(py::reinterpret_borrow<py::sequence>(entry)[1], [&](const py::object& label) {
      const Vertex v = number_of(label, numbers);
      if (directed || u <= v) edges.push_back({u, v});
    });
    ++u;
  });
  return to_view(std::move(edges), "I");
}

std::vector<Vertex> rank_by_sorting(std::span<Vertex> ends) {
  std::vector<Vertex> used(ends.begin(), ends.end());
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (Vertex& end : ends) end = std::lower_bound(used.begin(), used.end(), end) - used.begin();
  return used;
}

std::vector<Vertex> rank_by_marking(std::span<Vertex> ends, std::size_t vertex_count) {
  struct Word {
    std::uint32_t marks = 0;
    Vertex marks_before = 0;
  };
  std::vector<Word> words(vertex_count / 32 + 1);
  for (const Vertex end : ends) words[end / 32].marks |= 1U << end % 32;
  std::vector<Vertex> used;
  for (Vertex i = 0; i < words.size(); ++i) {
    words[i].marks_before = used.size();
    for (std::uint32_t rest = words[i].marks; rest != 0; rest &= rest - 1) {
      used.push_back(32 * i + std::countr_zero(rest));
    }
  }
  for (Vertex& end : ends) {
    const Word word = words[end / 32];
    end = word.marks_before + std::popcount(word.marks & ((1U << end % 32) - 1));
  }
  return used;
}

/// Replaces each of `ends`, which are below `vertex_count`, by its rank among the distinct ones,
/// and returns those. Either way takes at most 4 more bytes an end.
py::object rank_ends(const py::buffer& ends, std::size_t vertex_count) {
  const py::buffer_info buffer = ends.request(true);
  const std::span numbers(static_cast<Vertex*>(buffer.ptr), Items<Vertex>(ends).span().size());
  std::vector<Vertex> used;
  run_job(std::stop_source(), true, [&] {
    used = vertex_count / 16 > numbers.size() ? rank_by_sorting(numbers)
                                              : rank_by_marking(numbers, vertex_count);
  });
  return to_view(std::move(used), "I");
}

}  // namespace

void bind_numbering(py::module_& module) {
  module.def("number_adjacency", number_adjacency);
  module.def("rank_ends", rank_ends);
}

}  // namespace pathcount::python
