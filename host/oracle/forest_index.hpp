#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <spancover/graph.hpp>
#include <utility>
#include <vector>

#include "graph/adjacency.hpp"
#include "graph/block_minima.hpp"

namespace spancover {

inline constexpr int block_bits = 6;

/// One forest, by places in preorder. The lowest common ancestor of two places is the earliest
/// parent of the places after the first, up to the second.
class ForestIndex {
 public:
  ForestIndex() = default;

  /// Fills `places`.
  ForestIndex(const Adjacency& spanner, std::span<const Vertex> parents, std::vector<int>& places);

  /// The place of the lowest common ancestor of two places in order; -1 between two trees of the
  /// forest. A caller who knows that it is not the parent of any place after `first` in its block,
  /// or of any up to `last` in its block, can spare that scan.
  [[nodiscard]] int ancestor(int first, int last, bool scans_first = true,
                             bool scans_last = true) const {
    if (first == last) return first;
    const int first_block = first >> block_bits;
    const int last_block = last >> block_bits;
    if (first_block == last_block) return earliest_parent(first + 1, last + 1);
    int least = minima_.between(first_block, last_block);
    if (scans_first)
      least = std::min(least, earliest_parent(first + 1, (first_block + 1) << block_bits));
    if (scans_last) least = std::min(least, earliest_parent(last_block << block_bits, last + 1));
    return least;
  }

  /// Right to its last digit.
  [[nodiscard]] double depth(int place) const { return depths_[place]; }
  /// -1 for a root.
  [[nodiscard]] int parent(int place) const { return parents_[place]; }

  [[nodiscard]] std::size_t bytes() const {
    return depths_.size() * (sizeof(double) + sizeof(int)) + minima_.bytes();
  }

 private:
  [[nodiscard]] int earliest_parent(int first, int end) const {
    int least = std::numeric_limits<int>::max();
    for (int i = first; i < end; ++i) least = std::min(least, parents_[i]);
    return least;
  }

  std::vector<double> depths_;
  std::vector<int> parents_;
  BlockMinima<int, block_bits> minima_;
};

}  // namespace spancover
