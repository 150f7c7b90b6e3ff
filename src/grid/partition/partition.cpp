#include "grid/partition/partition.hpp"

#include <bit>
#include <cmath>

#include "base/run.hpp"

namespace pathcount::grid {
namespace {

/// Whether a box has an inner face in one of the dimensions before `depth`.
bool is_active(BoxView box, BoxView node, std::size_t depth) {
  return !covers(box.first(depth), node);
}

Vector<std::int64_t> faces_inside(std::span<const std::int64_t> faces, Range range) {
  Vector<std::int64_t> inside;
  for (const std::int64_t x : faces) {
    if (divides(x, range)) inside.push_back(x);
  }
  return inside;
}

std::span<Partition::Node> children_meeting(Partition::Node& node, std::size_t depth, Range range) {
  using Node = Partition::Node;
  const auto begin =
      std::partition_point(node.children.begin(), node.children.end(),
                           [&](const Node& n) { return n.box[depth].hi <= range.lo; });
  const auto end = std::partition_point(begin, node.children.end(),
                                        [&](const Node& n) { return n.box[depth].lo < range.hi; });
  return {begin, end};
}

}  // namespace

Partition::Partition(const Job& job, const History& history, std::size_t faces_per_cut,
                     std::optional<Update> solver_kind)
    : job_(job),
      history_(history),
      faces_per_cut_(faces_per_cut),
      solver_kind_(solver_kind),
      last_(job.dimensions() - 1),
      root_{job.bounds} {
  build(root_, 0, earlier_than(to_id(history.size()), job.bounds));
}

std::size_t Partition::choose_faces_per_cut(const Job& job, std::size_t updates) {
  if (job.tuning.faces_per_cut != 0) return job.tuning.faces_per_cut;
  return static_cast<std::size_t>(std::sqrt(updates)) + 1;
}

Partition::Ids Partition::meeting(const Ids& updates, BoxView box) const {
  Ids found;
  for (const std::uint32_t id : updates) {
    if (meets(history_.box(id), box)) found.push_back(id);
  }
  return found;
}

Partition::Ids Partition::earlier_than(std::uint32_t update, BoxView box) const {
  Ids found;
  for (std::uint32_t id = 0; id < update; ++id) {
    if (meets(history_.box(id), box)) found.push_back(id);
  }
  return found;
}

void Partition::build(Node& node, std::size_t depth, const Ids& updates) {
  check_stop(*job_.run);
  const Range side = node.box[depth];
  Vector<std::int64_t> faces;
  Vector<std::int64_t> cuts{side.lo, side.hi};
  for (const std::uint32_t id : updates) {
    const BoxView box = history_.box(id);
    for (const std::int64_t x : {box[depth].lo, box[depth].hi}) {
      if (!divides(x, side)) continue;
      faces.push_back(x);
      if (is_active(box, node.box, depth)) cuts.push_back(x);
    }
  }
  std::sort(faces.begin(), faces.end());
  for (std::size_t i = faces_per_cut_; i < faces.size(); i += faces_per_cut_ + 1) {
    cuts.push_back(faces[i]);
  }
  sort_distinct(cuts);

  if (depth == last_) {
    node.tree = std::make_unique<SlabTree>(side);
    node.regions.reserve(cuts.size() - 1);
  }
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    const Box box = node.box.with(depth, {cuts[i], cuts[i + 1]});
    Vector<std::int64_t> inside(faces.data() + count_below(faces, cuts[i] + 1),
                                faces.data() + count_below(faces, cuts[i + 1]));
    if (depth == last_) {
      node.regions.push_back({box, std::move(inside)});
      node.tree->cut(cuts[i], [&](auto&, Range, SlabTree::Node& upper, Range) {
        upper.key = static_cast<std::int64_t>(i);
      });
    } else {
      node.children.push_back({box, std::move(inside)});
      build(node.children.back(), depth + 1, meeting(updates, box));
    }
  }
  if (depth == last_) {
    for (const std::uint32_t id : updates) apply(node, id);
  }
}

void Partition::append(Region& region, const Pile& pile) const {
  region.log.push_back(pile);
  if (!solver_kind_) return;
  if (!region.solver) region.solver = make_trellis_max(*solver_kind_, region.box, job_.tuning);
  for_each_stripe(region.box, pile, [&](const Stripe& stripe) { region.solver->update(stripe); });
}

void Partition::apply(Node& slab, std::uint32_t update) {
  const BoxView box = history_.box(update);
  const Faces faces = inner_faces(box.first(last_), slab.box);
  const auto dimension =
      static_cast<std::uint32_t>(faces == 0 ? last_ : std::countr_zero(faces) / 2);
  const Clamp whole = function(update);
  slab.tree->walk(box[last_], [&](SlabTree::Node& node, Range span) {
    if (faces == 0 && covers(box[last_], span)) return !slab.tree->apply(node, span, whole);
    if (!node.is_leaf()) return true;
    Region& region = slab.regions[node.key];
    // The waiting function is logged first, or it would later act on this pile too.
    append(region, {std::exchange(node.tag, {}), update, dimension});
    if (region.solver) node.aggregate = region.solver->max(region.box);
    return false;
  });
}

/// Gives half of a region its share of the log. Some piles miss it, and some now cover it.
void Partition::inherit(Region& half, SlabTree::Node& leaf, const Vector<Pile>& log) const {
  Clamp waiting;
  for (const Pile& pile : log) {
    waiting = waiting.then(pile.before);
    const BoxView box = history_.box(pile.update);
    if (covers(box, half.box)) {
      waiting = waiting.then(function(pile.update));
    } else if (meets(box, half.box)) {
      append(half, {std::exchange(waiting, {}), pile.update, pile.dimension});
    }
  }
  leaf.tag = waiting.then(leaf.tag);
  leaf.aggregate = leaf.tag(half.solver ? half.solver->max(half.box) : 0);
}

void Partition::cut_slab(Node& slab, std::int64_t x) {
  slab.tree->cut(x, [&](SlabTree::Node& lower, Range below, SlabTree::Node& upper, Range above) {
    const Region whole = std::move(slab.regions[lower.key]);
    upper.key = static_cast<std::int64_t>(slab.regions.size());
    slab.regions[lower.key] = {whole.box.with(last_, below), faces_inside(whole.faces, below)};
    slab.regions.push_back({whole.box.with(last_, above), faces_inside(whole.faces, above)});
    inherit(slab.regions[lower.key], lower, whole.log);
    inherit(slab.regions[upper.key], upper, whole.log);
  });
}

void Partition::cut_node(Node& node, std::size_t depth, std::int64_t x, std::uint32_t update) {
  if (depth == last_) return cut_slab(node, x);
  Node& child = children_meeting(node, depth, {x, x + 1}).front();
  const Range side = child.box[depth];
  if (!divides(x, side)) return;
  const Ids updates = earlier_than(update, child.box);
  Node upper{child.box.with(depth, {x, side.hi}), faces_inside(child.faces, {x, side.hi})};
  child = {child.box.with(depth, {side.lo, x}), faces_inside(child.faces, {side.lo, x})};
  for (Node* half : {&child, &upper}) build(*half, depth + 1, meeting(updates, half->box));
  node.children.insert(node.children.begin() + (&child - node.children.data()) + 1,
                       std::move(upper));
}

void Partition::insert(Node& node, std::size_t depth, std::uint32_t update) {
  const BoxView box = history_.box(update);
  const bool active = is_active(box, node.box, depth);
  for (const std::int64_t x : {box[depth].lo, box[depth].hi}) {
    if (!divides(x, node.box[depth])) continue;
    if (active) {
      cut_node(node, depth, x, update);
      continue;
    }
    Vector<std::int64_t>* faces = nullptr;
    const auto note = [&](auto& part) {
      if (divides(x, part.box[depth])) faces = &part.faces;
    };
    if (depth == last_) {
      node.tree->for_each_leaf({x, x + 1},
                               [&](auto& leaf, Range) { note(node.regions[leaf.key]); });
    } else {
      note(children_meeting(node, depth, {x, x + 1}).front());
    }
    if (faces == nullptr) continue;
    faces->push_back(x);
    if (faces->size() <= 2 * faces_per_cut_) continue;
    const auto median = faces->begin() + static_cast<std::ptrdiff_t>(faces_per_cut_);
    std::nth_element(faces->begin(), median, faces->end());
    cut_node(node, depth, *median, update);
  }
  if (depth == last_) return apply(node, update);
  for (Node& child : children_meeting(node, depth, box[depth])) insert(child, depth + 1, update);
}

void Partition::insert_latest() {
  insert(root_, 0, to_id(history_.size() - 1));
}

std::int64_t Partition::max(Node& node, std::size_t depth, BoxView box) {
  std::int64_t best = -max_value;
  if (depth != last_) {
    for (Node& child : children_meeting(node, depth, box[depth])) {
      best = std::max(best, max(child, depth + 1, box));
    }
    return best;
  }
  const bool spans_slab = !is_active(box, node.box, last_);
  node.tree->walk(box[last_], [&](SlabTree::Node& part, Range span) {
    if (part.aggregate <= best) return false;
    if (spans_slab && covers(box[last_], span)) {
      best = part.aggregate;
      return false;
    }
    if (part.is_leaf()) {
      const Region& region = node.regions[part.key];
      const std::int64_t logged =
          region.solver ? region.solver->max(intersect(box, region.box)) : 0;
      best = std::max(best, part.tag(logged));
    }
    return true;
  });
  return best;
}

void Partition::for_each_region(const std::function<void(const Region&, const Clamp&)>& visit) {
  Vector<Node*> waiting{&root_};
  while (!waiting.empty()) {
    Node& node = *waiting.back();
    waiting.pop_back();
    for (Node& child : node.children) waiting.push_back(&child);
    if (!node.tree) continue;
    node.tree->for_each_leaf(node.box[last_], [&](const SlabTree::Node& leaf, Range) {
      visit(node.regions[leaf.key], leaf.tag);
    });
  }
}

}  // namespace pathcount::grid
