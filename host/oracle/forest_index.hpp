#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <spancover/graph.hpp>
#include <utility>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

inline constexpr int block_bits = 6;

/// The least value over any run of blocks, in two reads.
template <class T>
class BlockMinima {
 public:
  BlockMinima() = default;

  /// `values` has one for each place.
  explicit BlockMinima(std::span<const T> values)
      : blocks_{(count_of(values) >> block_bits) + 1},
        table_(
            static_cast<std::size_t>(blocks_) * std::bit_width(static_cast<unsigned>(blocks_)) + 1,
            std::numeric_limits<T>::max()) {
    for (int i = 0; i < count_of(values); ++i) {
      table_[1 + (i >> block_bits)] = std::min(table_[1 + (i >> block_bits)], values[i]);
    }
    T* row = &table_[1];
    for (int width = 1; 2 * width <= blocks_; width *= 2, row += blocks_) {
      for (int i = 0; i + 2 * width <= blocks_; ++i)
        row[blocks_ + i] = std::min(row[i], row[i + width]);
    }
  }

  /// The two entries that cover the blocks strictly between two. They are the same in all tables of
  /// one size, and are found without a branch, so that a loop over many tables vectorises.
  [[nodiscard]] std::pair<int, int> locate(int first, int last) const {
    const int count = last - first - 1;
    const int row = (std::bit_cast<int>(static_cast<float>(std::max(count, 1))) >> 23) - 127;
    const int start = row * blocks_ + first + 2;
    const int if_any = -static_cast<int>(count > 0);
    return {start & if_any, (start + count - (1 << row)) & if_any};
  }

  [[nodiscard]] T least(int entry, int other) const {
    return std::min(table_[entry], table_[other]);
  }

  /// Over the blocks strictly between two; the largest T if there are none.
  [[nodiscard]] T between(int first, int last) const {
    const auto [entry, other] = locate(first, last);
    return least(entry, other);
  }

  [[nodiscard]] std::size_t bytes() const { return table_.size() * sizeof(T); }

 private:
  int blocks_ = 0;
  std::vector<T> table_;  ///< Entry 0 stands for no block; then row k covers 2^k blocks.
};

/// One forest, by places in preorder. The lowest common ancestor of two places is the earliest
/// parent of the places after the first, up to the second.
class ForestIndex {
 public:
  ForestIndex() = default;

  /// `weights` has the weight of each vertex's edge to its parent. Fills `places`.
  ForestIndex(std::span<const Vertex> parents, std::span<const double> weights,
              std::vector<int>& places);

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
  BlockMinima<int> minima_;
};

}  // namespace spancover
