#include <pathcount/array_index.hpp>

#include "bindings.hpp"

namespace pathcount::python {
namespace {

using Arrays = Restarting<ArrayIndex>;

Arrays make_arrays(bool equal, const py::buffer& values, const py::object& weights,
                   const Options& options, std::uint64_t expected_queries) {
  const std::string& name = std::get<0>(options);
  if (name != "auto" && name != "direct" && name != "reduction") {
    throw InputError("method must be 'auto', 'direct' or 'reduction', not '" + name + "'");
  }
  const ArrayMethod method = name == "auto"     ? ArrayMethod::automatic
                             : name == "direct" ? ArrayMethod::direct
                                                : ArrayMethod::reduction;
  const Pairs pairs = equal ? Pairs::equal : Pairs::inversions;
  return Arrays([=](const std::stop_source& stop) {
    const ArrayOptions chosen{method, run_options(options, stop)};
    const Items<std::int64_t> items(values);
    if (weights.is_none()) return ArrayIndex(pairs, items.span(), chosen, expected_queries);
    return ArrayIndex(pairs, items.span(), Items<std::int64_t>(weights).span(), chosen,
                      expected_queries);
  });
}

template <class Question>
py::object count_in_ranges(Arrays& arrays, const py::buffer& ends, bool one) {
  const Items<Question> questions(ends);
  std::vector<Int128> counts;
  // A lone question is not quick: it may have to build the first tables.
  arrays.ask(false, [&](const ArrayIndex& index) {
    if (!one) {
      counts = index.count<Int128>(questions.span());
    } else if constexpr (std::same_as<Question, Range>) {
      counts = {index.count<Int128>(questions.span()[0])};
    } else {
      counts = {index.count<Int128>(questions.span()[0].first, questions.span()[0].second)};
    }
  });
  return to_integers(counts);
}

}  // namespace

void bind_ranges(py::module_& module) {
  py::class_<Arrays>(module, "ArrayIndex", py::module_local())
      .def(py::init(&make_arrays))
      .def("inside", count_in_ranges<Range>)
      .def("between", count_in_ranges<RangePair>);
}

}  // namespace pathcount::python
