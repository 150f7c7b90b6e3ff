// add/max, chmin/max or set/max in amortised O(n^((d-1)/2)), up to logarithms: the online
// partition, rebuilt with a larger t whenever the number of updates has doubled.
#include "base/run.hpp"
#include "grid/partition/partition.hpp"

namespace pathcount::grid {
namespace {

class PartitionMax final : public Solver {
 public:
  explicit PartitionMax(const Job& job) : job_(job), history_(job.dimensions()) {}

  void update(Update kind, BoxView box, std::int64_t constant) override {
    history_.push(kind, box, constant);
    if (history_.size() > capacity_) partition_.reset();
    if (partition_) partition_->insert_latest();
  }

  Int128 query(Query /*kind*/, BoxView box) override {
    if (history_.size() == 0) return 0;
    if (!partition_) {
      capacity_ = 2 * history_.size();
      partition_.emplace(job_, history_, Partition::choose_faces_per_cut(job_, capacity_),
                         history_.kind(0));
    }
    return partition_->max(box);
  }

  [[nodiscard]] std::string describe() const override {
    return concat("partition: ", partition_ ? count_regions(partition_->root()) : 0, " regions");
  }

 private:
  static std::size_t count_regions(const Partition::Node& node) {
    std::size_t count = node.regions.size();
    for (const Partition::Node& child : node.children) count += count_regions(child);
    return count;
  }

  Job job_;
  History history_;
  std::size_t capacity_ = 0;
  std::optional<Partition> partition_;
};

}  // namespace

SolverPointer make_partition(const Job& job) {
  return std::make_unique<PartitionMax>(job);
}

}  // namespace pathcount::grid
