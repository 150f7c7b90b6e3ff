// Sums under stripes of add and set in two dimensions, in about sqrt(p) time for each operation.
//
// A set cuts away what lies under it in its own dimension. A piece that is left counts with its
// width in the query, times the width across it that no later set covers. Pieces are kept in blocks
// by time, and a block tabulates what its own sets take from its own pieces, between any prefix of
// its rows and any of its columns. A block is scanned instead if the query ends inside one of its
// pieces, or if a set has cut it and such scans have not yet paid for a new table.
#pragma once

#include "grid/stripes/stripe.hpp"

namespace pathcount::grid {

class StripeBlocks : public Metered {
 public:
  StripeBlocks(BoxView cell, std::size_t scan_size)
      : cell_(cell), scan_size_(scan_size), blocks_(1) {}

  /// Takes in the stripes that `all` has gained. Returns false, and is then useless, if sets have
  /// shredded wide adds into too many pieces.
  bool catch_up(std::span<const Stripe> all, const RunOptions& run);

  /// `start` is the value of every cell before the stripes.
  UInt128 sum(BoxView box, std::int64_t start);

 private:
  struct Piece {
    Range range;
    std::int64_t constant;
    std::uint8_t dimension;
    bool is_set;
  };

  /// Over a block's first pieces of one dimension, in the order of their starts.
  struct Prefix {
    UInt128 weight = 0;
    std::uint64_t set_width = 0;
    std::int64_t reach = std::numeric_limits<std::int64_t>::min();
  };

  struct Axis {
    Vector<std::int64_t> starts;
    Vector<Prefix> prefixes;

    /// The starts below each end of `range`.
    [[nodiscard]] std::array<std::size_t, 2> ranks(Range range) const;
  };

  struct Block {
    /// Oldest first.
    Vector<Piece> pieces;
    /// The latest block has none. Once pieces are cut, only their reach still holds, as a bound.
    std::array<Axis, 2> axes;
    /// Empty while it is out of date.
    Vector<UInt128> table;
    std::size_t scans = 0;
    /// Of the ends of the query at hand.
    std::array<std::size_t, 4> ranks = {};
  };

  /// The query's width in each dimension that the sets read so far do not cover.
  using Bare = std::array<std::uint64_t, 2>;

  [[nodiscard]] std::size_t block_size() const;
  /// Returns the rank of each piece in its axis.
  static Vector<std::uint32_t> index(Block& block);
  static void tabulate(Block& block);
  void cut_away(const Stripe& set);
  static UInt128 scan(const Block& block, BoxView box, Bare& bare);
  static void locate(Block& block, BoxView box);
  static UInt128 read(const Block& block, BoxView box, Bare& bare);

  Box cell_;
  std::size_t scan_size_;
  Vector<Block> blocks_;
  std::size_t seen_ = 0;
  std::size_t piece_count_ = 0;
  /// The total of the adds on the whole cell. Sets are stored less what it was at their time.
  std::int64_t offset_ = 0;
  Vector<Piece> kept_;
};

}  // namespace pathcount::grid
