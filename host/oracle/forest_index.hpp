#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <spancover/graph.hpp>
#include <vector>

#include "graph/adjacency.hpp"
#include "graph/block_minima.hpp"

namespace spancover {

inline constexpr int block_bits = 7;

/// A forest by places in preorder, where each vertex's largest child comes last. So few vertices
/// are far from their parents.
struct PlacedForest {
  PlacedForest(const Adjacency& spanner, std::span<const Vertex> parent_vertices);

  std::vector<int> places;     ///< By vertex.
  std::vector<int> parents;    ///< -1 for a root.
  std::vector<double> depths;  ///< Right to their last digits.
};

/// The same in a little over six bytes a vertex. The lowest common ancestor of two places is the
/// earliest parent of the places after the first, up to the second.
class ForestIndex {
 public:
  ForestIndex() = default;
  explicit ForestIndex(const PlacedForest& forest);

  /// The place of the lowest common ancestor of two places in order; -1 between two trees of the
  /// forest. A caller who knows that it is not the parent of any place after `first` in its block,
  /// or of any up to `last` in its block, can spare reading those.
  [[nodiscard]] int ancestor(int first, int last, bool reads_first = true,
                             bool reads_last = true) const {
    if (first == last) return first;
    const int first_block = first >> block_bits;
    const int last_block = last >> block_bits;
    if (first_block == last_block) return earliest_parent(first + 1, last + 1);
    int least = minima_.between(first_block, last_block);
    if (reads_first)
      least = std::min(least, earliest_parent(first + 1, (first_block + 1) << block_bits));
    if (reads_last) least = std::min(least, earliest_parent(last_block << block_bits, last + 1));
    return least;
  }

  [[nodiscard]] double depth(int place) const {
    const Block& block = blocks_[place >> block_bits];
    if (block.first_whole >= 0) return whole_[block.first_whole + place % (1 << block_bits)];
    std::uint64_t code = 0;
    std::memcpy(&code, &codes_[std::size_t{code_bytes} * place], sizeof code);
    return block.shallowest +
           block.quantum * static_cast<double>(std::int64_t(code & largest_code));
  }

  /// How far depth() can be off, beyond its last digits.
  [[nodiscard]] double error(int place) const { return blocks_[place >> block_bits].quantum / 2; }

  /// -1 for a root.
  [[nodiscard]] int parent(int place) const {
    return gaps_[place] < wide_gap ? place - gaps_[place] : earliest_parent(place, place + 1);
  }

  [[nodiscard]] std::size_t bytes() const {
    return codes_.size() + gaps_.size() + blocks_.size() * sizeof(Block) +
           far_.size() * sizeof(FarParent) + whole_.size() * sizeof(double) + minima_.bytes();
  }

 private:
  static constexpr int code_bytes = 5;
  static constexpr std::uint64_t largest_code = (std::uint64_t{1} << 8U * code_bytes) - 1;
  static constexpr int wide_gap = 255;

  struct Block {
    double shallowest;
    double quantum;
    int first_far;
    int first_whole;  ///< Or -1, if its depths are codes.
  };
  struct FarParent {
    int place;
    int parent;
  };

  void add_block(const PlacedForest& forest, int first, int count);

  /// Of places in one block.
  [[nodiscard]] int earliest_parent(int first, int end) const {
    int least = std::numeric_limits<int>::max();
    for (int i = first; i < end; ++i) least = std::min(least, i - gaps_[i]);
    for (int i = blocks_[(end - 1) >> block_bits].first_far;
         i < count_of(far_) && far_[i].place < end; ++i) {
      if (far_[i].place >= first) least = std::min(least, far_[i].parent);
    }
    return least;
  }

  std::vector<char> codes_;         ///< Each depth, in quanta above its block's shallowest.
  std::vector<std::uint8_t> gaps_;  ///< From each place back to its parent, up to `wide_gap`.
  std::vector<FarParent> far_;      ///< Where it is that wide.
  std::vector<double> whole_;       ///< The depths of blocks that span too many scales for codes.
  std::vector<Block> blocks_;
  BlockMinima<int, block_bits> minima_;
};

}  // namespace spancover
