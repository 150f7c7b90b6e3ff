// set/sum from two chmax/sum grids.
//
// A set to c raises its box to b + c in one grid and to b in the other. The offset b grows just
// enough that neither number ever falls, so each chmax overwrites its box, and the grids differ by
// the value last set.
#include "base/run.hpp"
#include "grid/core/clamp.hpp"
#include "grid/core/solver.hpp"

namespace pathcount::grid {
namespace {

class TwoChmax final : public Solver {
 public:
  explicit TwoChmax(const Job& raising)
      : values_(make_beats(raising)), offsets_(make_beats(raising)) {}

  void update(Update /*kind*/, BoxView box, std::int64_t constant) override {
    offset_ += std::max<std::int64_t>(0, previous_ - constant);
    previous_ = constant;
    if (std::max(offset_, offset_ + constant) > max_value) {
      throw OverflowError("the offsets of the method two-chmax would pass 10^18");
    }
    values_->update(Update::chmax, box, offset_ + constant);
    offsets_->update(Update::chmax, box, offset_);
  }

  Int128 query(Query kind, BoxView box) override {
    return static_cast<Int128>(static_cast<UInt128>(values_->query(kind, box)) -
                               static_cast<UInt128>(offsets_->query(kind, box)));
  }

  [[nodiscard]] std::string describe() const override {
    return concat("two-chmax: offset ", offset_, ", each on ", values_->describe());
  }

 private:
  SolverPointer values_;
  SolverPointer offsets_;
  std::int64_t offset_ = 0;
  std::int64_t previous_ = 0;
};

}  // namespace

SolverPointer make_two_chmax(const Job& job) {
  return std::make_unique<TwoChmax>(job.narrowed({Update::chmax}, {Query::sum}));
}

}  // namespace pathcount::grid
