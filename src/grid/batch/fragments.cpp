#include "grid/batch/fragments.hpp"

#include "base/parallel.hpp"
#include "base/run.hpp"
#include "grid/partition/partition.hpp"

namespace pathcount::grid {
namespace {

class Fragments final : public InitialValues {
 public:
  Fragments(const Job& job, const History& history, std::size_t faces_per_cut,
            const StaticSolvers& solvers)
      : job_(job),
        sums_(job.queries.has(Query::sum)),
        solvers_(solvers),
        partition_(job, history, faces_per_cut, std::nullopt),
        cells_(1) {
    partition_.for_each_region([&](const Partition::Region& region, const Clamp& after) {
      // Nothing that came before a set of the whole region shows.
      std::span<const Partition::Pile> log = region.log;
      const auto last_set = std::find_if(
          log.rbegin(), log.rend(), [](const auto& pile) { return pile.before.is_constant(); });
      if (last_set != log.rend()) log = log.last(last_set - log.rbegin() + 1);
      cells_[0].push_back({to_id(regions_.size())});
      regions_.push_back({region.box, after.is_constant() ? log.first(0) : log, after});
    });
  }

  void evaluate(std::span<Cell> cells) override {
    questions_.clear();
    for (const Cell& cell : cells) {
      for (Fragment& fragment : cells_[cell.number]) {
        if (fragment.known) continue;
        if (regions_[fragment.region].log.empty()) {
          answer({&fragment, &cell.box});
        } else {
          questions_.push_back({&fragment, &cell.box});
        }
      }
    }
    answer_questions();
    for (Cell& cell : cells) {
      UInt128 sum = 0;
      Int128 largest = -max_value;
      for (const Fragment& fragment : cells_[cell.number]) {
        sum += static_cast<UInt128>(fragment.value);
        largest = std::max(largest, fragment.value);
      }
      cell.value = sums_ ? static_cast<Int128>(sum) : largest;
    }
  }

  std::uint32_t divide(std::uint32_t cell, std::size_t dimension, Range side,
                       std::int64_t x) override {
    const std::uint32_t number = to_id(cells_.size());
    Vector<Fragment>& upper = cells_.emplace_back();
    Vector<Fragment>& lower = cells_[cell];
    std::size_t kept = 0;
    for (Fragment fragment : lower) {
      const Range range = regions_[fragment.region].box[dimension];
      for (const std::int64_t face : {range.lo, range.hi}) {
        if (divides(face, side) && face != x) faces_[face < x ? 0 : 1].push_back(face);
      }
      if (divides(x, range)) {
        fragment.known = false;
        ++divided_;
      }
      if (range.lo < x) lower[kept++] = fragment;
      if (range.hi > x) upper.push_back(fragment);
    }
    lower.resize(kept);
    if (lower.capacity() > 4 * kept) lower.shrink_to_fit();
    return number;
  }

  std::optional<std::int64_t> finish_cut() override {
    if (faces_[0].size() < faces_[1].size()) std::swap(faces_[0], faces_[1]);
    std::optional<std::int64_t> balancing;
    if (faces_[0].size() > job_.tuning.scan_size * (faces_[1].size() + divided_)) {
      const auto median = faces_[0].begin() + static_cast<std::ptrdiff_t>(faces_[0].size() / 2);
      std::nth_element(faces_[0].begin(), median, faces_[0].end());
      balancing = *median;
    }
    for (auto& faces : faces_) faces.clear();
    divided_ = 0;
    return balancing;
  }

 private:
  struct Region {
    Box box;
    std::span<const Partition::Pile> log;
    Clamp after;
    std::unique_ptr<StaticSolver> solver = {};
  };

  struct Fragment {
    std::uint32_t region = 0;
    bool known = false;
    Int128 value = 0;
  };

  struct Question {
    Fragment* fragment;
    const Box* cell;
  };

  void answer(const Question& question) {
    Region& region = regions_[question.fragment->region];
    check_stop(*job_.run);
    if (!region.log.empty() && !region.solver) {
      std::vector<Stripe> stripes;
      for (const Partition::Pile& pile : region.log) {
        partition_.for_each_stripe(region.box, pile,
                                   [&](const Stripe& s) { stripes.push_back(s); });
      }
      region.solver = solvers_.make(region.box, stripes);
    }
    const Box box = intersect(region.box, *question.cell);
    const Int128 logged = region.solver ? region.solver->query(box) : 0;
    // Sums see only adds and sets. Clamp's own call would cap a shift, which may pass max_value.
    const std::int64_t added = region.after.is_constant() ? region.after.floor : region.after.shift;
    question.fragment->value =
        sums_ ? static_cast<Int128>(static_cast<UInt128>(logged) + times_volume(added, box))
              : region.after(static_cast<std::int64_t>(logged));
    question.fragment->known = true;
  }

  void answer_questions() {
    if (!solvers_.unmetered_bytes) {
      for (const Question& question : questions_) answer(question);
      return;
    }
    std::sort(questions_.begin(), questions_.end(), [](const Question& a, const Question& b) {
      return a.fragment->region < b.fragment->region;
    });
    Vector<std::size_t> starts;
    for (std::size_t i = 0; i < questions_.size(); ++i) {
      const std::uint32_t number = questions_[i].fragment->region;
      if (i != 0 && number == questions_[i - 1].fragment->region) continue;
      starts.push_back(i);
      const Region& region = regions_[number];
      if (!region.solver) reserved_.grow(solvers_.unmetered_bytes(region.log.size()));
    }
    starts.push_back(questions_.size());
    run_job(*job_.run, [&] {
      parallel_for(starts.size() - 1, 4, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = starts[begin]; i < starts[end]; ++i) answer(questions_[i]);
      });
    });
  }

  Job job_;
  bool sums_;
  const StaticSolvers& solvers_;
  Partition partition_;
  Vector<Region> regions_;
  Vector<Vector<Fragment>> cells_;
  Vector<Question> questions_;
  Reservation reserved_;
  // The cut in progress: the regions' faces on each side of it, and the fragments that it divides.
  std::array<Vector<std::int64_t>, 2> faces_;
  std::size_t divided_ = 0;
};

}  // namespace

std::unique_ptr<InitialValues> make_fragments(const Job& job, const History& history,
                                              std::size_t faces_per_cut,
                                              const StaticSolvers& solvers) {
  return std::make_unique<Fragments>(job, history, faces_per_cut, solvers);
}

}  // namespace pathcount::grid
