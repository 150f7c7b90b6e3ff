#include "grid/stripes/walk_log.hpp"

#include <cstdlib>

#include "base/run.hpp"

namespace pathcount::grid {

reductions::Trellis to_trellis(BoxView cell, std::span<const Stripe> stripes) {
  reductions::Trellis trellis{cell[0].size(), cell[1].size()};
  trellis.updates.reserve(stripes.size() + 1);
  for (const Stripe& stripe : stripes) {
    const auto axis = stripe.dimension == 0 ? reductions::Axis::rows : reductions::Axis::columns;
    trellis.updates.push_back(
        {stripe.kind, axis, shifted(stripe.range, -cell[stripe.dimension].lo), stripe.constant});
  }
  return trellis;
}

bool WalkLog::follow_stop() {
  forwarding_.reset();
  const bool stopped = stop_.stop_requested();
  if (stopped) stop_ = {};
  forwarding_.emplace(run_.stop, [this] { stop_.request_stop(); });
  return stopped;
}

CountOptions WalkLog::options() {
  CountOptions options{.run = run_};
  options.run.progress = {};
  options.run.stop = stop_.get_token();
  options.run.explain = [this](std::string_view line) { note(line); };
  return options;
}

// The engine explains a product as "...: 300 x 200 x 300 matrix product, ...".
void WalkLog::note(std::string_view line) {
  constexpr std::uint64_t explained = 8;
  const std::size_t end = line.find(" matrix product");
  if (end == std::string_view::npos) return;
  const std::size_t begin = line.find_last_not_of("0123456789 x", end) + 1;
  const std::size_t first = line.find_first_not_of(' ', begin);
  const std::string shape(line.substr(first, end - first));
  double size = 1;
  for (std::size_t at = 0; at != std::string::npos; at = shape.find('x', at + 1)) {
    size *= std::strtod(shape.c_str() + at + (at == 0 ? 0 : 1), nullptr);
  }
  const std::lock_guard lock(noting_);
  if (++products_ <= explained) explain(run_, "walk engine: ", line.substr(first));
  multiply_adds_ += size;
  if (size <= most_multiply_adds_) return;
  most_multiply_adds_ = size;
  largest_shape_ = shape;
}

std::string WalkLog::describe() const {
  std::string text;
  if (regions_ != 0) text = concat(regions_.load(), " regions of stripes reduced to inversions\n");
  if (statistics_->indexes_built == 0) return text + "the walk engine did not run\n";
  text += concat("the walk engine ran: ", statistics_->indexes_built.load(),
                 " walk indexes built on ", statistics_->edges.load(), " edges, ",
                 statistics_->walk_queries.load(), " walk queries asked\n");
  if (products_ == 0) return text + "its graphs were too small for products\n";
  return concat(text, products_, products_ == 1 ? " matrix product" : " matrix products", " of ",
                static_cast<std::uint64_t>(multiply_adds_), " multiply-adds in all, the largest ",
                largest_shape_, "\n");
}

}  // namespace pathcount::grid
