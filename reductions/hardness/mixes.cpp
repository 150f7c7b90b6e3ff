#include "hardness/mixes.hpp"

#include <algorithm>

#include "base/run.hpp"

namespace pathcount::hardness {
namespace {

struct MixContents {
  const char* name;
  std::vector<Update> updates;
  Query query;
};

MixContents contents_of(GridMix mix) {
  switch (mix) {
    case GridMix::add_max:
      return {"add_max", {Update::add}, Query::max};
    case GridMix::add_sum:
      return {"add_sum", {Update::add}, Query::sum};
    case GridMix::chmin_max:
      return {"chmin_max", {Update::chmin}, Query::max};
    case GridMix::chmin_sum:
      return {"chmin_sum", {Update::chmin}, Query::sum};
    case GridMix::chmax_max:
      return {"chmax_max", {Update::chmax}, Query::max};
    case GridMix::chmax_sum:
      return {"chmax_sum", {Update::chmax}, Query::sum};
    case GridMix::set_max:
      return {"set_max", {Update::set}, Query::max};
    case GridMix::set_sum:
      return {"set_sum", {Update::set}, Query::sum};
    case GridMix::add_chmax_sum:
      return {"add_chmax_sum", {Update::add, Update::chmax}, Query::sum};
    case GridMix::add_chmin_max:
      return {"add_chmin_max", {Update::add, Update::chmin}, Query::max};
  }
  throw InputError("there is no such GridMix");
}

}  // namespace

void require_mix(GridMix mix, std::initializer_list<GridMix> allowed, const char* problem) {
  if (std::find(allowed.begin(), allowed.end(), mix) != allowed.end()) return;
  std::string names;
  for (const GridMix other : allowed) {
    names += concat(names.empty() ? "" : ", ", contents_of(other).name);
  }
  throw InputError(concat(problem, " reduces to ", names, ", not to ", contents_of(mix).name));
}

GridOptions grid_options(GridMix mix, const HardnessOptions& options) {
  MixContents contents = contents_of(mix);
  return {std::move(contents.updates), {contents.query}, options.method, options.run};
}

Grid::Box slice(const Grid& grid, std::size_t dimension, std::int64_t index) {
  Grid::Box box = grid.bounds();
  box[dimension] = {index, index + 1};
  return box;
}

}  // namespace pathcount::hardness
